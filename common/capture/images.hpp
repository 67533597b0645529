#pragma once

#include "capture/typed.hpp"

namespace vkstages::capture {

// Part of an image, with VK_REMAINING_* worked out and everything cut to what the image has.
struct ImageRange {
    ObjectId image{};
    VkImageAspectFlags aspects = 0;
    std::uint32_t baseMip = 0;
    std::uint32_t mipCount = 0;
    std::uint32_t baseLayer = 0;
    std::uint32_t layerCount = 0;

    bool operator==(const ImageRange&) const = default;
};

ImageRange rangeOf(const Objects& objects, ObjectId image, Typed<VkImageSubresourceRange> subresources);
ImageRange rangeOf(const Objects& objects, ObjectId image, Typed<VkImageSubresourceLayers> subresources);
ImageRange wholeImage(const Objects& objects, ObjectId image);
ImageRange rangeOfView(const Objects& objects, ObjectId view);

VkImageAspectFlags aspectsOf(VkFormat format);

// The image that a VkPresentInfoKHR or an acquire names by its index.
ObjectId swapchainImage(const Objects& objects, ObjectId swapchain, std::uint32_t index);

} // namespace vkstages::capture
