#pragma once

#include <string>

namespace vkstages::analysis {

// Why a draw leaves no pixel on the screen.
struct Loss {
    enum class Where { NoVertices, Clipped, Culled, Scissored, NoCoverage, FailedDepth, Masked, OffScreen };

    Where where = Where::NoVertices;
    bool measured = false; // it rests on the device's queries, and so on this frame's camera and data
    std::string sentence;
    std::string cure;
};

} // namespace vkstages::analysis
