// A command in a few words.
#include "analysis/commands/dynamic_rendering.hpp"
#include "analysis/text/report.hpp"
#include "analysis/text/wording.hpp"
#include "analysis/trace/bound_state.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
using capture::Value;

namespace {

// By the start of the call's name; the first that fits.
constexpr std::pair<std::string_view, std::string_view> shortNames[] = {
    {"vkCmdDraw", "draw"},
    {"vkCmdBindPipeline", "bind pipeline"},
    {"vkCmdBindDescriptorSets", "bind sets"},
    {"vkCmdBindVertexBuffers", "bind vertices"},
    {"vkCmdBindIndexBuffer", "bind indices"},
    {"vkCmdPushConstants", "push"},
    {"vkCmdSetViewport", "viewport"},
    {"vkCmdSetScissor", "scissor"},
    {"vkCmdBeginRenderPass", "begin pass"},
    {"vkCmdEndRenderPass", "end pass"},
    {"vkCmdPipelineBarrier", "barrier"},
    {"vkCmdClear", "clear"},
    {"vkCmdCopy", "copy"},
    {"vkCmdBlitImage", "blit"},
    {"vkCmdResolveImage", "resolve"},
    {"vkCmdExecuteCommands", "execute"},
    {"vkAcquireNextImage", "acquire"},
    {"vkQueueSubmit", "submit"},
    {"vkQueuePresent", "present"},
    {"vkWaitForFences", "wait fence"},
    {"vkResetFences", "reset fence"},
    {"vkQueueWaitIdle", "queue idle"},
    {"vkDeviceWaitIdle", "device idle"},
    {"vkUpdateDescriptorSets", "update sets"},
    {"vkFlushMappedMemoryRanges", "flush"},
};

std::string namesIn(const capture::Capture& capture, const Value& value) {
    constexpr std::size_t most = 4;
    std::vector<std::string> names;
    capture::forEachObject(value, [&](ObjectId id) {
        std::string name = capture.nameOf(id);
        if (names.size() <= most && std::ranges::find(names, name) == names.end())
            names.push_back(std::move(name));
    });
    if (names.size() > most) names.back() = "...";
    return join(names, ", ");
}

std::string barrierSummary(const capture::Capture& capture, const std::vector<capture::Barrier>& barriers) {
    std::vector<std::string> parts;
    for (const capture::Barrier& barrier : barriers) {
        switch (barrier.kind) {
        case capture::Barrier::Kind::Execution: parts.emplace_back("execution only"); break;
        case capture::Barrier::Kind::Memory: parts.emplace_back("all memory"); break;
        case capture::Barrier::Kind::Buffer: parts.push_back(capture.nameOf(barrier.buffer)); break;
        case capture::Barrier::Kind::Image:
            parts.push_back(capture.nameOf(barrier.range.image));
            if (barrier.range.mipCount == 1 && capture.info(barrier.range.image)["mipLevels"].u32() > 1)
                parts.back() += fmt::format(" mip {}", barrier.range.baseMip);
            if (barrier.oldLayout != barrier.newLayout)
                parts.back() +=
                    fmt::format(": {} → {}", layoutName(barrier.oldLayout), layoutName(barrier.newLayout));
        }
    }
    return join(parts, "; ");
}

std::string submitSummary(const capture::Capture& capture, const Value& args) {
    std::vector<std::string> parts;
    const auto add = [&](std::string_view verb, const Value& value) {
        if (const std::string names = namesIn(capture, value); !names.empty())
            parts.push_back(std::string(verb) + names);
    };
    for (const Value& batch : args["pSubmits"].items())
        for (const capture::Field& field : batch.fields())
            add(field.name.starts_with("pWait")     ? "waits for "
                : field.name.starts_with("pSignal") ? "signals "
                                                    : "runs ",
                field.value);
    add("signals ", args["fence"]);
    return join(parts, "; ");
}

std::string drawSummary(const Value& args) {
    const bool indexed = !args["indexCount"].isNull();
    const std::uint32_t count = args[indexed ? "indexCount" : "vertexCount"].u32();
    const std::uint32_t instances = args["instanceCount"].u32();
    return fmt::format("{} {}{}", count,
                       indexed ? (count == 1 ? "index" : "indices") : (count == 1 ? "vertex" : "vertices"),
                       instances == 1 ? "" : ", " + counted(instances, "instance"));
}

} // namespace

std::string shortNameOf(const capture::Command& command) {
    std::string_view call = command.call;
    for (const auto& [start, name] : shortNames)
        if (call.starts_with(start)) return std::string(name);
    // Otherwise its own words: "vkCmdSetEvent2" is "set event".
    call.remove_prefix(call.starts_with("vkCmd") ? 5 : std::min<std::size_t>(2, call.size()));
    call = call.substr(0, call.find_last_of("abcdefghijklmnopqrstuvwxyz") + 1);
    std::string words;
    for (const char letter : call) {
        if (letter >= 'A' && letter <= 'Z' && !words.empty()) words += ' ';
        words += letter;
    }
    return lowerAscii(words);
}

std::string summaryOf(const capture::Capture& capture, const capture::Command& command) {
    const std::string_view call = command.call;
    const Value& args = call.ends_with('2') && command.args.fields().size() == 1
                            ? command.args.fields()[0].value
                            : command.args;
    if (call == "vkCmdDraw" || call == "vkCmdDrawIndexed") return drawSummary(args);
    if (call == "vkCmdDispatch")
        return fmt::format("{} × {} × {} groups", args["groupCountX"].u32(), args["groupCountY"].u32(),
                           args["groupCountZ"].u32());
    if (call == "vkCmdBindDescriptorSets") {
        std::vector<std::string> parts;
        for (const Value& set : args["pDescriptorSets"].items())
            parts.push_back(
                fmt::format("set {}: {}", args["firstSet"].u32() + parts.size(), capture.nameOf(set.id())));
        if (!args["pDynamicOffsets"].items().empty())
            parts.push_back("offsets " + toText(args["pDynamicOffsets"]));
        return join(parts, ", ");
    }
    if (call == "vkCmdPushConstants")
        return fmt::format("{} at offset {}", counted(args["size"].u32(), "byte"), args["offset"].u32());
    if (call == "vkCmdSetViewport")
        return fmt::format("{} × {}", toText(args["pViewports"][0]["width"]),
                           toText(args["pViewports"][0]["height"]));
    if (call == "vkCmdSetScissor") {
        const VkRect2D rect = rectOf(args["pScissors"][0]);
        return fmt::format("{} × {} at ({}, {})", rect.extent.width, rect.extent.height, rect.offset.x,
                           rect.offset.y);
    }
    if (const auto barriers = capture::barriersOf(capture.objects, command); !barriers.empty())
        return barrierSummary(capture, barriers);
    if (isSubmit(command)) return submitSummary(capture, args);
    if (isAcquire(command) || isPresent(command)) {
        const Value& present = args["pPresentInfo"];
        const Value& acquire = args["pAcquireInfo"].isNull() ? args : args["pAcquireInfo"];
        const bool presents = isPresent(command);
        const ObjectId image = capture::swapchainImage(
            capture.objects, (presents ? present["pSwapchains"][0] : acquire["swapchain"]).id(),
            (presents ? present["pImageIndices"][0] : args["pImageIndex"]).u32());
        const std::string semaphores =
            namesIn(capture, presents ? present["pWaitSemaphores"] : acquire["semaphore"]);
        return capture.nameOf(image) +
               (semaphores.empty() ? "" : (presents ? "; waits for " : "; signals ") + semaphores);
    }
    if (!args["pRegions"].isNull()) {
        const auto side = [&](const std::string& prefix) {
            const ObjectId image = args[prefix + "Image"].id();
            const std::string name =
                capture.nameOf(image != ObjectId::None ? image : args[prefix + "Buffer"].id());
            const Value& mip = args["pRegions"][0][prefix + "Subresource"]["mipLevel"];
            return !mip.isNull() && capture.info(image)["mipLevels"].u32() > 1
                       ? fmt::format("{} mip {}", name, mip.u32())
                       : name;
        };
        return side("src") + " → " + side("dst");
    }
    if (call == "vkUpdateDescriptorSets") return counted(args["pDescriptorWrites"].items().size(), "write");
    if (const Value& label = args["pLabelInfo"]; !label.isNull())
        return std::string(label["pLabelName"].text());
    return namesIn(capture, args);
}

} // namespace vkstages::analysis
