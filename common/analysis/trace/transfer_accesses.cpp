// What copies, blits, resolves and clears read and write.
#include "analysis/trace/trace.hpp"
#include "capture/schema.hpp"

#include <algorithm>

namespace vkstages::analysis {
using capture::Value;

namespace {

struct TransferCall {
    std::string_view call; // without the 2 of its later form
    Stages stages;
    std::string_view reads;
    std::string_view writes;
};

constexpr Stages copyOrClear = VK_PIPELINE_STAGE_2_COPY_BIT | VK_PIPELINE_STAGE_2_CLEAR_BIT;
constexpr TransferCall transferCalls[] = {
    {"vkCmdCopyBuffer", VK_PIPELINE_STAGE_2_COPY_BIT, "copy source", "copy destination"},
    {"vkCmdCopyImage", VK_PIPELINE_STAGE_2_COPY_BIT, "copy source", "copy destination"},
    {"vkCmdCopyBufferToImage", VK_PIPELINE_STAGE_2_COPY_BIT, "copy source", "copy destination"},
    {"vkCmdCopyImageToBuffer", VK_PIPELINE_STAGE_2_COPY_BIT, "copy source", "copy destination"},
    {"vkCmdCopyQueryPoolResults", VK_PIPELINE_STAGE_2_COPY_BIT, "", "copy destination"},
    {"vkCmdBlitImage", VK_PIPELINE_STAGE_2_BLIT_BIT, "blit source", "blit destination"},
    {"vkCmdResolveImage", VK_PIPELINE_STAGE_2_RESOLVE_BIT, "resolve source", "resolve destination"},
    {"vkCmdClearColorImage", VK_PIPELINE_STAGE_2_CLEAR_BIT, "", "cleared"},
    {"vkCmdClearDepthStencilImage", VK_PIPELINE_STAGE_2_CLEAR_BIT, "", "cleared"},
    {"vkCmdFillBuffer", copyOrClear, "", "filled"},
    {"vkCmdUpdateBuffer", copyOrClear, "", "updated"},
};

// Families that touch no image or buffer, or whose accesses stand in the other tables.
constexpr std::string_view knownFamilies[] = {
    "vkCmdSet",         "vkCmdBindPipeline",    "vkCmdBindVertex",
    "vkCmdBindIndex",   "vkCmdPushConstants",   "vkCmdBeginRender",
    "vkCmdEndRender",   "vkCmdNextSubpass",     "vkCmdBeginQuery",
    "vkCmdEndQuery",    "vkCmdResetQuery",      "vkCmdWriteTimestamp",
    "vkCmdResetEvent",  "vkCmdWaitEvents",      "vkCmdPipelineBarrier",
    "vkCmdDispatch",    "vkCmdExecuteCommands", "vkCmdClearAttachments",
    "vkCmdDebugMarker",
};
constexpr std::string_view knownCalls[] = {
    "vkCmdBindDescriptorSets",
    "vkCmdDraw",
    "vkCmdDrawIndexed",
    "vkCmdDrawIndirect",
    "vkCmdDrawIndexedIndirect",
    "vkCmdDrawIndirectCount",
    "vkCmdDrawIndexedIndirectCount",
};

const TransferCall* findTransferCall(std::string_view call) {
    if (call.ends_with('2')) call.remove_suffix(1);
    const auto* found = std::ranges::find(transferCalls, call, &TransferCall::call);
    return found == std::end(transferCalls) ? nullptr : found;
}

std::array<std::int64_t, 3> cornerOf(const Value& offset) {
    return {offset["x"].as<std::int32_t>(), offset["y"].as<std::int32_t>(), offset["z"].as<std::int32_t>()};
}

Box boxOfRegion(const Value& region, const std::string& side) {
    Box box;
    if (const Value& corners = region[side + "Offsets"]; !corners.isNull()) {
        box = {cornerOf(corners[0]), cornerOf(corners[1])};
        for (std::size_t axis = 0; axis < 3; ++axis)
            if (box.low[axis] > box.high[axis]) std::swap(box.low[axis], box.high[axis]);
        return box;
    }
    const Value& extent = region[side == "image" ? "imageExtent" : "extent"];
    box.low = cornerOf(region[side + "Offset"]);
    box.high = {box.low[0] + extent["width"].u32(), box.low[1] + extent["height"].u32(),
                box.low[2] + extent["depth"].u32()};
    return box;
}

// The bytes behind a VkBufferImageCopy, where they are plain rows of colour texels with no gaps.
std::optional<VkDeviceSize> packedSize(const capture::Capture& capture, ObjectId image, const Value& region) {
    const capture::schema::Format* format =
        capture::schema::findFormat(capture.info(image)["format"].as<VkFormat>());
    const Value& extent = region["imageExtent"];
    if (format == nullptr || format->blocks || region["bufferRowLength"].u32() > extent["width"].u32() ||
        region["bufferImageHeight"].u32() > extent["height"].u32() ||
        region["imageSubresource"]["aspectMask"].u32() != VK_IMAGE_ASPECT_COLOR_BIT)
        return std::nullopt;
    return extent["width"].u64() * extent["height"].u64() * extent["depth"].u64() *
           capture::rangeOf(capture.objects, image, region["imageSubresource"]).layerCount *
           format->blockSize;
}

Access transferAccess(const TransferCall& call, bool write, ObjectId object) {
    // The usage bits for transfers are the same for images and buffers.
    return {.how = write ? call.writes : call.reads,
            .object = object,
            .stages = call.stages,
            .access = write ? VK_ACCESS_2_TRANSFER_WRITE_BIT : VK_ACCESS_2_TRANSFER_READ_BIT,
            .write = write,
            .usage = write ? VK_IMAGE_USAGE_TRANSFER_DST_BIT : VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
}

Access sideOfRegion(const capture::Capture& capture, const TransferCall& call, const Value& args,
                    const Value& region, bool write) {
    const std::string side = write ? "dst" : "src";
    const bool mixed = !region["imageSubresource"].isNull();
    if (const Value& image = args[side + "Image"]; !image.isNull()) {
        Access access = transferAccess(call, write, image.id());
        access.range =
            capture::rangeOf(capture.objects, image.id(), region[(mixed ? "image" : side) + "Subresource"]);
        access.box = boxOfRegion(region, mixed ? "image" : side);
        access.layout = args[side + "ImageLayout"].as<VkImageLayout>();
        return access;
    }
    Access access = transferAccess(call, write, args[side + "Buffer"].id());
    if (!mixed) return bufferAccess(capture, access, region[side + "Offset"].u64(), region["size"].u64());
    const std::optional<VkDeviceSize> size =
        packedSize(capture, args[write ? "srcImage" : "dstImage"].id(), region);
    access.possible = !size;
    return bufferAccess(capture, access, region["bufferOffset"].u64(), size.value_or(VK_WHOLE_SIZE));
}

} // namespace

void addTransferAccesses(const capture::Capture& capture, const capture::Command& command, Step& step) {
    const TransferCall* call = findTransferCall(command.call);
    if (call == nullptr || command.args.fields().empty()) return;
    const Value& args = command.call.ends_with('2') ? command.args.fields().front().value : command.args;

    for (const bool write : {false, true})
        for (const Value& region : args["pRegions"].items())
            step.accesses.push_back(sideOfRegion(capture, *call, args, region, write));
    for (const Value& range : args["pRanges"].items()) {
        Access& access = step.accesses.emplace_back(transferAccess(*call, true, args["image"].id()));
        access.range = capture::rangeOf(capture.objects, access.object, range);
        access.layout = args["imageLayout"].as<VkImageLayout>();
    }
    if (!args["dstOffset"].isNull()) {
        // Only one of the three is there.
        const VkDeviceSize size =
            args["size"].u64() + args["dataSize"].u64() + args["queryCount"].u64() * args["stride"].u64();
        step.accesses.push_back(bufferAccess(capture, transferAccess(*call, true, args["dstBuffer"].id()),
                                             args["dstOffset"].u64(), size));
    }
}

bool isModelled(const capture::Command& command) {
    const std::string_view call = command.call;
    if (!command.isRecorded()) return call != "vkQueueBindSparse";
    if (call == "vkCmdBeginRendering")
        return (command.args["pRenderingInfo"]["flags"].u32() &
                (VK_RENDERING_SUSPENDING_BIT | VK_RENDERING_RESUMING_BIT)) == 0;
    return std::ranges::find(knownCalls, call) != std::end(knownCalls) ||
           std::ranges::any_of(knownFamilies,
                               [&](std::string_view family) { return call.starts_with(family); }) ||
           findTransferCall(call) != nullptr || call.ends_with("DebugUtilsLabelEXT");
}

} // namespace vkstages::analysis
