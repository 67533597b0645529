#pragma once

#include "layer/own_commands.hpp"
#include "layer/replay/sample_reader.hpp"
#include "layer/replay/twins.hpp"

namespace vkstages::layer {

// What replays keep between them, so that the second costs little more than a frame. It is made by the
// first, and dropped when the stage or the swapchain changes.
class ReplayCache {
public:
    struct Readback {
        VkBuffer buffer = VK_NULL_HANDLE;
        std::span<const std::byte> bytes;
    };

    ReplayCache(Device& device, VkQueue queue, std::uint32_t queueFamily);

    VkCommandBuffer begin();
    void submitAndWait();

    const Readback& readback(VkDeviceSize size); // at least that large
    Twins& twins() { return twins_; }
    SampleReader& sampleReader();
    std::uint32_t queueFamily() const { return queueFamily_; }

private:
    Device& device_;
    VkQueue queue_;
    std::uint32_t queueFamily_;
    Twins twins_;
    std::optional<SampleReader> sampleReader_;
    OwnObjects ownReadback_;
    Readback readback_;
    OwnObjects own_;
    OwnCommands commands_;
    VkFence finished_ = VK_NULL_HANDLE;
};

} // namespace vkstages::layer
