#include "layer/replay/copies.hpp"

#include <algorithm>

namespace vkstages::layer {
namespace {

// A multiple of every texel's size, and of any device's alignment for storage buffers.
constexpr VkDeviceSize copyAlignment = 768;

} // namespace

Copies::Copies(const Capture& capture, std::span<const capture::ImagePart> parts, VkExtent2D picture)
    : capture_(capture) {
    for (const capture::ImagePart& part : parts) {
        Copy& copy = copies_.emplace_back(plan(part, picture));
        copy.offset = size_;
        size_ += (copy.size + copyAlignment - 1) / copyAlignment * copyAlignment;
    }
}

Copies::Copy Copies::plan(const capture::ImagePart& part, VkExtent2D picture) const {
    const auto refused = [&](const char* problem) {
        return Copy{.part = part, .contents = {.problem = problem}};
    };
    const Object* image = capture_.find(part.image);
    if (image == nullptr || !image->is("VkImage") || !image->alive)
        return refused("This image no longer exists.");
    if (image->stopped != capture::Stop::None) return refused("The call that makes this image was stopped.");
    const Value& info = image->info;
    if (part.mip >= info["mipLevels"].u32() || part.layer >= capture::layerCountOfMip(info, part.mip))
        return refused("The image has no such mip level or layer.");

    const auto format = info["format"].as<VkFormat>();
    Copy copy{.part = part, .aspect = capture::aspectsOf(format)};
    if (copy.aspect == (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT))
        copy.aspect = part.stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : VK_IMAGE_ASPECT_DEPTH_BIT;

    const VkExtent3D extent = capture::extentOfMip(info, part.mip);
    capture::Texels& texels = copy.contents.texels;
    texels = {capture::formatOfAspect(format, copy.aspect), extent.width, extent.height,
              info["samples"].u32()};
    if (texels.samples > 1) texels.format = formatOfSamples(texels.format);
    if (image->parent != ObjectId::None) {
        texels.width = std::min(texels.width, picture.width);
        texels.height = std::min(texels.height, picture.height);
    }
    const std::optional<capture::TexelFormat> texel = capture::texelFormatOf(texels.format);
    if (!texel) return refused("Compressed and planar formats cannot be shown.");
    copy.size = VkDeviceSize{texel->size} * texels.width * texels.height * texels.samples;
    if (texels.samples > 1 && copy.size > capture_.device.properties["limits"]["maxStorageBufferRange"].u64())
        return refused(
            "Its samples do not fit into one of this device's storage buffers. Make the picture smaller.");
    return copy;
}

std::set<ObjectId> Copies::images() const {
    std::set<ObjectId> images;
    for (const Copy& copy : copies_)
        if (copy.contents.problem.empty()) images.insert(copy.part.image);
    return images;
}

void Copies::refuse(std::size_t part, std::string problem) {
    if (copies_[part].contents.problem.empty()) copies_[part].contents = {.problem = std::move(problem)};
}

void Copies::record(Playback& playback, std::size_t part) {
    Copy& copy = copies_[part];
    if (!copy.contents.problem.empty()) return;
    const ObjectId image = copy.part.image;
    const capture::Texels& shape = copy.contents.texels;
    const Playback::Held held = playback.held(image);
    if (!held.known)
        return refuse(part, "The frame has not touched it yet, and what it held before cannot be read.");
    if ((held.usage & (shape.samples > 1 ? VK_IMAGE_USAGE_SAMPLED_BIT : VK_IMAGE_USAGE_TRANSFER_SRC_BIT)) ==
        0)
        return refuse(part, "This device offers no way to read it.");

    copy.contents.texels.premarked = held.premarked;
    const ReplayCache::Readback& readback = playback.cache().readback(size_);
    bytes_ = readback.bytes;
    const Value& info = capture_.info(image);
    if (shape.samples > 1) {
        playback.borrow(image, held, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, [&] {
            playback.cache().sampleReader().record(
                playback.commands(),
                {held.handle, info["format"].as<VkFormat>(), {copy.aspect, 0, 1, copy.part.layer, 1}}, shape,
                {readback.buffer, copy.offset, copy.size}, playback.scratch());
        });
        return;
    }
    const bool volume = info["imageType"].as<VkImageType>() == VK_IMAGE_TYPE_3D;
    const VkBufferImageCopy region{
        .bufferOffset = copy.offset,
        .imageSubresource = {copy.aspect, copy.part.mip, volume ? 0 : copy.part.layer, 1},
        .imageOffset = {0, 0, volume ? static_cast<std::int32_t>(copy.part.layer) : 0},
        .imageExtent = {shape.width, shape.height, 1}};
    playback.borrow(image, held, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, [&] {
        playback.device().next.vkCmdCopyImageToBuffer(playback.commands(), held.handle,
                                                      VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, readback.buffer,
                                                      1, &region);
    });
}

std::vector<capture::ImageContents> Copies::collect() && {
    std::vector<capture::ImageContents> all;
    for (Copy& copy : copies_) {
        if (copy.contents.problem.empty()) {
            const std::span<const std::byte> bytes = bytes_.subspan(copy.offset, copy.size);
            copy.contents.texels.bytes.assign(bytes.data(), bytes.data() + bytes.size());
        }
        all.push_back(std::move(copy.contents));
    }
    return all;
}

} // namespace vkstages::layer
