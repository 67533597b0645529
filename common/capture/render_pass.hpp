#pragma once

#include "capture/barriers.hpp"

namespace vkstages::capture {

// A render pass, from either version of its create info.
struct RenderPass {
    enum class Role { Input, Colour, Resolve, DepthStencil, DepthStencilResolve };

    struct Reference {
        std::uint32_t attachment = 0; // never VK_ATTACHMENT_UNUSED: those are left out
        VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;
        Role role = Role::Colour;
        std::uint32_t index = 0; // in its array, so a resolve has the index of the colour that it resolves
    };

    struct Attachment {
        VkAttachmentDescription description{};
        std::optional<std::uint32_t> firstSubpass; // nothing where no subpass uses it
        std::optional<std::uint32_t> lastSubpass;
    };

    struct Dependency {
        std::uint32_t srcSubpass = 0; // or VK_SUBPASS_EXTERNAL
        std::uint32_t dstSubpass = 0;
        Masks masks;
        VkDependencyFlags flags = 0;
    };

    std::vector<Attachment> attachments;
    std::vector<std::vector<Reference>> subpasses;
    std::vector<bool> upsampled; // by subpass: it may rasterise more samples than its attachments have
    std::vector<Dependency> dependencies; // only those written out, not the implicit external ones
    bool multiview = false;
};

RenderPass renderPassOf(const Value& createInfo);

// A render pass that has begun. Dynamic rendering is one of one subpass, in which no layout ever changes.
struct PassInstance {
    ObjectId renderPass{}; // None for dynamic rendering
    ObjectId framebuffer{};
    RenderPass pass;
    std::vector<ObjectId> views;                   // for each attachment
    std::vector<ImageRange> images;                // the same
    std::vector<std::optional<float>> clearDepths; // the same, where a clear value is given
    VkRect2D area{};
    std::uint32_t subpass = 0;
};

enum class PassStep { None, Begin, Next, End };
PassStep passStepOf(const Command& command); // dynamic rendering is None

PassInstance passBegunBy(const Objects& objects, const Command& begin); // dynamic rendering too

} // namespace vkstages::capture
