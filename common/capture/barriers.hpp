#pragma once

#include "capture/images.hpp"

namespace vkstages::capture {

// The four masks of a dependency. The older flags have the same bits as their synchronization2 twins.
struct Masks {
    VkPipelineStageFlags2 srcStages = 0;
    VkAccessFlags2 srcAccess = 0;
    VkPipelineStageFlags2 dstStages = 0;
    VkAccessFlags2 dstAccess = 0;
    bool synchronization2 = false; // which spelling the program used

    bool operator==(const Masks&) const = default;
};

// One barrier of vkCmdPipelineBarrier, vkCmdWaitEvents or their synchronization2 forms.
struct Barrier {
    enum class Kind {
        Execution, // the call has no barrier struct, only stage masks
        Memory,
        Buffer,
        Image,
    };

    Kind kind = Kind::Execution;
    std::size_t index = 0; // in the call's array of this kind
    Masks masks;
    VkDependencyFlags flags = 0;
    std::vector<ObjectId> events; // those that the call waits for
    std::uint32_t srcQueueFamily = VK_QUEUE_FAMILY_IGNORED;
    std::uint32_t dstQueueFamily = VK_QUEUE_FAMILY_IGNORED;

    ObjectId buffer{};
    VkDeviceSize offset = 0;
    VkDeviceSize size = 0; // VK_WHOLE_SIZE is worked out

    ImageRange range;
    VkImageLayout oldLayout = VK_IMAGE_LAYOUT_UNDEFINED;
    VkImageLayout newLayout = VK_IMAGE_LAYOUT_UNDEFINED;
};

// Empty for any other command.
std::vector<Barrier> barriersOf(const Objects& objects, const Command& command);

// Those of a vkTransitionImageLayout, which have no masks. Empty for any other command.
std::vector<Barrier> hostTransitionsOf(const Objects& objects, const Command& command);

// `stages` has srcStageMask and dstStageMask; `access` has srcAccessMask and dstAccessMask.
template <class WithStages, class WithAccess>
Masks masksOf(WithStages stages, WithAccess access) {
    return {.srcStages = stages.srcStageMask(),
            .srcAccess = access.srcAccessMask(),
            .dstStages = stages.dstStageMask(),
            .dstAccess = access.dstAccessMask(),
            .synchronization2 = sizeof(stages.srcStageMask()) == sizeof(VkFlags64)};
}

} // namespace vkstages::capture
