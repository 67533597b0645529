#include "capture/images.hpp"

#include "capture/schema.hpp"

#include <algorithm>

namespace vkstages::capture {

namespace {

ImageRange cutToImage(const Objects& objects, ImageRange range) {
    const auto info = infoAs<VkImageCreateInfo>(objects, range.image);
    range.baseMip = std::min(range.baseMip, info.mipLevels());
    range.mipCount = std::min(range.mipCount, info.mipLevels() - range.baseMip);
    // A 2D view of a 3D image counts its slices as layers, but they share one subresource.
    range.baseLayer =
        info.imageType() == VK_IMAGE_TYPE_3D ? 0 : std::min(range.baseLayer, info.arrayLayers());
    range.layerCount = std::min(range.layerCount, info.arrayLayers() - range.baseLayer);
    return range;
}

} // namespace

ImageRange rangeOf(const Objects& objects, ObjectId image, Typed<VkImageSubresourceRange> subresources) {
    return cutToImage(objects,
                      {image, subresources.aspectMask(), subresources.baseMipLevel(),
                       subresources.levelCount(), subresources.baseArrayLayer(), subresources.layerCount()});
}

ImageRange rangeOf(const Objects& objects, ObjectId image, Typed<VkImageSubresourceLayers> subresources) {
    return cutToImage(objects, {image, subresources.aspectMask(), subresources.mipLevel(), 1,
                                subresources.baseArrayLayer(), subresources.layerCount()});
}

ImageRange wholeImage(const Objects& objects, ObjectId image) {
    const auto info = infoAs<VkImageCreateInfo>(objects, image);
    return {.image = image,
            .aspects = aspectsOf(info.format()),
            .mipCount = info.mipLevels(),
            .layerCount = info.arrayLayers()};
}

ImageRange rangeOfView(const Objects& objects, ObjectId view) {
    const auto info = infoAs<VkImageViewCreateInfo>(objects, view);
    return rangeOf(objects, info.image(), info.subresourceRange());
}

VkImageAspectFlags aspectsOf(VkFormat format) {
    VkImageAspectFlags aspects = 0;
    if (const schema::Format* described = schema::findFormat(format))
        for (const schema::Format::Component& component : described->components) {
            if (component.name == 'D') aspects |= VK_IMAGE_ASPECT_DEPTH_BIT;
            if (component.name == 'S') aspects |= VK_IMAGE_ASPECT_STENCIL_BIT;
        }
    return aspects != 0 ? aspects : VkImageAspectFlags{VK_IMAGE_ASPECT_COLOR_BIT};
}

ObjectId swapchainImage(const Objects& objects, ObjectId swapchain, std::uint32_t index) {
    // Its images are numbered in order, and after the swapchain itself.
    for (auto at = objects.upper_bound(swapchain); swapchain != ObjectId::None && at != objects.end(); ++at)
        if (at->second.parent == swapchain && index-- == 0) return at->first;
    return ObjectId::None;
}

} // namespace vkstages::capture
