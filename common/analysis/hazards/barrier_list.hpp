#pragma once

#include "analysis/trace/trace.hpp"

namespace vkstages::analysis {

// A barrier or a subpass dependency.
struct BarrierEntry {
    enum class Kind {
        Barrier,            // of vkCmdPipelineBarrier or vkCmdWaitEvents
        SubpassDependency,  // written in the render pass
        ImplicitDependency, // the external one that Vulkan adds where none is written
    };

    Kind kind = Kind::Barrier;
    std::size_t command = 0; // where it takes effect
    std::string title;       // "image barrier", "EXTERNAL → subpass 0"
    ObjectId object{};       // the image, buffer or render pass
    capture::Masks masks;
    VkDependencyFlags flags = 0;
    std::optional<capture::Barrier> barrier;
    std::optional<std::size_t> dependencyIndex; // in pDependencies
    std::string sentence;                       // what it does, in plain words
    std::uint32_t srcSubpass = 0;               // of a dependency; or VK_SUBPASS_EXTERNAL
    std::uint32_t dstSubpass = 0;
};

// With no title or sentence yet: addWords gives those, for the frames that are shown.
std::vector<BarrierEntry> barrierListOf(const Trace& trace);

} // namespace vkstages::analysis
