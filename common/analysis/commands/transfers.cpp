// The older calls have as arguments what their "2" forms have in a struct, so one template reads both.
#include "analysis/commands/transfers.hpp"

namespace vkstages::analysis {
namespace {

using capture::Objects;
using capture::Typed;
using Part = cmd::Transfer::Part;

std::array<std::int64_t, 3> cornerOf(Typed<VkOffset3D> offset) {
    return {offset.x(), offset.y(), offset.z()};
}

Box boxOf(Typed<VkOffset3D> offset, Typed<VkExtent3D> extent) {
    const std::array<std::int64_t, 3> low = cornerOf(offset);
    return {low, {low[0] + extent.width(), low[1] + extent.height(), low[2] + extent.depth()}};
}

// A blit's corners may be in either order, which mirrors it.
Box boxOf(capture::Items<Typed<VkOffset3D>> corners) {
    Box box{cornerOf(corners[0]), cornerOf(corners[1])};
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (box.low[axis] > box.high[axis]) std::swap(box.low[axis], box.high[axis]);
    return box;
}

Part bufferPart(ObjectId buffer, VkDeviceSize offset, std::optional<VkDeviceSize> size) {
    return {.object = buffer, .offset = offset, .size = size};
}

template <class Subresources>
Part imagePart(const Objects& objects, ObjectId image, VkImageLayout layout, Subresources subresources,
               Box box = {}) {
    return {.object = image,
            .range = capture::rangeOf(objects, image, subresources),
            .box = box,
            .layout = layout};
}

template <class Info>
cmd::Transfer betweenBuffers(Info info) {
    cmd::Transfer transfer;
    for (const auto region : info.pRegions()) {
        transfer.reads.push_back(bufferPart(info.srcBuffer(), region.srcOffset(), region.size()));
        transfer.writes.push_back(bufferPart(info.dstBuffer(), region.dstOffset(), region.size()));
    }
    return transfer;
}

template <class Info>
cmd::Transfer betweenImages(const Objects& objects, cmd::Transfer::Kind kind, Info info) {
    cmd::Transfer transfer{kind};
    for (const auto region : info.pRegions()) {
        Part& from = transfer.reads.emplace_back(
            imagePart(objects, info.srcImage(), info.srcImageLayout(), region.srcSubresource()));
        Part& to = transfer.writes.emplace_back(
            imagePart(objects, info.dstImage(), info.dstImageLayout(), region.dstSubresource()));
        if constexpr (requires { region.extent(); }) {
            from.box = boxOf(region.srcOffset(), region.extent());
            to.box = boxOf(region.dstOffset(), region.extent());
        } else {
            from.box = boxOf(region.srcOffsets());
            to.box = boxOf(region.dstOffsets());
        }
    }
    return transfer;
}

// The bytes behind a VkBufferImageCopy, where they are plain rows of colour texels with no gaps.
template <class Region>
std::optional<VkDeviceSize> packedSize(const Objects& objects, const capture::ImageRange& range,
                                       Region region) {
    const capture::schema::Format* format =
        capture::schema::findFormat(capture::infoAs<VkImageCreateInfo>(objects, range.image).format());
    const VkExtent3D extent = plain(region.imageExtent());
    if (format == nullptr || format->blocks || region.bufferRowLength() > extent.width ||
        region.bufferImageHeight() > extent.height || range.aspects != VK_IMAGE_ASPECT_COLOR_BIT)
        return std::nullopt;
    return VkDeviceSize{extent.width} * extent.height * extent.depth * range.layerCount * format->blockSize;
}

template <class Regions>
cmd::Transfer fromBuffer(const Objects& objects, ObjectId buffer, ObjectId image, VkImageLayout layout,
                         Regions regions) {
    cmd::Transfer transfer;
    for (const auto region : regions) {
        const Part& texels =
            transfer.writes.emplace_back(imagePart(objects, image, layout, region.imageSubresource(),
                                                   boxOf(region.imageOffset(), region.imageExtent())));
        transfer.reads.push_back(
            bufferPart(buffer, region.bufferOffset(), packedSize(objects, texels.range, region)));
    }
    return transfer;
}

template <class Info>
cmd::Transfer bufferToImage(const Objects& objects, Info info) {
    return fromBuffer(objects, info.srcBuffer(), info.dstImage(), info.dstImageLayout(), info.pRegions());
}

template <class Info>
cmd::Transfer imageToBuffer(const Objects& objects, Info info) {
    cmd::Transfer transfer =
        fromBuffer(objects, info.dstBuffer(), info.srcImage(), info.srcImageLayout(), info.pRegions());
    std::swap(transfer.reads, transfer.writes);
    return transfer;
}

// The image's side of a copy to or from the program's own memory.
template <class Regions>
std::vector<Part> hostParts(const Objects& objects, ObjectId image, VkImageLayout layout, Regions regions) {
    std::vector<Part> parts;
    for (const auto region : regions)
        parts.push_back(imagePart(objects, image, layout, region.imageSubresource(),
                                  boxOf(region.imageOffset(), region.imageExtent())));
    return parts;
}

template <class Arguments>
cmd::Transfer imageClear(const Objects& objects, Arguments clear) {
    cmd::Transfer transfer{cmd::Transfer::Kind::Clear};
    for (const auto range : clear.pRanges())
        transfer.writes.push_back(imagePart(objects, clear.image(), clear.imageLayout(), range));
    return transfer;
}

template <class Arguments>
cmd::Transfer intoBuffer(cmd::Transfer::Kind kind, Arguments call, VkDeviceSize size) {
    return {.kind = kind, .writes = {bufferPart(call.dstBuffer(), call.dstOffset(), size)}};
}

} // namespace

cmd::Any decodeTransfer(const Objects& objects, const capture::Command& command) {
    namespace args = capture::args;
    using enum capture::CallId;
    using enum cmd::Transfer::Kind;
    const capture::Value& all = command.args;
    switch (command.call) {
    case vkCmdCopyBuffer: return betweenBuffers(Typed<args::vkCmdCopyBuffer>(all));
    case vkCmdCopyBuffer2: return betweenBuffers(Typed<args::vkCmdCopyBuffer2>(all).pCopyBufferInfo());
    case vkCmdCopyImage: return betweenImages(objects, Copy, Typed<args::vkCmdCopyImage>(all));
    case vkCmdCopyImage2:
        return betweenImages(objects, Copy, Typed<args::vkCmdCopyImage2>(all).pCopyImageInfo());
    case vkCmdBlitImage: return betweenImages(objects, Blit, Typed<args::vkCmdBlitImage>(all));
    case vkCmdBlitImage2:
        return betweenImages(objects, Blit, Typed<args::vkCmdBlitImage2>(all).pBlitImageInfo());
    case vkCmdResolveImage: return betweenImages(objects, Resolve, Typed<args::vkCmdResolveImage>(all));
    case vkCmdResolveImage2:
        return betweenImages(objects, Resolve, Typed<args::vkCmdResolveImage2>(all).pResolveImageInfo());
    case vkCmdCopyBufferToImage: return bufferToImage(objects, Typed<args::vkCmdCopyBufferToImage>(all));
    case vkCmdCopyBufferToImage2:
        return bufferToImage(objects, Typed<args::vkCmdCopyBufferToImage2>(all).pCopyBufferToImageInfo());
    case vkCmdCopyImageToBuffer: return imageToBuffer(objects, Typed<args::vkCmdCopyImageToBuffer>(all));
    case vkCmdCopyImageToBuffer2:
        return imageToBuffer(objects, Typed<args::vkCmdCopyImageToBuffer2>(all).pCopyImageToBufferInfo());
    case vkCmdClearColorImage: return imageClear(objects, Typed<args::vkCmdClearColorImage>(all));
    case vkCmdClearDepthStencilImage:
        return imageClear(objects, Typed<args::vkCmdClearDepthStencilImage>(all));
    case vkCmdFillBuffer: {
        const Typed<args::vkCmdFillBuffer> fill(all);
        return intoBuffer(Fill, fill, fill.size());
    }
    case vkCmdUpdateBuffer: {
        const Typed<args::vkCmdUpdateBuffer> update(all);
        return intoBuffer(Update, update, update.dataSize());
    }
    case vkCmdCopyQueryPoolResults: {
        const Typed<args::vkCmdCopyQueryPoolResults> copy(all);
        return intoBuffer(Copy, copy, copy.queryCount() * copy.stride());
    }
#ifdef VK_EXT_host_image_copy
    case vkCopyMemoryToImageEXT: {
        const auto info = Typed<args::vkCopyMemoryToImageEXT>(all).pCopyMemoryToImageInfo();
        return cmd::Transfer{.kind = HostCopy,
                             .writes =
                                 hostParts(objects, info.dstImage(), info.dstImageLayout(), info.pRegions())};
    }
    case vkCopyImageToMemoryEXT: {
        const auto info = Typed<args::vkCopyImageToMemoryEXT>(all).pCopyImageToMemoryInfo();
        return cmd::Transfer{.kind = HostCopy,
                             .reads =
                                 hostParts(objects, info.srcImage(), info.srcImageLayout(), info.pRegions())};
    }
    case vkCopyImageToImageEXT:
        return betweenImages(objects, HostCopy,
                             Typed<args::vkCopyImageToImageEXT>(all).pCopyImageToImageInfo());
#endif
    default: return cmd::Unmodelled{};
    }
}

} // namespace vkstages::analysis
