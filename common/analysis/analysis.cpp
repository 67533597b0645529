#include "analysis/parts.hpp"
#include "analysis/rules/rules.hpp"
#include "analysis/trace/draws.hpp"

namespace vkstages::analysis {
namespace {

std::vector<Stages> commandStages(const Trace& trace, Pipelines& pipelines) {
    std::vector<Stages> all;
    for (const Step& step : trace.steps) {
        Stages& stages = all.emplace_back();
        for (const Access& access : step.accesses)
            stages |= access.stages & ~VK_PIPELINE_STAGE_2_HOST_BIT;
        if (!step.draw) continue;
        for (const auto& shader : pipelines[trace.draws[*step.draw].pipeline].shaders)
            stages |= stageOfShader(shader->stage);
    }
    return all;
}

// Of the last of the traces.
FrameAnalysis analyseFrame(const capture::Capture& capture, std::span<const Trace> traces,
                           Pipelines& pipelines) {
    const Trace& trace = traces.back();
    FrameAnalysis frame{layoutsOf(capture, trace), barrierListOf(capture, trace), trace.draws};
    frame.dependencies = dependenciesOf(capture, traces, frame.barriers);
    frame.stages = commandStages(trace, pipelines);
    return frame;
}

// No device has such an image, and following each of its subresources would never end.
bool isImpossibleImage(const capture::Object& object) {
    return object.info["mipLevels"].u32() > 32 || object.info["arrayLayers"].u32() > 1 << 14;
}

} // namespace

Analysis analyse(const capture::Capture& capture) {
    const auto impossible = [](const auto& entry) { return isImpossibleImage(entry.second); };
    if (std::ranges::any_of(capture.objects, impossible)) {
        capture::Capture rest = capture;
        std::erase_if(rest.objects, impossible);
        return analyse(rest);
    }

    Pipelines pipelines(capture);
    const std::vector<Trace> traces = traceAll(capture, pipelines);
    Analysis analysis{.frame = analyseFrame(capture, std::span(traces).subspan(1), pipelines),
                      .setup = analyseFrame(capture, std::span(traces).first(1), pipelines),
                      .pools = poolUses(capture)};
    addContents(capture, traces, analysis);
    analysis.blocks = boundBlocks(capture, analysis.frame.draws);
    analysis.uses = usesOf(capture, traces.front(), traces.back());
    addFindings(capture, traces.front(), traces.back(), pipelines, analysis);
    return analysis;
}

} // namespace vkstages::analysis
