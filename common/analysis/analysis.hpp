#pragma once

#include "analysis/hazards/barrier_list.hpp"
#include "analysis/hazards/dependencies.hpp"
#include "analysis/rules/finding.hpp"
#include "analysis/trace/contents.hpp"
#include "analysis/trace/layouts.hpp"
#include "capture/unknowns.hpp"

// Pure functions of a capture. The window, the text report and the JSON are three views of the result.
// A `command` is always an index into the commands of the frame that was analysed.
namespace vkstages::analysis {

struct FrameAnalysis : Trace {
    Layouts layouts;
    std::vector<BarrierEntry> barriers;
    Dependencies dependencies;
    Contents contents;
};

// A call outside the command buffers, in the frame or in one before it.
struct HostCall {
    int frame = 0; // 0 is the captured frame, -1 the one before it
    std::size_t command = 0;
    cmd::Any decoded;
    bool succeeded = true;
};

struct Analysis {
    Infos infos;
    FrameAnalysis frame;
    FrameAnalysis setup;
    std::vector<HostCall> hostCalls; // in order
    ObjectId signalledLate{};        // see capture::signalledAfterItsWait
    capture::Unknowns unknowns;
    std::vector<PoolUse> pools;
    std::vector<BoundBlock> blocks;
    std::vector<Finding> findings; // the gravest first
    // What a correct program may show as well, and only someone who sees the picture can judge.
    std::vector<Finding> suggestions;

    // Otherwise nothing can be said of hazards, layouts or contents: the work does not run in the order of
    // its steps, or some of them may have done anything.
    bool knowsHistory() const { return signalledLate == ObjectId::None && !unknowns.inCalls; }
};

Analysis analyse(const capture::Capture& capture);

} // namespace vkstages::analysis
