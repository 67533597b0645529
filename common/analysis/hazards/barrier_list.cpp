#include "analysis/parts.hpp"
#include "analysis/text/wording.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
using capture::Barrier;
using capture::Masks;
using capture::RenderPass;

namespace {

// Who is on each side of a dependency, as a pattern for the stages' words.
struct Sides {
    std::string before = "earlier {}";
    std::string after = "later {}";
};

std::string withWords(const std::string& pattern, const std::string& words) {
    const std::size_t at = pattern.find("{}");
    return pattern.substr(0, at) + words + pattern.substr(at + 2);
}

// Without its full stop. `what` is the memory that it covers; empty for all of it.
std::string waitClause(const Masks& masks, const Sides& sides, const std::string& what) {
    const bool allBefore = (masks.srcStages & VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT) != 0;
    const bool allAfter = (masks.dstStages & VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT) != 0;
    const std::string before = allBefore ? "commands" : stageWords(masks.srcStages);
    const std::string after = allAfter ? "commands" : stageWords(masks.dstStages);
    if (before.empty()) return "this waits for no earlier work";

    const bool flushes = writesIn(expandAccess(masks.srcAccess) & accessOfStages(masks.srcStages)) != 0;
    const bool shows = (expandAccess(masks.dstAccess) & accessOfStages(masks.dstStages)) != 0;
    const std::string written = what.empty() ? "what those wrote" : "what those wrote to " + what;
    if (after.empty())
        return fmt::format("this waits for {}{}, but holds back no later command",
                           withWords(sides.before, before),
                           flushes ? " and makes " + written + " available" : "");
    return fmt::format("{} wait until {} have finished{}", withWords(sides.after, after),
                       withWords(sides.before, before),
                       !flushes ? ""
                       : shows  ? ", and then see " + written
                                : ", and " + written + " is made available");
}

std::string barrierSentence(const capture::Capture& capture, const Barrier& barrier) {
    const std::string what = barrier.kind == Barrier::Kind::Image    ? rangeWords(capture, barrier.range)
                             : barrier.kind == Barrier::Kind::Buffer ? quoted(capture, barrier.buffer)
                                                                     : "";
    Sides sides;
    if (!barrier.events.empty())
        sides.before = "the {} from before " + quoted(capture, barrier.events.front()) + " was set";
    std::string sentence = waitClause(barrier.masks, sides, what);
    if (barrier.oldLayout != barrier.newLayout) {
        const std::string change = fmt::format(
            "{} changes from {} to {}{}", what, layoutName(barrier.oldLayout), layoutName(barrier.newLayout),
            barrier.oldLayout == VK_IMAGE_LAYOUT_UNDEFINED ? ", and may lose its old contents" : "");
        const std::string after = stageWords(barrier.masks.dstStages);
        if (sentence.ends_with("no earlier work"))
            sentence = fmt::format("without waiting for any earlier work, {}{}", change,
                                   after.empty() ? "" : ", before later " + after + " start");
        else
            sentence += (sentence.starts_with("this") ? "; then " : "; in between, ") + change;
    }
    if (barrier.srcQueueFamily != barrier.dstQueueFamily)
        sentence += fmt::format("; {} passes from queue family {} to {}", what, barrier.srcQueueFamily,
                                barrier.dstQueueFamily);
    return capitalised(sentence) + ".";
}

std::string dependencySentence(const RenderPass::Dependency& dependency, bool implicit) {
    const bool into = dependency.srcSubpass == VK_SUBPASS_EXTERNAL;
    const bool outOf = dependency.dstSubpass == VK_SUBPASS_EXTERNAL;
    if (implicit)
        return into ? fmt::format("Vulkan adds this one: subpass {} waits for its attachments' layout "
                                  "changes, but those "
                                  "wait for no earlier work.",
                                  dependency.dstSubpass)
                    : fmt::format(
                          "Vulkan adds this one: the change to each finalLayout waits until subpass {} has "
                          "finished, but no later command waits for it.",
                          dependency.srcSubpass);
    const Sides sides{into ? "the {} from before the pass"
                           : "the {} of " + subpassName(dependency.srcSubpass),
                      outOf ? "the {} after the pass" : "the {} of " + subpassName(dependency.dstSubpass)};
    const std::string clause = waitClause(dependency.masks, sides, "");
    if (dependency.srcSubpass == dependency.dstSubpass)
        return "This allows a barrier inside the subpass, by which " + clause + ".";
    const bool byRegion = (dependency.flags & VK_DEPENDENCY_BY_REGION_BIT) != 0;
    return capitalised(clause) + (byRegion ? ", each part of the picture on its own." : ".");
}

void addPassDependencies(const Step& step, capture::PassStep passStep, std::size_t command,
                         std::vector<BarrierEntry>& entries) {
    const RenderPass& pass = step.pass->pass;
    const std::uint32_t reached = passStep == capture::PassStep::End ? VK_SUBPASS_EXTERNAL : step.subpass;
    const std::vector<RenderPass::Dependency> dependencies = allDependencies(pass);
    for (std::size_t index = 0; index < dependencies.size(); ++index) {
        const RenderPass::Dependency& dependency = dependencies[index];
        if (dependency.dstSubpass != reached) continue;
        const bool implicit = index >= pass.dependencies.size();
        entries.push_back(
            {.kind =
                 implicit ? BarrierEntry::Kind::ImplicitDependency : BarrierEntry::Kind::SubpassDependency,
             .command = command,
             .title = subpassName(dependency.srcSubpass) + " → " + subpassName(dependency.dstSubpass),
             .object = step.pass->renderPass,
             .masks = dependency.masks,
             .flags = dependency.flags,
             .dependencyIndex = implicit ? std::nullopt : std::optional(index),
             .sentence = dependencySentence(dependency, implicit),
             .srcSubpass = dependency.srcSubpass,
             .dstSubpass = dependency.dstSubpass});
    }
}

} // namespace

std::vector<RenderPass::Dependency> allDependencies(const RenderPass& pass) {
    constexpr Accesses writes =
        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    constexpr Accesses reads = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_READ_BIT |
                               VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
    std::vector<RenderPass::Dependency> all = pass.dependencies;
    const auto imply = [&](std::uint32_t src, std::uint32_t dst, const Masks& masks) {
        if (std::ranges::none_of(
                all, [&](const auto& other) { return other.srcSubpass == src && other.dstSubpass == dst; }))
            all.push_back({src, dst, masks});
    };
    // Each exists only where there is a layout transition for it to order.
    for (std::uint32_t subpass = 0; subpass < pass.subpasses.size(); ++subpass)
        for (const RenderPass::Reference& reference : pass.subpasses[subpass]) {
            const RenderPass::Attachment& attachment = pass.attachments[reference.attachment];
            if (attachment.firstSubpass == subpass &&
                attachment.description.initialLayout != reference.layout)
                imply(VK_SUBPASS_EXTERNAL, subpass,
                      {VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                       reads | writes});
            if (attachment.lastSubpass == subpass && attachment.description.finalLayout != reference.layout)
                imply(subpass, VK_SUBPASS_EXTERNAL,
                      {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, writes, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0});
        }
    return all;
}

std::vector<BarrierEntry> barrierListOf(const capture::Capture& capture, const Trace& trace) {
    constexpr std::string_view titles[] = {"execution barrier", "memory barrier", "buffer barrier",
                                           "image barrier"};
    std::vector<BarrierEntry> entries;
    for (std::size_t index = 0; index < trace.steps.size(); ++index) {
        const capture::Command& command = trace.frame->commands[index];
        const capture::PassStep passStep = capture::passStepOf(command);
        if (passStep != capture::PassStep::None && trace.steps[index].pass)
            addPassDependencies(trace.steps[index], passStep, index, entries);
        for (const Barrier& barrier : capture::barriersOf(capture.objects, command))
            entries.push_back(
                {.command = index,
                 .title = (barrier.events.empty() ? "" : "event wait, ") +
                          std::string(titles[static_cast<std::size_t>(barrier.kind)]),
                 .object = barrier.kind == Barrier::Kind::Image ? barrier.range.image : barrier.buffer,
                 .masks = barrier.masks,
                 .flags = barrier.flags,
                 .barrier = barrier,
                 .sentence = barrierSentence(capture, barrier)});
    }
    return entries;
}

} // namespace vkstages::analysis
