#pragma once

#include "analysis/hazards/barrier_list.hpp"
#include "analysis/hazards/dependencies.hpp"
#include "analysis/rules/finding.hpp"
#include "analysis/trace/bindings.hpp"
#include "analysis/trace/contents.hpp"
#include "analysis/trace/layouts.hpp"
#include "analysis/views/uses.hpp"

// Pure functions of a capture. The window, the text report and the JSON are three views of the result.
// A `command` is always an index into the commands of the frame that was analysed.
namespace vkstages::analysis {

struct FrameAnalysis {
    Layouts layouts;
    std::vector<BarrierEntry> barriers;
    std::vector<Draw> draws;
    Dependencies dependencies;
    Contents contents;
    std::vector<Stages> stages; // for each command, those in which it does work
};

struct Analysis {
    FrameAnalysis frame;
    FrameAnalysis setup;
    std::vector<PoolUse> pools;
    std::vector<BoundBlock> blocks;
    std::map<ObjectId, Uses> uses;
    std::vector<Finding> findings; // the gravest first
};

Analysis analyse(const capture::Capture& capture);

} // namespace vkstages::analysis
