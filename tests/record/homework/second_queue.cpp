// With the word "queues": in each frame a second queue clears an image, and the first copies it to a buffer.
//     ordered by: binary, timeline, host (another thread submits, and this one waits); else by nothing
//     family:     the second queue is of another family, and hands the image over
//     late:       the copy also waits for a value that the host signals only afterwards
#include "homework.hpp"

#include <thread>

namespace homework {
namespace {

VkQueue secondQueue;
VkSemaphore cleared, allowed;
VkCommandBuffer clearing, copying;

} // namespace

void prepareSecondQueue() {
    const uint32_t family = asked("family") ? 1 : 0;
    vkGetDeviceQueue(device, family, 1 - family, &secondQueue);
    cleared = createSemaphore(asked("binary") ? VK_SEMAPHORE_TYPE_BINARY : VK_SEMAPHORE_TYPE_TIMELINE);
    allowed = createSemaphore(VK_SEMAPHORE_TYPE_TIMELINE);

    const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                 .imageType = VK_IMAGE_TYPE_2D,
                                 .format = VK_FORMAT_R8G8B8A8_UNORM,
                                 .extent = {2, 2, 1},
                                 .mipLevels = 1,
                                 .arrayLayers = 1,
                                 .samples = VK_SAMPLE_COUNT_1_BIT,
                                 .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    VkImage image;
    check(vkCreateImage(device, &info, nullptr, &image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image, &needs);
    check(vkBindImageMemory(device, image, allocate(needs, 0), 0));
    VkBuffer texels;
    VkDeviceMemory memory;
    createBuffer(VK_BUFFER_USAGE_TRANSFER_DST_BIT, texels, memory);

    constexpr VkPipelineStageFlags transfer = VK_PIPELINE_STAGE_TRANSFER_BIT;
    constexpr VkPipelineStageFlags top = VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT;
    VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                 .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                 .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                 .image = image,
                                 .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    clearing = beginCommands(createPool(family), nullptr);
    vkCmdPipelineBarrier(clearing, top, transfer, 0, 0, nullptr, 0, nullptr, 1, &barrier);
    const VkClearColorValue black{};
    vkCmdClearColorImage(clearing, image, barrier.newLayout, &black, 1, &barrier.subresourceRange);
    barrier.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
    barrier.dstAccessMask = 0;
    barrier.oldLayout = barrier.newLayout;
    barrier.newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    barrier.srcQueueFamilyIndex = family;
    vkCmdPipelineBarrier(clearing, transfer, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0, nullptr, 0, nullptr,
                         1, &barrier);
    check(vkEndCommandBuffer(clearing));

    copying = beginCommands(createPool(0), nullptr);
    barrier.srcAccessMask = 0;
    barrier.dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT;
    if (asked("family"))
        vkCmdPipelineBarrier(copying, transfer, transfer, 0, 0, nullptr, 0, nullptr, 1, &barrier);
    const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                   .imageExtent = info.extent};
    vkCmdCopyImageToBuffer(copying, image, barrier.newLayout, texels, 1, &region);
    check(vkEndCommandBuffer(copying));
}

void useSecondQueue(uint64_t frame) {
    constexpr VkStructureType ofValues = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO;
    const VkTimelineSemaphoreSubmitInfo signalled{ofValues, nullptr, 0, nullptr, 1, &frame};
    const VkSubmitInfo clear{
        VK_STRUCTURE_TYPE_SUBMIT_INFO, &signalled, 0, nullptr, nullptr, 1, &clearing, 1, &cleared};
    std::thread submitting([&] { check(vkQueueSubmit(secondQueue, 1, &clear, VK_NULL_HANDLE)); });
    const VkSemaphoreWaitInfo finished{
        VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, nullptr, 0, 1, &cleared, &frame};
    if (asked("host"))
        check(vkWaitSemaphores(device, &finished, UINT64_MAX));
    else
        submitting.join();

    const uint32_t waits = asked("late") ? 2 : asked("binary") || asked("timeline") ? 1 : 0;
    const VkSemaphore semaphores[]{cleared, allowed};
    const uint64_t values[]{frame, frame};
    const VkPipelineStageFlags stages[]{VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT};
    const VkTimelineSemaphoreSubmitInfo awaited{ofValues, nullptr, waits, values};
    const VkSubmitInfo copy{VK_STRUCTURE_TYPE_SUBMIT_INFO, &awaited, waits, semaphores, stages, 1, &copying};
    check(vkQueueSubmit(queue, 1, &copy, VK_NULL_HANDLE));
    const VkSemaphoreSignalInfo allow{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr, allowed, frame};
    if (asked("late")) check(vkSignalSemaphore(device, &allow));
    if (submitting.joinable()) submitting.join();
    if (waits == 0) check(vkQueueWaitIdle(secondQueue));
}

} // namespace homework
