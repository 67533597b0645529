#pragma once

#include "analysis/analysis.hpp"

namespace vkstages::analysis {

// What one barrier or subpass dependency waits for and holds back. Test a StageBox::stage against the masks.
struct BarrierDiagram {
    struct Side {
        Stages named = 0;   // in the mask; only these stages' accesses are made available or visible
        Stages covered = 0; // with those that are logically earlier (source) or later (destination)
        std::vector<std::size_t> commands; // of this frame and queue, with work in a covered stage
        bool otherFrames = false;          // it also reaches into earlier or later submits
    };

    Side waitsFor;
    Side holdsBack;
    std::vector<std::size_t> pairs; // in Dependencies::pairs: those that it helps to order
};

// `analysed` is of `frame`, and `barrier` is in its barriers. Linear in the frame's commands.
BarrierDiagram diagramOf(const Infos& infos, const capture::Frame& frame, const FrameAnalysis& analysed,
                         std::size_t barrier);

} // namespace vkstages::analysis
