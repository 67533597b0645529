// What a render pass itself reads and writes: load, resolve and store operations.
#include "analysis/trace/accesses.hpp"

namespace vkstages::analysis {
using capture::PassInstance;
using Role = capture::RenderPass::Role;

namespace {

bool isColour(const Access& access) {
    return (access.range.aspects & VK_IMAGE_ASPECT_COLOR_BIT) != 0;
}

Access withDirection(Access access, bool write) {
    access.write = write;
    if (isColour(access))
        access.access =
            write ? VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT : VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT;
    else
        access.access = write ? VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT
                              : VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
    return access;
}

// Each attachment of the subpass once; stencil apart from the rest, since it has operations of its own.
void forEachAspect(
    const PassInstance& pass, std::uint32_t subpass,
    const std::function<void(const Access&, const capture::RenderPass::Attachment&, bool stencil)>& visit) {
    if (subpass >= pass.pass.subpasses.size()) return;
    std::vector<bool> seen(pass.images.size());
    for (const capture::RenderPass::Reference& reference : pass.pass.subpasses[subpass]) {
        if (seen[reference.attachment]) continue;
        seen[reference.attachment] = true;
        for (const bool stencil : {false, true}) {
            Access access = attachmentAccess(pass, reference);
            access.range.aspects &=
                stencil ? VkFlags{VK_IMAGE_ASPECT_STENCIL_BIT} : ~VkFlags{VK_IMAGE_ASPECT_STENCIL_BIT};
            if (access.range.aspects != 0)
                visit(access, pass.pass.attachments[reference.attachment], stencil);
        }
    }
}

} // namespace

Access attachmentAccess(const PassInstance& pass, const capture::RenderPass::Reference& reference) {
    const VkRect2D& area = pass.area;
    Access access{.kind = Access::Kind::Attachment,
                  .object = pass.images[reference.attachment].image,
                  .range = pass.images[reference.attachment],
                  .box = {{area.offset.x, area.offset.y, 0},
                          {std::int64_t{area.offset.x} + area.extent.width,
                           std::int64_t{area.offset.y} + area.extent.height, INT64_MAX}},
                  .layout = reference.layout,
                  .through = {pass.views[reference.attachment], pass.framebuffer},
                  .index = reference.attachment};
    const bool colour = isColour(access);
    access.how = colour ? "colour attachment" : "depth attachment";
    access.stages =
        colour ? VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT
               : VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
    access.usage = reference.role == Role::Input ? VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT
                   : colour                      ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                                 : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    return withDirection(access, true);
}

void addSubpassStart(const PassInstance& pass, std::uint32_t subpass, std::vector<Access>& accesses) {
    forEachAspect(pass, subpass, [&](Access access, const auto& attachment, bool stencil) {
        const VkAttachmentLoadOp op =
            stencil ? attachment.description.stencilLoadOp : attachment.description.loadOp;
        if (attachment.firstSubpass != subpass || op > VK_ATTACHMENT_LOAD_OP_DONT_CARE || op < 0) return;
        constexpr std::string_view names[2][3] = {
            {"loadOp LOAD", "loadOp CLEAR", "loadOp DONT_CARE"},
            {"stencilLoadOp LOAD", "stencilLoadOp CLEAR", "stencilLoadOp DONT_CARE"}};
        access.kind = Access::Kind::Load;
        access.how = names[stencil ? 1 : 0][op];
        access.stages &= ~VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
        access.discards = op == VK_ATTACHMENT_LOAD_OP_DONT_CARE;
        accesses.push_back(withDirection(access, op != VK_ATTACHMENT_LOAD_OP_LOAD));
    });
}

void addSubpassEnd(const PassInstance& pass, std::uint32_t subpass, std::vector<Access>& accesses) {
    if (subpass >= pass.pass.subpasses.size()) return;
    for (const capture::RenderPass::Reference& target : pass.pass.subpasses[subpass]) {
        if (target.role != Role::Resolve && target.role != Role::DepthStencilResolve) continue;
        for (const capture::RenderPass::Reference& source : pass.pass.subpasses[subpass]) {
            if (source.role != (target.role == Role::Resolve ? Role::Colour : Role::DepthStencil) ||
                source.index != target.index)
                continue;
            for (const bool write : {false, true}) {
                // A depth resolve too counts as colour output.
                Access& access = accesses.emplace_back(attachmentAccess(pass, write ? target : source));
                access.kind = Access::Kind::Resolve;
                access.how = write ? "resolve destination" : "resolve source";
                access.stages = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT;
                access.access =
                    write ? VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT : VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT;
                access.write = write;
            }
        }
    }
    forEachAspect(pass, subpass, [&](Access access, const auto& attachment, bool stencil) {
        const VkAttachmentStoreOp op =
            stencil ? attachment.description.stencilStoreOp : attachment.description.storeOp;
        if (attachment.lastSubpass != subpass || op > VK_ATTACHMENT_STORE_OP_DONT_CARE || op < 0) return;
        constexpr std::string_view names[2][2] = {{"storeOp STORE", "storeOp DONT_CARE"},
                                                  {"stencilStoreOp STORE", "stencilStoreOp DONT_CARE"}};
        access.kind = Access::Kind::Store;
        access.how = names[stencil ? 1 : 0][op];
        access.stages &= ~VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT;
        access.discards = op == VK_ATTACHMENT_STORE_OP_DONT_CARE;
        accesses.push_back(access);
    });
}

void addAttachmentClears(const cmd::ClearAttachments& command, const BoundState& state,
                         std::vector<Access>& accesses) {
    for (const cmd::ClearAttachments::Clear& clear : command.clears)
        for (const capture::RenderPass::Reference& reference : state.attachments()) {
            const bool named = reference.role == Role::DepthStencil ||
                               (reference.role == Role::Colour && reference.index == clear.colourAttachment);
            Access access = attachmentAccess(*state.pass, reference);
            access.how = "cleared";
            access.range.aspects &= clear.aspects;
            if (named && access.range.aspects != 0) accesses.push_back(access);
        }
}

} // namespace vkstages::analysis
