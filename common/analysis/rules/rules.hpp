#pragma once

#include "analysis/analysis.hpp"
#include "analysis/rules/catalogue.hpp"
#include "analysis/text/wording.hpp"
#include "analysis/trace/trace.hpp"

#include <algorithm>
#include <fmt/format.h>

// The rules that make findings. They know only the calls and the device's queries, and where those leave
// room for a correct program, they say nothing or make a note.
namespace vkstages::analysis {

// What the rules look at: the set-up, and then the frame.
struct Evidence {
    const capture::Capture& capture;
    const Trace& trace;
    FrameAnalysis& frame;
    Pipelines& pipelines;
    FindingList& findings;

    std::string name(ObjectId id) const { return quoted(capture, id); }
};

void checkHazards(const Evidence& evidence); // fills Pair::finding
void checkBarrierMasks(const Evidence& evidence);
void checkLayouts(const Evidence& evidence);
void checkUsage(const Evidence& evidence);
void checkContents(const Evidence& evidence);
void checkBindings(const Evidence& evidence);
void checkOffsets(const Evidence& evidence);
void checkTextures(const Evidence& evidence);
void checkFlushes(const Evidence& evidence);
void noteUnmodelled(const Evidence& evidence);

// Of the frame alone.
void checkPipelines(const Evidence& evidence);
void checkDepthUse(const Evidence& evidence);
void checkResolves(const Evidence& evidence);
void checkPresentSemaphores(const Evidence& evidence);
void checkLosses(const Evidence& evidence); // fills Draw::loss
void checkPools(const Evidence& evidence, std::span<const PoolUse> pools);
void checkBlocks(const Evidence& evidence, std::span<const BoundBlock> blocks);

struct Cure {
    std::string words;
    std::string code;
};

Cure cureOf(const Evidence& evidence, const Pair& pair);

// Calls `visit` for each draw and dispatch, with what is bound then.
void forEachDraw(const Evidence& evidence, const std::function<void(Draw&, const BoundState&)>& visit);

bool isAllModelled(const Evidence& evidence);

// Runs every rule, and fills Analysis::findings.
void addFindings(const capture::Capture& capture, const Trace& setup, const Trace& frame,
                 Pipelines& pipelines, Analysis& analysis);

} // namespace vkstages::analysis
