#pragma once

#include "host/gpu/swapchain.hpp"
#include "stage/stage.hpp"

#include <functional>

namespace vkstages::host {

// Wait, acquire, record, submit, present. It lives as long as its swapchain, and ends on an idle device.
class FrameLoop {
public:
    // Fills Frame::commands. It may return a second, finished command buffer, to run after the first.
    using Recorder = std::function<VkCommandBuffer(const Frame& frame)>;

    struct Outcome {
        bool shown = false;
        bool swapchainStale = false; // it no longer fits the window
    };

    FrameLoop(const Device& device, const Swapchain& swapchain);

    // Where this throws, the loop can only be destroyed.
    Outcome draw(VkPipelineStageFlags acquireWaitStage, const Recorder& record);

private:
    struct InFlight {
        VkCommandBuffer commands = VK_NULL_HANDLE;
        Owned<VkFence> finished;
        Owned<VkSemaphore> imageAcquired;
    };

    const Device& device_;
    const Swapchain& swapchain_;
    Owned<VkCommandPool> pool_;
    std::array<InFlight, framesInFlight> frames_;
    std::vector<Owned<VkSemaphore>> readyToPresent_;
    std::uint32_t slot_ = 0;
};

} // namespace vkstages::host
