#include "capture/render_pass.hpp"

namespace vkstages::capture {
namespace {

using Role = RenderPass::Role;

template <class Subpass>
void addSubpass(Subpass subpass, RenderPass& pass) {
    const auto number = static_cast<std::uint32_t>(pass.subpasses.size());
    std::vector<RenderPass::Reference>& references = pass.subpasses.emplace_back();
    const auto add = [&](auto item, Role role, std::uint32_t index) {
        if (!item || item.attachment() >= pass.attachments.size()) return;
        references.push_back({item.attachment(), item.layout(), role, index});
        RenderPass::Attachment& attachment = pass.attachments[item.attachment()];
        attachment.firstSubpass = attachment.firstSubpass.value_or(number);
        attachment.lastSubpass = number;
    };
    const auto addAll = [&](auto items, Role role) {
        for (std::uint32_t index = 0; index < items.size(); ++index)
            add(items[index], role, index);
    };
    addAll(subpass.pInputAttachments(), Role::Input);
    addAll(subpass.pColorAttachments(), Role::Colour);
    add(subpass.pDepthStencilAttachment(), Role::DepthStencil, 0);
    addAll(subpass.pResolveAttachments(), Role::Resolve);
    add(subpass.template chained<VkSubpassDescriptionDepthStencilResolve>().pDepthStencilResolveAttachment(),
        Role::DepthStencilResolve, 0);
    if constexpr (requires { subpass.viewMask(); })
        pass.multiview = pass.multiview || subpass.viewMask() != 0;
    pass.upsampled.push_back(
        static_cast<bool>(subpass.template chained<VkMultisampledRenderToSingleSampledInfoEXT>()));
}

template <class CreateInfo>
RenderPass passOfInfo(CreateInfo info) {
    RenderPass pass{.multiview =
                        info.template chained<VkRenderPassMultiviewCreateInfo>().pViewMasks()[0] != 0};
    for (const auto item : info.pAttachments())
        pass.attachments.push_back(
            {{item.flags(), item.format(), item.samples(), item.loadOp(), item.storeOp(),
              item.stencilLoadOp(), item.stencilStoreOp(), item.initialLayout(), item.finalLayout()}});
    for (const auto item : info.pSubpasses())
        addSubpass(item, pass);
    for (const auto item : info.pDependencies()) {
        const auto chained = item.template chained<VkMemoryBarrier2>(); // replaces the dependency's own masks
        pass.dependencies.push_back({item.srcSubpass(), item.dstSubpass(),
                                     chained ? masksOf(chained, chained) : masksOf(item, item),
                                     item.dependencyFlags()});
    }
    return pass;
}

PassInstance instanceOf(const Objects& objects, Typed<VkRenderPassBeginInfo> info) {
    PassInstance instance{.renderPass = info.renderPass(),
                          .framebuffer = info.framebuffer(),
                          .pass = renderPassOf(infoOf(objects, info.renderPass())),
                          .area = plain(info.renderArea())};
    const auto imageless = info.chained<VkRenderPassAttachmentBeginInfo>();
    const Items<ObjectId> views =
        imageless ? imageless.pAttachments()
                  : infoAs<VkFramebufferCreateInfo>(objects, instance.framebuffer).pAttachments();
    for (std::size_t index = 0; index < instance.pass.attachments.size(); ++index) {
        instance.views.push_back(views[index]);
        ImageRange range = rangeOfView(objects, views[index]);
        // An attachment has every aspect of its format, whatever its view names.
        range.aspects = aspectsOf(instance.pass.attachments[index].description.format);
        instance.images.push_back(range);
        const auto clear = info.pClearValues()[index];
        instance.clearDepths.push_back(clear ? std::optional(clear.depthStencil().depth()) : std::nullopt);
    }
    return instance;
}

PassInstance instanceOf(const Objects& objects, Typed<VkRenderingInfo> info) {
    PassInstance instance{
        .pass = {.subpasses = {{}}, .upsampled = {false}, .multiview = info.viewMask() != 0},
        .area = plain(info.renderArea())};
    const auto add = [&](Typed<VkRenderingAttachmentInfo> item, Role role, std::uint32_t index,
                         VkImageAspectFlags aspect) {
        const bool resolves = role == Role::Resolve || role == Role::DepthStencilResolve;
        const ObjectId view = resolves ? item.resolveImageView() : item.imageView();
        if (view == ObjectId::None || (resolves && item.resolveMode() == VK_RESOLVE_MODE_NONE)) return;
        const VkImageLayout layout = resolves ? item.resolveImageLayout() : item.imageLayout();
        const VkAttachmentLoadOp load = resolves ? VK_ATTACHMENT_LOAD_OP_NONE_EXT : item.loadOp();
        const VkAttachmentStoreOp store = resolves ? VK_ATTACHMENT_STORE_OP_NONE : item.storeOp();
        ImageRange range = rangeOfView(objects, view);
        range.aspects = aspect;
        instance.pass.subpasses[0].push_back(
            {static_cast<std::uint32_t>(instance.views.size()), layout, role, index});
        instance.pass.attachments.push_back(
            {.description = {0, infoAs<VkImageViewCreateInfo>(objects, view).format(),
                             infoAs<VkImageCreateInfo>(objects, range.image).samples(), load, store, load,
                             store, layout, layout},
             .firstSubpass = 0,
             .lastSubpass = 0});
        instance.views.push_back(view);
        instance.images.push_back(range);
        instance.clearDepths.push_back(aspect == VK_IMAGE_ASPECT_DEPTH_BIT
                                           ? std::optional(item.clearValue().depthStencil().depth())
                                           : std::nullopt);
    };
    for (std::uint32_t index = 0; index < info.pColorAttachments().size(); ++index)
        for (const Role role : {Role::Colour, Role::Resolve})
            add(info.pColorAttachments()[index], role, index, VK_IMAGE_ASPECT_COLOR_BIT);
    for (const Role role : {Role::DepthStencil, Role::DepthStencilResolve})
        add(info.pDepthAttachment(), role, 0, VK_IMAGE_ASPECT_DEPTH_BIT);
    for (const Role role : {Role::DepthStencil, Role::DepthStencilResolve})
        add(info.pStencilAttachment(), role, 1, VK_IMAGE_ASPECT_STENCIL_BIT);
    return instance;
}

} // namespace

RenderPass renderPassOf(const Value& createInfo) {
    if (const Typed<VkRenderPassCreateInfo2> second(createInfo); second) return passOfInfo(second);
    return passOfInfo(Typed<VkRenderPassCreateInfo>(createInfo));
}

PassStep passStepOf(const Command& command) {
    switch (command.call) {
    case CallId::vkCmdBeginRenderPass:
    case CallId::vkCmdBeginRenderPass2: return PassStep::Begin;
    case CallId::vkCmdNextSubpass:
    case CallId::vkCmdNextSubpass2: return PassStep::Next;
    case CallId::vkCmdEndRenderPass:
    case CallId::vkCmdEndRenderPass2: return PassStep::End;
    default: return PassStep::None;
    }
}

PassInstance passBegunBy(const Objects& objects, const Command& begin) {
    if (begin.call == CallId::vkCmdBeginRendering)
        return instanceOf(objects, Typed<args::vkCmdBeginRendering>(begin.args).pRenderingInfo());
    return instanceOf(objects, begin.call == CallId::vkCmdBeginRenderPass2
                                   ? Typed<args::vkCmdBeginRenderPass2>(begin.args).pRenderPassBegin()
                                   : Typed<args::vkCmdBeginRenderPass>(begin.args).pRenderPassBegin());
}

} // namespace vkstages::capture
