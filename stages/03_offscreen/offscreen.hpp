#pragma once

#include "stage/stage.hpp"

namespace vkstages {

// What a variant does with the image after it is drawn.
struct LaterUse {
    VkImageUsageFlags usage = 0;
    VkImageLayout layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    VkPipelineStageFlags stage = 0; // of the frame's last access, which the next frame has to wait for
    VkAccessFlags writes = 0;       // that access, if it is a write
};

// An image of our own, and the render pass that draws a pinwheel into it.
class Offscreen {
public:
    Offscreen(Context& context, const LaterUse& use);

    void resize(VkExtent2D pictureExtent, float scale = 1);

    // Leaves the image with no reader waiting for it yet: in COLOR_ATTACHMENT_OPTIMAL where a barrier
    // follows, and in the layout of its later use where an event does.
    void draw(VkCommandBuffer commands) const;

    VkImage image() const { return image_; }
    VkImageView view() const { return view_; }
    VkExtent2D extent() const { return extent_; }

private:
    void createPass();

    Context& context_;
    LaterUse use_;
    Owned<VkRenderPass> pass_;
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> pipeline_;
    VkExtent2D extent_{};
    Owned<VkDeviceMemory> memory_;
    Owned<VkImage> image_;
    Owned<VkImageView> view_;
    Owned<VkFramebuffer> framebuffer_;
};

} // namespace vkstages
