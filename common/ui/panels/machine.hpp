#pragma once

#include "capture/value.hpp"

#include <vulkan/vulkan_core.h>

namespace vkstages::ui {

// What the host knows of the machine beyond the captured device.
struct Machine {
    struct Candidate {
        capture::Value properties; // VkPhysicalDeviceProperties
        std::string whyUnusable;
        bool chosen = false;
    };

    std::vector<Candidate> devices;
    std::vector<bool> familyPresents; // of the chosen device
    capture::Value surfaceCapabilities;
    std::vector<capture::Value> surfaceFormats;
    std::vector<VkPresentModeKHR> presentModes;
    VkPresentModeKHR presentMode = VK_PRESENT_MODE_FIFO_KHR;
};

} // namespace vkstages::ui
