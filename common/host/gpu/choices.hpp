#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>
#include <vulkan/vulkan_core.h>

// Every choice that depends on the machine, as a pure function of its capabilities.
namespace vkstages::host {

inline constexpr const char* portabilitySubsetName = "VK_KHR_portability_subset";

struct InstanceChoice {
    std::vector<std::string> extensions;
    VkInstanceCreateFlags flags = 0;
};

InstanceChoice chooseInstanceExtensions(std::span<const std::string> offered,
                                        std::span<const std::string> forWindow);

struct QueueFamily {
    VkQueueFamilyProperties properties{};
    bool presents = false; // to our surface; true where there is none
};

struct DeviceFacts {
    VkPhysicalDevice handle = VK_NULL_HANDLE;
    VkPhysicalDeviceProperties properties{};
    std::vector<QueueFamily> families;
    std::vector<std::string> extensions;
};

struct DeviceChoice {
    std::size_t index = 0;
    std::uint32_t graphicsFamily = 0;
    std::uint32_t presentFamily = 0;
    std::vector<std::string> extensions;
};

std::optional<std::string> whyUnusable(const DeviceFacts& device);

// A real GPU before a software one. `wanted` is an index, part of a name, or empty. Throws InputError where
// it matches no device, and MachineError where the device is unusable.
DeviceChoice chooseDevice(std::span<const DeviceFacts> devices, const std::string& wanted);

struct SurfaceFacts {
    VkSurfaceCapabilitiesKHR capabilities{};
    std::vector<VkSurfaceFormatKHR> formats;
    std::vector<VkPresentModeKHR> presentModes;
};

struct SwapchainChoice {
    VkSurfaceFormatKHR format{};
    VkExtent2D extent{}; // zero while the window is minimised
    std::uint32_t imageCount = 0;
    VkImageUsageFlags usage = 0;
    VkSurfaceTransformFlagBitsKHR transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    VkCompositeAlphaFlagBitsKHR compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    VkPresentModeKHR presentMode = VK_PRESENT_MODE_FIFO_KHR;
    bool suitsStages = false; // 8-bit RGBA or BGRA, with transfer usage; otherwise stages get a stand-in
};

// `framebuffer` is the window's size in pixels, which on a HiDPI screen is more than its size in points.
SwapchainChoice chooseSwapchain(const SurfaceFacts& surface, VkExtent2D framebuffer, VkPresentModeKHR wanted);

// What the stand-in for a surface offers.
SurfaceFacts standInSurface(bool srgb, std::uint32_t maxSide);

bool isSrgb(VkFormat format);

} // namespace vkstages::host
