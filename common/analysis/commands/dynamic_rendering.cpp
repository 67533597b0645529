#include "analysis/commands/dynamic_rendering.hpp"

namespace vkstages::analysis {
using capture::RenderPass;
using capture::Value;

VkRect2D rectOf(const Value& rect) {
    return {{rect["offset"]["x"].as<std::int32_t>(), rect["offset"]["y"].as<std::int32_t>()},
            {rect["extent"]["width"].u32(), rect["extent"]["height"].u32()}};
}

capture::PassInstance renderingBegunBy(const capture::Objects& objects, const capture::Command& begin) {
    const Value& info = begin.args["pRenderingInfo"];
    capture::PassInstance instance{.area = rectOf(info["renderArea"])};
    instance.pass.subpasses.emplace_back();

    const auto add = [&](const Value& view, const Value& layout, VkAttachmentLoadOp load,
                         VkAttachmentStoreOp store, RenderPass::Role role, std::uint32_t index,
                         VkImageAspectFlags aspect) {
        if (view.id() == capture::ObjectId::None) return;
        capture::ImageRange range = capture::rangeOfView(objects, view.id());
        range.aspects = aspect;
        const auto held = layout.as<VkImageLayout>();
        instance.pass.subpasses[0].push_back(
            {static_cast<std::uint32_t>(instance.views.size()), held, role, index});
        instance.pass.attachments.push_back(
            {{0, capture::infoOf(objects, view.id())["format"].as<VkFormat>(),
              capture::infoOf(objects, range.image)["samples"].as<VkSampleCountFlagBits>(), load, store, load,
              store, held, held},
             0,
             0});
        instance.views.push_back(view.id());
        instance.images.push_back(range);
    };
    const auto addWithResolve = [&](const Value& item, std::uint32_t index, VkImageAspectFlags aspect) {
        const bool colour = aspect == VK_IMAGE_ASPECT_COLOR_BIT;
        add(item["imageView"], item["imageLayout"], item["loadOp"].as<VkAttachmentLoadOp>(),
            item["storeOp"].as<VkAttachmentStoreOp>(),
            colour ? RenderPass::Role::Colour : RenderPass::Role::DepthStencil, index, aspect);
        if (item["resolveMode"].u32() != VK_RESOLVE_MODE_NONE)
            add(item["resolveImageView"], item["resolveImageLayout"], VK_ATTACHMENT_LOAD_OP_NONE_EXT,
                VK_ATTACHMENT_STORE_OP_NONE,
                colour ? RenderPass::Role::Resolve : RenderPass::Role::DepthStencilResolve, index, aspect);
    };
    std::uint32_t index = 0;
    for (const Value& item : info["pColorAttachments"].items())
        addWithResolve(item, index++, VK_IMAGE_ASPECT_COLOR_BIT);
    addWithResolve(info["pDepthAttachment"], 0, VK_IMAGE_ASPECT_DEPTH_BIT);
    addWithResolve(info["pStencilAttachment"], 1, VK_IMAGE_ASPECT_STENCIL_BIT);
    return instance;
}

} // namespace vkstages::analysis
