#pragma once

#include "analysis/analysis.hpp"

namespace vkstages::analysis {

struct CommandUse {
    std::size_t command = 0;
    std::string how; // "colour attachment", "sampled", "vertex buffer", "bound"
};

struct Uses {
    std::vector<ObjectId> objects; // the living ones that refer to it directly
    std::vector<CommandUse> frame; // also through views, framebuffers and descriptor sets
    std::vector<CommandUse> setup;
};

// Linear in the commands.
Uses usesOf(const capture::Capture& capture, const Analysis& analysis, ObjectId object);

} // namespace vkstages::analysis
