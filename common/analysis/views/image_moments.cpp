#include "analysis/views/image_moments.hpp"

#include "capture/backbuffer.hpp"
#include "capture/layout_tracker.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {
using Role = capture::RenderPass::Role;

constexpr VkImageUsageFlags renderedUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                            VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                            VK_IMAGE_USAGE_STORAGE_BIT;

std::optional<capture::ImagePart> targetOfSubpass(const capture::PassInstance& open,
                                                  const capture::ImagePart& samples) {
    if (open.subpass >= open.pass.subpasses.size()) return std::nullopt;
    for (const capture::RenderPass::Reference& colour : open.pass.subpasses[open.subpass])
        for (const capture::RenderPass::Reference& resolve : open.pass.subpasses[open.subpass]) {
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

std::optional<capture::ImagePart> targetOfCommand(const capture::Command& command,
                                                  const capture::ImagePart& samples) {
    if (command.call != "vkCmdResolveImage" || command.args["srcImage"].id() != samples.image)
        return std::nullopt;
    for (const capture::Value& region : command.args["pRegions"].items())
        if (region["srcOffset"] == region["dstOffset"] &&
            region["srcSubresource"]["baseArrayLayer"].u32() == samples.layer)
            return capture::ImagePart{command.args["dstImage"].id(),
                                      region["dstSubresource"]["mipLevel"].u32(),
                                      region["dstSubresource"]["baseArrayLayer"].u32()};
    return std::nullopt;
}

bool mayDraw(const capture::Command& command) {
    return command.call.starts_with("vkCmdDraw") || command.call.starts_with("vkCmdClear") ||
           capture::passStepOf(command) == capture::PassStep::Begin;
}

} // namespace

Subresource subresourceOf(const capture::Capture& capture, const capture::ImagePart& part) {
    const capture::Value& info = capture.info(part.image);
    const bool volume = info["imageType"].as<VkImageType>() == VK_IMAGE_TYPE_3D;
    return {part.image, part.mip, volume ? 0 : part.layer,
            part.stencil || capture::aspectsOf(info["format"].as<VkFormat>()) == VK_IMAGE_ASPECT_STENCIL_BIT};
}

std::optional<std::size_t> lastDefined(const Contents& contents, Subresource subresource, std::size_t count) {
    while (count-- > 0)
        if (!undefinedAfter(contents, subresource, count)) return count;
    return std::nullopt;
}

std::optional<Resolve> resolveOf(const capture::Capture& capture, const capture::ImagePart& samples,
                                 std::size_t command) {
    const std::vector<capture::Command>& commands = capture.frame.commands;
    capture::LayoutTracker tracker(capture.objects, {});
    std::optional<Resolve> found;
    for (std::size_t index = 0; index < commands.size(); ++index) {
        if (mayDraw(commands[index])) {
            if (index > command) break;
            found.reset();
        }
        const bool endsSubpass =
            capture::passStepOf(commands[index]) != capture::PassStep::None && tracker.pass();
        if (const auto target = endsSubpass ? targetOfSubpass(*tracker.pass(), samples)
                                            : targetOfCommand(commands[index], samples))
            found = Resolve{index, *target};
        tracker.apply(commands[index]);
    }
    return found;
}

bool isConstant(const capture::Capture& capture, ObjectId image) {
    bool named = false;
    for (const capture::Command& command : capture.frame.commands)
        if (command.isRecorded())
            capture::forEachObject(command.args, [&](ObjectId id) { named |= id == image; });
    const capture::Value& info = capture.info(image);
    return !named && (info["usage"].u32() & renderedUsage) == 0 &&
           info["tiling"].u32() == VK_IMAGE_TILING_OPTIMAL;
}

std::vector<ObjectId> imagesWorthShowing(const capture::Capture& capture) {
    std::vector<ObjectId> images;
    for (const auto& [id, object] : capture.objects)
        if (object.type == "VkImage" && object.alive && object.parent == ObjectId::None) images.push_back(id);
    std::ranges::stable_partition(
        images, [&](ObjectId id) { return (capture.info(id)["usage"].u32() & renderedUsage) != 0; });
    if (const ObjectId backbuffer = capture::backbufferOf(capture); backbuffer != ObjectId::None)
        images.insert(images.begin(), backbuffer);
    return images;
}

} // namespace vkstages::analysis
