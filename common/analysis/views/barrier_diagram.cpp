#include "analysis/views/barrier_diagram.hpp"

#include <algorithm>

namespace vkstages::analysis {

namespace {

// Commands from `first` to `last`, both included. A pass's own commands belong to the subpass on either side.
struct Extent {
    std::size_t first = 0;
    std::size_t last = 0;
};

// The begin, each next subpass and the end of the pass around a command. Empty outside a pass.
std::vector<std::size_t> passStepsAround(const Trace& trace, std::size_t command) {
    std::vector<std::size_t> steps;
    for (std::size_t index = 0; index < trace.steps.size(); ++index) {
        const Step& step = trace.steps[index];
        if (step.is<cmd::BeginPass>()) steps.clear();
        if (step.is<cmd::BeginPass, cmd::NextSubpass, cmd::EndPass>()) steps.push_back(index);
        if (step.is<cmd::EndPass>() && index >= command) break;
    }
    return steps.size() < 2 || steps.front() > command || steps.back() < command ? std::vector<std::size_t>()
                                                                                 : steps;
}

Extent subpassExtent(const std::vector<std::size_t>& steps, std::size_t subpass) {
    subpass = std::min(subpass, steps.size() - 2);
    return {steps[subpass], steps[subpass + 1]};
}

std::size_t lastSetOf(const Trace& trace, const BarrierEntry& entry) {
    const std::vector<ObjectId>& events = entry.barrier->events;
    for (std::size_t index = entry.command; index-- > 0;)
        if (const auto* set = trace.steps[index].as<cmd::SetEvent>();
            set != nullptr && std::ranges::count(events, set->event) != 0)
            return index;
    return 0;
}

// Those in which the command does work.
Stages stagesOf(const Infos& infos, const Trace& trace, const Step& step) {
    Stages stages = 0;
    for (const Access& access : step.accesses)
        stages |= access.stages & ~VK_PIPELINE_STAGE_2_HOST_BIT;
    if (step.draw)
        for (const auto& shader : infos.pipelines[trace.draws[*step.draw].pipeline].shaders)
            stages |= stageOfShader(shader->stage);
    return stages;
}

} // namespace

BarrierDiagram diagramOf(const Infos& infos, const capture::Frame& frame, const FrameAnalysis& analysed,
                         std::size_t barrier) {
    if (barrier >= analysed.barriers.size() || analysed.steps.size() != frame.commands.size()) return {};
    const BarrierEntry& entry = analysed.barriers[barrier];
    const capture::Masks& masks = entry.masks;
    // An empty mask still takes part in chains, but waits for nothing and holds nothing back.
    BarrierDiagram diagram{{classicStages(expandStages(masks.srcStages)),
                            classicStages(withEarlierStages(masks.srcStages)),
                            {},
                            true},
                           {classicStages(expandStages(masks.dstStages)),
                            classicStages(withLaterStages(masks.dstStages)),
                            {},
                            true}};

    Extent before{0, entry.command};
    Extent after{entry.command, frame.commands.size() - 1};
    const std::vector<std::size_t> steps = passStepsAround(analysed, entry.command);
    const auto limit = [&](Extent& extent, BarrierDiagram::Side& side, std::size_t subpass) {
        extent = subpassExtent(steps, subpass);
        side.otherFrames = false;
    };
    if (entry.barrier && !entry.barrier->events.empty()) {
        before.last = lastSetOf(analysed, entry);
    } else if (entry.barrier && !steps.empty()) {
        const auto subpass =
            static_cast<std::size_t>(std::ranges::upper_bound(steps, entry.command) - steps.begin()) - 1;
        limit(before, diagram.waitsFor, subpass);
        limit(after, diagram.holdsBack, subpass);
        before.last = after.first = entry.command;
    } else if (!steps.empty()) {
        before.last = std::max<std::size_t>(steps.front(), 1) - 1;
        after.first = steps.back() + 1;
        if (entry.srcSubpass != VK_SUBPASS_EXTERNAL) limit(before, diagram.waitsFor, entry.srcSubpass);
        if (entry.dstSubpass != VK_SUBPASS_EXTERNAL) limit(after, diagram.holdsBack, entry.dstSubpass);
    }

    for (const auto& [extent, side] : {std::pair{before, &diagram.waitsFor}, {after, &diagram.holdsBack}})
        for (std::size_t index = extent.first; index <= extent.last; ++index)
            if ((classicStages(stagesOf(infos, analysed, analysed.steps[index])) & side->covered) != 0 &&
                frame.commands[index].queue == frame.commands[entry.command].queue)
                side->commands.push_back(index);

    const std::vector<Pair>& pairs = analysed.dependencies.pairs;
    for (std::size_t index = 0; index < pairs.size(); ++index)
        if (pairs[index].ordered() && std::ranges::any_of(pairs[index].chain, [&](const Link& link) {
                return link.frame == 0 && link.barrier == barrier;
            }))
            diagram.pairs.push_back(index);
    return diagram;
}

} // namespace vkstages::analysis
