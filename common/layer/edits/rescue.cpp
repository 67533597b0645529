// A wrong layout is often found only at the submit, and then none of the stage's commands may run. Its fence
// and semaphores must still be signalled, and the host's commands must find the backbuffer as they expect it.
#include "layer/edits/editing.hpp"
#include "layer/own_commands.hpp"

namespace vkstages::layer {
namespace {

// Fills an image with black and leaves it in a given layout.
VkResult recordBlackout(const Dispatch& vk, OwnCommands& own, VkImage image, VkImageLayout layout) {
    if (const VkResult result = own.begin(); result != VK_SUCCESS) return result;
    constexpr VkImageSubresourceRange whole{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    const auto changeLayout = [&](VkImageLayout from, VkImageLayout to) {
        const VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                           .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                           .dstAccessMask =
                                               VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                           .oldLayout = from,
                                           .newLayout = to,
                                           .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                           .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                           .image = image,
                                           .subresourceRange = whole};
        vk.vkCmdPipelineBarrier(own.handle(), VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1, &barrier);
    };
    constexpr VkClearColorValue black{.float32 = {0, 0, 0, 1}};
    changeLayout(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vk.vkCmdClearColorImage(own.handle(), image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &black, 1, &whole);
    changeLayout(VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, layout);
    return vk.vkEndCommandBuffer(own.handle());
}

} // namespace

VkImageLayout layoutAfterRecording(const Device& device, VkCommandBuffer commands, VkImage image) {
    const ObjectTable& objects = device.objects;
    capture::LayoutTracker tracker = device.timeline.tracker();
    const auto recording =
        device.recordings.find(objects.idOf(VK_OBJECT_TYPE_COMMAND_BUFFER, capture::rawOf(commands)));
    if (recording != device.recordings.end())
        for (const Command& command : recording->second)
            if (command.ran()) tracker.apply(command);
    return tracker.layoutOf(objects.idOf(VK_OBJECT_TYPE_IMAGE, capture::rawOf(image)));
}

VkResult rescueSubmit(Call& call) {
    Device& device = call.device;
    const auto& arguments = call.as<args::vkQueueSubmit>();
    std::vector<VkSubmitInfo> batches(arguments.pSubmits, arguments.pSubmits + arguments.submitCount);
    std::vector<VkCommandBuffer> kept; // the host's, which only the frame loop's one batch has
    VkImage backbuffer = VK_NULL_HANDLE;
    VkImageLayout expected = VK_IMAGE_LAYOUT_UNDEFINED;

    std::unique_lock lock(device.mutex);
    const bool ofFrameLoop = device.activity.scope == Scope::FrameLoop;
    if (ofFrameLoop) {
        device.editing->frame->rescued = true;
        backbuffer = device.editing->frame->backbuffer;
    }
    for (VkSubmitInfo& batch : batches) {
        for (VkCommandBuffer commands : std::span(batch.pCommandBuffers, batch.commandBufferCount)) {
            const auto recording = device.recordings.find(
                device.objects.idOf(VK_OBJECT_TYPE_COMMAND_BUFFER, capture::rawOf(commands)));
            if (recording == device.recordings.end()) {
                if (ofFrameLoop) kept.push_back(commands);
                continue;
            }
            for (const Command& command : recording->second)
                noteNotRun(command, device.editing->runs[call.stage]);
            if (ofFrameLoop) expected = layoutAfterRecording(device, commands, backbuffer);
        }
        batch.commandBufferCount = 0;
    }
    const ObjectId queue = device.objects.idOf(VK_OBJECT_TYPE_QUEUE, call.target());
    const std::uint32_t family = capture::infoOf(device.objects.all(), queue)["queueFamilyIndex"].u32();
    lock.unlock();

    if (expected != VK_IMAGE_LAYOUT_UNDEFINED) {
        if (!device.blackout) device.blackout = std::make_shared<OwnCommands>(device, family);
        if (const VkResult result = recordBlackout(device.next, *device.blackout, backbuffer, expected);
            result != VK_SUCCESS)
            return result;
        kept.insert(kept.begin(), device.blackout->handle());
    }
    if (ofFrameLoop) {
        batches.front().commandBufferCount = static_cast<std::uint32_t>(kept.size());
        batches.front().pCommandBuffers = kept.data();
    }
    const VkResult result =
        device.next.vkQueueSubmit(arguments.queue, arguments.submitCount, batches.data(), arguments.fence);
    return result == VK_SUCCESS && ofFrameLoop ? device.next.vkQueueWaitIdle(arguments.queue) : result;
}

} // namespace vkstages::layer
