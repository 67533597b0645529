#include "host/gpu/swapchain.hpp"

#include "host/gpu/enumerate.hpp"
#include "stage/image.hpp"
#include "stage/names.hpp"

#include <algorithm>

namespace vkstages::host {

SurfaceFacts surfaceFacts(const Gpu& gpu, VkSurfaceKHR surface) {
    SurfaceFacts facts{.formats = VK_ENUMERATE(VkSurfaceFormatKHR, vkGetPhysicalDeviceSurfaceFormatsKHR,
                                               gpu.physicalDevice, surface),
                       .presentModes =
                           VK_ENUMERATE(VkPresentModeKHR, vkGetPhysicalDeviceSurfacePresentModesKHR,
                                        gpu.physicalDevice, surface)};
    VK_CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.physicalDevice, surface, &facts.capabilities));
    return facts;
}

SwapchainChoice chooseStandIn(const Gpu& gpu, VkExtent2D extent, bool srgb) {
    const std::uint32_t maxSide = std::min(
        {gpu.limits.maxImageDimension2D, gpu.limits.maxFramebufferWidth, gpu.limits.maxFramebufferHeight});
    return chooseSwapchain(standInSurface(srgb, maxSide), extent, VK_PRESENT_MODE_FIFO_KHR);
}

Swapchain::Swapchain(const Device& device, VkSurfaceKHR surface, const SwapchainChoice& choice,
                     const Swapchain* old)
    : choice_(choice) {
    const Gpu& gpu = device.gpu();
    // Sharing spares a transfer of ownership in every frame, on the few devices that need two families.
    const std::array families{device.choice().graphicsFamily, device.choice().presentFamily};
    const bool shared = families[0] != families[1];
    const VkSwapchainCreateInfoKHR info{
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = choice.imageCount,
        .imageFormat = choice.format.format,
        .imageColorSpace = choice.format.colorSpace,
        .imageExtent = choice.extent,
        .imageArrayLayers = 1,
        .imageUsage = choice.usage,
        .imageSharingMode = shared ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = shared ? 2U : 0U,
        .pQueueFamilyIndices = families.data(),
        .preTransform = choice.transform,
        .compositeAlpha = choice.compositeAlpha,
        .presentMode = choice.presentMode,
        // Not clipped: the picture is copied from a corner, which another window may cover.
        .clipped = VK_FALSE,
        .oldSwapchain = old != nullptr ? old->handle() : VK_NULL_HANDLE,
    };
    VK_CHECK(vkCreateSwapchainKHR(gpu.device, &info, nullptr, handle_.named(gpu, "swapchain")));
    // Asked only so that the X server catches up. SwiftShader has just sent it shared memory, and should the
    // swapchain be destroyed before that arrives, the server's error ends the program.
    if (VkSurfaceCapabilitiesKHR unused{}; surface != VK_NULL_HANDLE)
        static_cast<void>(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.physicalDevice, surface, &unused));

    images_ = VK_ENUMERATE(VkImage, vkGetSwapchainImagesKHR, gpu.device, handle_.get());
    for (std::size_t index = 0; index < images_.size(); ++index) {
        setName(gpu, images_[index], indexedName("backbuffer", index));
        const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                         .image = images_[index],
                                         .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                         .format = choice.format.format,
                                         .subresourceRange = wholeColorImage};
        VK_CHECK(
            vkCreateImageView(gpu.device, &view, nullptr,
                              ownedViews_.emplace_back().named(gpu, indexedName("backbuffer view", index))));
        views_.push_back(ownedViews_.back());
    }
}

} // namespace vkstages::host
