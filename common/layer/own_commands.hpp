#pragma once

#include "layer/device.hpp"

namespace vkstages::layer {

// A command buffer of the layer's own, with its pool. Keep it and record it again: validation 1.3.239 never
// gives back the 3 kB that it takes for each one allocated.
class OwnCommands {
public:
    OwnCommands(const Device& device, std::uint32_t queueFamily)
        : device_(device), queueFamily_(queueFamily) {}
    ~OwnCommands() { device_.next.vkDestroyCommandPool(device_.handle, pool_, nullptr); }
    OwnCommands(const OwnCommands&) = delete;
    OwnCommands& operator=(const OwnCommands&) = delete;

    VkResult begin(); // for one submit; the last one must be over
    const VkCommandBuffer& handle() const { return commands_; }

private:
    VkResult allocate();

    const Device& device_;
    std::uint32_t queueFamily_;
    VkCommandPool pool_ = VK_NULL_HANDLE;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
};

} // namespace vkstages::layer
