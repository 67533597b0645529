#include "analysis/views/image_moments.hpp"

#include "capture/backbuffer.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {
using Role = capture::RenderPass::Role;

constexpr VkImageUsageFlags renderedUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                            VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                            VK_IMAGE_USAGE_STORAGE_BIT;

std::optional<capture::ImagePart> targetOfSubpass(const capture::PassInstance& open, std::uint32_t subpass,
                                                  const capture::ImagePart& samples) {
    if (subpass >= open.pass.subpasses.size()) return std::nullopt;
    for (const capture::RenderPass::Reference& colour : open.pass.subpasses[subpass])
        for (const capture::RenderPass::Reference& resolve : open.pass.subpasses[subpass]) {
            const capture::ImageRange& from = open.images[colour.attachment];
            const capture::ImageRange& to = open.images[resolve.attachment];
            if (colour.role == Role::Colour && resolve.role == Role::Resolve &&
                colour.index == resolve.index && from.image == samples.image &&
                samples.layer - from.baseLayer < from.layerCount)
                return capture::ImagePart{to.image, to.baseMip,
                                          to.baseLayer + samples.layer - from.baseLayer};
        }
    return std::nullopt;
}

std::optional<capture::ImagePart> targetOfCommand(const cmd::Transfer& transfer,
                                                  const capture::ImagePart& samples) {
    for (std::size_t region = 0;
         transfer.kind == cmd::Transfer::Kind::Resolve && region < transfer.reads.size(); ++region) {
        const cmd::Transfer::Part& from = transfer.reads[region];
        const cmd::Transfer::Part& to = transfer.writes[region];
        if (from.object == samples.image && from.box.low == to.box.low &&
            from.range.baseLayer == samples.layer)
            return capture::ImagePart{to.object, to.range.baseMip, to.range.baseLayer};
    }
    return std::nullopt;
}

bool mayDraw(const Step& step) {
    const auto* transfer = step.as<cmd::Transfer>();
    return step.is<cmd::Draw, cmd::ClearAttachments, cmd::BeginPass, cmd::Unmodelled>() ||
           (transfer != nullptr && transfer->kind == cmd::Transfer::Kind::Clear);
}

} // namespace

Subresource subresourceOf(const Infos& infos, const capture::ImagePart& part) {
    const ImageInfo& info = infos.images[part.image];
    const bool volume = info.type == VK_IMAGE_TYPE_3D;
    return {part.image, part.mip, volume ? 0 : part.layer,
            part.stencil || capture::aspectsOf(info.format) == VK_IMAGE_ASPECT_STENCIL_BIT};
}

std::optional<std::size_t> lastDefined(const Contents& contents, Subresource subresource, std::size_t count) {
    while (count-- > 0)
        if (!undefinedAfter(contents, subresource, count)) return count;
    return std::nullopt;
}

std::optional<Resolve> resolveOf(const Trace& frame, const capture::ImagePart& samples, std::size_t command) {
    std::optional<Resolve> found;
    for (std::size_t index = 0; index < frame.steps.size(); ++index) {
        const Step& step = frame.steps[index];
        if (mayDraw(step)) {
            if (index > command) break;
            found.reset();
        }
        std::optional<capture::ImagePart> target;
        if (step.is<cmd::NextSubpass, cmd::EndPass>() && step.pass != nullptr)
            target =
                targetOfSubpass(*step.pass, step.subpass - (step.is<cmd::NextSubpass>() ? 1 : 0), samples);
        if (const auto* transfer = step.as<cmd::Transfer>()) target = targetOfCommand(*transfer, samples);
        if (target) found = Resolve{index, *target};
    }
    return found;
}

bool isConstant(const Analysis& analysis, ObjectId image) {
    const ImageInfo& info = analysis.infos.images[image];
    if ((info.usage & renderedUsage) != 0 || !info.optimal) return false;
    const Dependencies& dependencies = analysis.frame.dependencies;
    const auto touches = dependencies.byObject.find(image);
    return touches == dependencies.byObject.end() ||
           std::ranges::all_of(touches->second, [&](std::size_t index) {
               const Access& access = dependencies.touches[index].access;
               return !access.write && access.kind == Access::Kind::Descriptor;
           });
}

std::vector<ObjectId> imagesWorthShowing(const capture::Capture& capture, const Infos& infos) {
    std::vector<ObjectId> images;
    for (const auto& [id, object] : capture.objects)
        if (object.is("VkImage") && object.alive && object.parent == ObjectId::None) images.push_back(id);
    std::ranges::stable_partition(images,
                                  [&](ObjectId id) { return (infos.images[id].usage & renderedUsage) != 0; });
    if (const ObjectId backbuffer = capture::backbufferOf(capture); backbuffer != ObjectId::None)
        images.insert(images.begin(), backbuffer);
    return images;
}

} // namespace vkstages::analysis
