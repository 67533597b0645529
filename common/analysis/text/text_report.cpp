#include "analysis/commands/pipeline_stages.hpp"
#include "analysis/text/findings_report.hpp"
#include "analysis/text/report.hpp"
#include "analysis/text/wording.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <set>

namespace vkstages::analysis {
using capture::Value;

namespace {

std::string objectFacts(const capture::Capture& capture, const capture::Object& object) {
    const Value& info = object.info;
    if (object.type == "VkImage")
        return fmt::format("{} × {}, {}, {}, {}", info["extent"]["width"].u32(),
                           info["extent"]["height"].u32(), toText(info["format"]),
                           counted(info["mipLevels"].u32(), "mip"), counted(info["samples"].u32(), "sample"));
    if (object.type == "VkBuffer") return byteSize(info["size"].u64()) + ", " + toText(info["usage"]);
    if (object.type == "VkImageView") return "of " + capture.nameOf(info["image"].id());
    if (object.type == "VkDeviceMemory")
        return fmt::format("{}, memory type {}{}", byteSize(info["allocationSize"].u64()),
                           info["memoryTypeIndex"].u32(), object.mapped ? ", mapped" : "");
    return {};
}

std::string objectLines(const capture::Capture& capture) {
    std::string text;
    for (const auto& [id, object] : capture.objects) {
        if (!object.alive) continue;
        const std::string line =
            fmt::format("{:<22} {:<28} {}", object.type, displayName(object), objectFacts(capture, object));
        text += fmt::format("  {}{}{}\n", trim(line), object.simulated ? " (simulated)" : "",
                            object.stopped != capture::Stop::None ? " (stopped)" : "");
    }
    return text;
}

std::string commandLines(const capture::Capture& capture, const capture::Frame& frame) {
    std::string text;
    for (std::size_t index = 0; index < frame.commands.size(); ++index) {
        const capture::Command& command = frame.commands[index];
        const std::string line = fmt::format("{:<26} {}", command.call, summaryOf(capture, command));
        text += fmt::format("  {:>3}  {}{}{}\n", index, trim(line), command.simulated ? " (simulated)" : "",
                            command.ran() ? "" : " (stopped)");
    }
    return text;
}

std::string layoutLines(const capture::Capture& capture, const Layouts& layouts) {
    std::string text;
    for (const Lane& lane : layouts.lanes) {
        text += "  " + rangeWords(capture, lane.range) + ": ";
        for (const LayoutSpan& span : lane.spans)
            text += span.change ? fmt::format(" → {} at {}", layoutName(span.layout),
                                              layouts.changes[*span.change].command)
                                : layoutName(span.discarded ? VK_IMAGE_LAYOUT_UNDEFINED : span.layout);
        text += '\n';
    }
    return text;
}

std::string barrierLines(const std::vector<BarrierEntry>& barriers) {
    std::string text;
    for (const BarrierEntry& entry : barriers) {
        const capture::Masks& masks = entry.masks;
        const bool second = masks.synchronization2;
        text += fmt::format("  {:>3}  {}: {}\n         src {}; {}\n         dst {}; {}\n", entry.command,
                            entry.title, entry.sentence, stageNames(masks.srcStages, second),
                            accessNames(masks.srcAccess, second), stageNames(masks.dstStages, second),
                            accessNames(masks.dstAccess, second));
    }
    return text;
}

std::string descriptorLines(const capture::Capture& capture, const Analysis& analysis) {
    std::string text;
    std::set<std::pair<std::uint32_t, ObjectId>> shown;
    for (const Draw& draw : analysis.frame.draws)
        for (const auto& set : draw.sets) {
            if (!shown.emplace(set->index, set->set).second) continue;
            text += fmt::format("  set {}: {}\n", set->index,
                                set->boundAt ? capture.nameOf(set->set) : "not bound");
            for (const BoundBinding& binding : set->bindings) {
                std::vector<std::string> names;
                for (const BoundDescriptor& bound : binding.descriptors) {
                    if (!bound.descriptor.written) names.emplace_back("not written");
                    for (const ObjectId id :
                         {bound.descriptor.buffer, bound.descriptor.view, bound.descriptor.sampler})
                        if (id != ObjectId::None) names.push_back(capture.nameOf(id));
                }
                text += fmt::format("    binding {}  {}  {} → {}\n", binding.binding,
                                    capture::nameOf("VkDescriptorType", binding.type), binding.shaderName,
                                    names.empty() ? "nothing" : join(names, ", "));
            }
        }
    for (const PoolUse& pool : analysis.pools) {
        text +=
            fmt::format("  {}: {} of {}", capture.nameOf(pool.pool), pool.sets, counted(pool.maxSets, "set"));
        for (const PoolUse::Size& size : pool.sizes)
            text += fmt::format(", {} of {} {}", size.used, size.capacity,
                                capture::nameOf("VkDescriptorType", size.type));
        text += '\n';
    }
    return text;
}

std::string memberLines(const std::vector<alignment::Member>& members) {
    std::string text;
    for (const alignment::Member& member : members) {
        const std::string host = member.host ? fmt::format("C++ {:<4}", member.host->offset) : "";
        const std::string line =
            fmt::format("{:<28} {} {} {}", member.type + " " + member.path, host, member.ok ? "" : "MISMATCH",
                        member.members.empty() ? member.value.text : "");
        text += fmt::format("    {:>4}  {}\n{}", member.offset, trim(line), memberLines(member.members));
    }
    return text;
}

std::string blockLines(const capture::Capture& capture, const std::vector<BoundBlock>& blocks) {
    std::string text;
    for (const BoundBlock& block : blocks) {
        const alignment::Comparison& comparison = block.comparison;
        text += fmt::format("  {} ({}, {}){}\n{}", comparison.block.type.name,
                            alignment::placeOf(comparison.block), alignment::nameOf(comparison.packing),
                            block.buffer == ObjectId::None
                                ? ""
                                : fmt::format(" in {} at {}", capture.nameOf(block.buffer), block.offset),
                            memberLines(comparison.members));
    }
    return text;
}

std::string findingLines(const capture::Capture& capture, const std::vector<Finding>& findings) {
    std::string text;
    for (const Finding& finding : findings) {
        const std::string indent(finding.cause ? 6 : 2, ' ');
        text += fmt::format("{}{}{}: {} [{}]", indent, finding.cause ? "and so, " : "",
                            nameOf(finding.severity), finding.title, finding.id);
        if (finding.command)
            text += fmt::format(" at {}command {}", finding.inSetup ? "set-up " : "", *finding.command);
        text += '\n';
        for (const std::string* part : {&finding.message, &finding.cure, &finding.code})
            for (const std::string_view line : split(*part, '\n'))
                if (!line.empty())
                    text += fmt::format("{}{}{}\n", indent, part == &finding.code ? "      " : "  ", line);
    }
    if (findings.empty()) text = "  none\n";
    return capture.validated ? text : text + "  The validation layer was off.\n";
}

} // namespace

std::string findingsReport(const capture::Capture& capture, const Analysis& analysis) {
    return "Findings\n" + findingLines(capture, analysis.findings);
}

std::string textReport(const capture::Capture& capture, const Analysis& analysis) {
    std::string text;
    const auto section = [&](std::string_view title, const std::string& lines) {
        if (!lines.empty()) text += fmt::format("{}{}\n{}", text.empty() ? "" : "\n", title, lines);
    };
    section("Objects", objectLines(capture));
    section("Set-up", commandLines(capture, capture.setup));
    section("Commands", commandLines(capture, capture.frame));
    section("Layouts", layoutLines(capture, analysis.frame.layouts));
    section("Barriers", barrierLines(analysis.frame.barriers));
    section("Descriptors", descriptorLines(capture, analysis));
    section("Blocks", blockLines(capture, analysis.blocks));
    section("Findings", findingLines(capture, analysis.findings));
    return text;
}

} // namespace vkstages::analysis
