#include "analysis/text/barrier_words.hpp"

#include "analysis/text/wording.hpp"

#include <fmt/format.h>

namespace vkstages::analysis {

using capture::Barrier;
using capture::Masks;
using capture::Transition;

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

// These two are empty where the mask names no work.
std::string workAwaited(const Masks& masks) {
    return (masks.srcStages & VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT) != 0 ? "commands"
                                                                           : stageWords(masks.srcStages);
}

std::string workHeldBack(const Masks& masks) {
    return (masks.dstStages & VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT) != 0 ? "commands"
                                                                        : stageWords(masks.dstStages);
}

// Without its full stop. `what` is the memory that it covers; empty for all of it.
std::string waitClause(const Masks& masks, const Sides& sides, const std::string& what) {
    const std::string before = workAwaited(masks);
    const std::string after = workHeldBack(masks);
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
        if (workAwaited(barrier.masks).empty())
            sentence = fmt::format("without waiting for any earlier work, {}{}", change,
                                   after.empty() ? "" : ", before later " + after + " start");
        else
            sentence += (workHeldBack(barrier.masks).empty() ? "; then " : "; in between, ") + change;
    }
    if (barrier.srcQueueFamily != barrier.dstQueueFamily)
        sentence += fmt::format("; {} passes from queue family {} to {}", what, barrier.srcQueueFamily,
                                barrier.dstQueueFamily);
    return capitalised(sentence) + ".";
}

std::string dependencySentence(const BarrierEntry& dependency) {
    const bool into = dependency.srcSubpass == VK_SUBPASS_EXTERNAL;
    const bool outOf = dependency.dstSubpass == VK_SUBPASS_EXTERNAL;
    if (dependency.kind == BarrierEntry::Kind::ImplicitDependency)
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

} // namespace

void addWords(const capture::Capture& capture, BarrierEntry& entry) {
    constexpr std::string_view titles[] = {"execution barrier", "memory barrier", "buffer barrier",
                                           "image barrier"};
    if (entry.barrier) {
        entry.title = (entry.barrier->events.empty() ? "" : "event wait, ") +
                      std::string(titles[static_cast<std::size_t>(entry.barrier->kind)]);
        entry.sentence = barrierSentence(capture, *entry.barrier);
    } else {
        entry.title = subpassName(entry.srcSubpass) + " → " + subpassName(entry.dstSubpass);
        entry.sentence = dependencySentence(entry);
    }
}

std::string transitionSentence(const capture::Capture& capture, const Step& step,
                               const Transition& transition) {
    const std::string change = fmt::format("moves {} from {} to {}", rangeWords(capture, transition.range),
                                           layoutName(transition.from), layoutName(transition.to));
    const std::string pass =
        step.pass ? "Render pass " + quoted(capture, step.pass->renderPass) : "The render pass";
    const std::string_view loss =
        transition.from == VK_IMAGE_LAYOUT_UNDEFINED ? ", and its old contents are thrown away" : "";
    switch (transition.cause) {
    case Transition::Cause::Barrier: return fmt::format("A barrier {}{}.", change, loss);
    case Transition::Cause::Host: return fmt::format("The CPU {}{}.", change, loss);
    case Transition::Cause::FinalLayout:
        return fmt::format("{} {}, its finalLayout, as it ends.", pass, change);
    case Transition::Cause::InitialLayout:
    case Transition::Cause::Subpass: break;
    }
    return fmt::format("{} {}, the layout that subpass {} asks for{}.", pass, change, step.subpass, loss);
}

} // namespace vkstages::analysis
