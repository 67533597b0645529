// One dependency, two ways to record it.

#include "handover.hpp"

#include "stage/names.hpp"

namespace vkstages {

Handover::Handover(const Context& context) : useEvent_(context.options().choice("sync") == "event") {
    if (!useEvent_) return;
    const Gpu& gpu = context.gpu();
    const VkEventCreateInfo info{.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
    for (std::uint32_t slot = 0; slot < framesInFlight; ++slot) {
        VK_CHECK(vkCreateEvent(gpu.device, &info, nullptr,
                               events_[slot].named(gpu, indexedName("offscreen drawn", slot))));
    }
}

void Handover::record(const Frame& frame, VkPipelineStageFlags srcStage, VkPipelineStageFlags dstStage,
                      VkImageMemoryBarrier barrier) const {
    if (!useEvent_) {
        vkCmdPipelineBarrier(frame.commands, srcStage, dstStage, 0, 0, nullptr, 0, nullptr, 1, &barrier);
        return;
    }

    VkEvent event = events_[frame.slot];
    // [region event]
    barrier.oldLayout = barrier.newLayout; // the pass's finalLayout has made the transition
    vkCmdSetEvent(frame.commands, event, srcStage);
    // Work recorded here would be on neither side of the dependency.
    vkCmdWaitEvents(frame.commands, 1, &event, srcStage, dstStage, 0, nullptr, 0, nullptr, 1, &barrier);
    // [/region]
    // Ready for the next frame in this slot. At dstStage, so that the reset cannot overtake the wait.
    vkCmdResetEvent(frame.commands, event, dstStage);
}

} // namespace vkstages
