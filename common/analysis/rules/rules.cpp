#include "analysis/rules/rules.hpp"

#include "analysis/parts.hpp"
#include "capture/signal_order.hpp"

namespace vkstages::analysis {

void forEachDraw(const Evidence& evidence, const std::function<void(Draw&, const BoundState&)>& visit) {
    StateTracker tracker(evidence.capture);
    std::size_t applied = 0;
    for (Draw& draw : evidence.frame.draws) {
        for (; applied <= draw.command; ++applied)
            tracker.apply(evidence.trace.frame->commands[applied], applied);
        visit(draw, tracker.state());
    }
}

bool isAllModelled(const Evidence& evidence) {
    return std::ranges::all_of(evidence.trace.frame->commands, isModelled);
}

void noteUnmodelled(const Evidence& evidence) {
    const std::vector<capture::Command>& commands = evidence.trace.frame->commands;
    for (std::size_t index = 0; index < commands.size(); ++index) {
        if (isModelled(commands[index])) continue;
        if (Finding* finding = evidence.findings.add("not-modelled", {}, index, commands[index].call))
            finding->message = fmt::format(
                "This use of {} is not modelled. What it reads, writes or orders is missing from the "
                "dependencies, and no finding is made that would rest on it.",
                commands[index].call);
    }
    if (evidence.frame.dependencies.complete) return;
    if (Finding* finding = evidence.findings.add("not-modelled", {}))
        finding->message = "Some of the synchronisation is not modelled (suspended rendering, sparse "
                           "binding, a wait for any of several fences or semaphores, or very many unordered "
                           "pairs), so the list of hazards may be wrong or incomplete.";
}

void addFindings(const capture::Capture& capture, const Trace& setup, const Trace& frame,
                 Pipelines& pipelines, Analysis& analysis) {
    FindingList list;
    const Evidence ofSetup{capture, setup, analysis.setup, pipelines, list};
    const Evidence ofFrame{capture, frame, analysis.frame, pipelines, list};
    const ObjectId late = capture::signalledAfterItsWait(capture);
    for (const Evidence* evidence : {&ofSetup, &ofFrame}) {
        list.setInSetup(evidence == &ofSetup);
        for (const auto check : {checkUsage, checkOffsets, checkBindings, checkBarrierMasks})
            check(*evidence);
        if (late == ObjectId::None)
            for (const auto check : {checkHazards, checkLayouts, checkContents})
                check(*evidence);
        for (const auto check : {checkTextures, checkFlushes, noteUnmodelled})
            check(*evidence);
    }
    if (late != ObjectId::None) {
        if (Finding* finding = list.add("not-modelled", {late}))
            finding->message =
                fmt::format("A submit waits for a value of {} that a later call signals, so the work does "
                            "not run in the order in which it is listed. That is not modelled: hazards, "
                            "layouts and undefined contents are not checked.",
                            ofFrame.name(late));
        analysis.setup.dependencies.complete = analysis.frame.dependencies.complete = false;
    }
    for (const auto check :
         {checkPipelines, checkDepthUse, checkResolves, checkPresentSemaphores, checkLosses})
        check(ofFrame);
    checkPools(ofFrame, analysis.pools);
    checkBlocks(ofFrame, analysis.blocks);

    analysis.findings = std::move(list.all());
    for (Finding& finding : validationFindings(capture))
        analysis.findings.push_back(std::move(finding));
    const std::vector<std::size_t> places = foldFindings(capture, analysis.findings);
    for (FrameAnalysis* analysed : {&analysis.setup, &analysis.frame})
        for (Pair& pair : analysed->dependencies.pairs)
            if (pair.finding) pair.finding = places[*pair.finding];
}

} // namespace vkstages::analysis
