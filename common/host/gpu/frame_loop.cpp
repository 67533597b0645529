#include "host/gpu/frame_loop.hpp"

#include "host/gpu/command_buffers.hpp"
#include "stage/names.hpp"

namespace vkstages::host {
namespace {

// An acquire signals its semaphore whatever becomes of the frame. Only a submit that waits for it lets us
// know when that is over, and the semaphore may be destroyed.
struct PendingAcquire {
    const Device& device;
    VkSemaphore semaphore;

    ~PendingAcquire() {
        if (semaphore == VK_NULL_HANDLE) return;
        const layer::Doing hidden(device.session(), hostActivity);
        constexpr VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        const VkSubmitInfo wait{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                .waitSemaphoreCount = 1,
                                .pWaitSemaphores = &semaphore,
                                .pWaitDstStageMask = &stage};
        static_cast<void>(vkQueueSubmit(device.gpu().queue, 1, &wait, VK_NULL_HANDLE));
    }
};

} // namespace

FrameLoop::FrameLoop(const Device& device, const Swapchain& swapchain)
    : device_(device), swapchain_(swapchain), pool_(createCommandPool(device.gpu(), "command pool")),
      readyToPresent_(swapchain.images().size()) {
    const Gpu& gpu = device.gpu();
    const VkSemaphoreCreateInfo semaphore{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    // [region sync-objects]
    // Signalled, because the first wait comes before the first submit.
    const VkFenceCreateInfo fence{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
                                  .flags = VK_FENCE_CREATE_SIGNALED_BIT};

    // For each frame in flight: its fence tells us when these are free again.
    for (std::uint32_t slot = 0; slot < framesInFlight; ++slot) {
        InFlight& frame = frames_[slot];
        frame.commands = allocateCommandBuffer(gpu, pool_, indexedName("frame commands", slot));
        VK_CHECK(vkCreateFence(gpu.device, &fence, nullptr,
                               frame.finished.named(gpu, indexedName("frame fence", slot))));
        VK_CHECK(vkCreateSemaphore(gpu.device, &semaphore, nullptr,
                                   frame.imageAcquired.named(gpu, indexedName("image acquired", slot))));
    }
    // For each image: no fence covers a present. Only acquiring the image again shows that it is over.
    for (std::size_t image = 0; image < readyToPresent_.size(); ++image)
        VK_CHECK(
            vkCreateSemaphore(gpu.device, &semaphore, nullptr,
                              readyToPresent_[image].named(gpu, indexedName("ready to present", image))));
    // [/region]
}

FrameLoop::Outcome FrameLoop::draw(VkPipelineStageFlags acquireWaitStage, const Recorder& record) {
    const Gpu& gpu = device_.gpu();
    // [region wait]
    // The GPU must have finished the last frame that used this slot's command buffer and uniforms.
    const InFlight& frame = frames_[slot_];
    VK_CHECK(vkWaitForFences(gpu.device, 1, frame.finished.address(), VK_TRUE, UINT64_MAX));
    // [/region]

    // [region acquire]
    // We learn the index now, but the image is ours only once the semaphore is signalled.
    std::uint32_t imageIndex = 0;
    const VkResult acquired = vkAcquireNextImageKHR(gpu.device, swapchain_.handle(), UINT64_MAX,
                                                    frame.imageAcquired, VK_NULL_HANDLE, &imageIndex);
    if (acquired == VK_ERROR_OUT_OF_DATE_KHR) return {.swapchainStale = true};
    check(acquired, "vkAcquireNextImageKHR");
    // [/region]
    PendingAcquire pending{device_, frame.imageAcquired};

    beginCommands(frame.commands);
    const std::array commands{frame.commands, record({.commands = frame.commands,
                                                      .backbuffer = swapchain_.images()[imageIndex],
                                                      .imageIndex = imageIndex,
                                                      .slot = slot_})};
    VK_CHECK(vkEndCommandBuffer(frame.commands));
    const std::uint32_t commandCount = commands[1] != VK_NULL_HANDLE ? 2 : 1;

    // [region submit]
    // Reset only now that a submit is sure to signal it again.
    VK_CHECK(vkResetFences(gpu.device, 1, frame.finished.address()));
    const VkSubmitInfo submit{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = frame.imageAcquired.address(),
        .pWaitDstStageMask = &acquireWaitStage,
        .commandBufferCount = commandCount,
        .pCommandBuffers = commands.data(),
        .signalSemaphoreCount = 1,
        .pSignalSemaphores = readyToPresent_[imageIndex].address(),
    };
    VK_CHECK(vkQueueSubmit(gpu.queue, 1, &submit, frame.finished));
    // [/region]
    pending.semaphore = VK_NULL_HANDLE;
    slot_ = (slot_ + 1) % framesInFlight;

    VkSwapchainKHR swapchain = swapchain_.handle();
    // [region present]
    const VkPresentInfoKHR present{
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = readyToPresent_[imageIndex].address(),
        .swapchainCount = 1,
        .pSwapchains = &swapchain,
        .pImageIndices = &imageIndex,
    };
    const VkResult presented = vkQueuePresentKHR(device_.presentQueue(), &present);
    if (presented != VK_ERROR_OUT_OF_DATE_KHR) check(presented, "vkQueuePresentKHR");
    // [/region]
    return {.shown = presented >= VK_SUCCESS,
            .swapchainStale = acquired != VK_SUCCESS || presented != VK_SUCCESS};
}

} // namespace vkstages::host
