// One dependency, two ways to record it.

#include "handover.hpp"

#include "stage/names.hpp"

namespace vkstages {

Handover::Handover(const Context& context)
    : gpu_(context.gpu()), useEvent_(context.options().choice("sync") == "event") {
    if (!useEvent_) return;
    const VkEventCreateInfo info{.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
    for (std::uint32_t slot = 0; slot < framesInFlight; ++slot) {
        VK_CHECK(vkCreateEvent(gpu_.device, &info, nullptr,
                               events_[slot].named(gpu_, indexedName("offscreen drawn", slot))));
    }
}

void Handover::record(const Frame& frame, VkPipelineStageFlags srcStage, VkPipelineStageFlags dstStage,
                      VkImageMemoryBarrier barrier) const {
    if (!useEvent_) {
        vkCmdPipelineBarrier(frame.commands, srcStage, dstStage, 0, 0, nullptr, 0, nullptr, 1, &barrier);
        return;
    }

    // The last frame to use this slot's event has finished, so the CPU can safely reset it.
    VkEvent event = events_[frame.slot];
    VK_CHECK(vkResetEvent(gpu_.device, event));
    // [region event]
    barrier.oldLayout = barrier.newLayout; // the pass's finalLayout has made the transition
    vkCmdSetEvent(frame.commands, event, srcStage);
    // Work recorded here would be on neither side of the dependency.
    vkCmdWaitEvents(frame.commands, 1, &event, srcStage, dstStage, 0, nullptr, 0, nullptr, 1, &barrier);
    // [/region]
}

} // namespace vkstages
