// "Why is nothing drawn?"
#include "analysis/rules/rules.hpp"
#include "base/text.hpp"

#include <ranges>
#include <set>

namespace vkstages::analysis {
using capture::Value;
using Where = Loss::Where;

namespace {

// By Loss::Where.
constexpr std::string_view lossIds[] = {"nothing-no-vertices", "nothing-clipped", "nothing-culled",
                                        "nothing-scissored",   "nothing-covered", "nothing-failed-depth",
                                        "nothing-masked",      "off-screen"};

struct DrawFacts {
    const capture::Command& command;
    const BoundState& state;
    const Value& info; // the pipeline's
    const PipelineFacts& pipeline;
    const capture::DrawStatistics* counts;
    bool depthUntouched; // as the pass cleared it
};

std::optional<Loss> lostBeforeRasterising(const DrawFacts& draw) {
    const Value& args = draw.command.args;
    const Value& count = args[args["indexCount"].isNull() ? "vertexCount" : "indexCount"];
    const bool triangles =
        draw.info["pInputAssemblyState"]["topology"].u32() >= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST &&
        draw.info["pInputAssemblyState"]["topology"].u32() <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN &&
        !draw.pipeline.moreDynamicState;
    if (!count.isNull() && (count.u32() < (triangles ? 3 : 1) || args["instanceCount"].u32() == 0))
        return Loss{Where::NoVertices, false,
                    fmt::format("It asks for {} of {} vertices, which makes no primitive.",
                                counted(args["instanceCount"].u32(), "instance"), count.u32()),
                    "Check the counts: instanceCount is 1 for an ordinary draw."};
    if (draw.counts != nullptr && draw.counts->primitives == 0)
        return Loss{Where::NoVertices, true, "The device assembled no primitive from it.",
                    "Check the counts and the indices that it reads."};
    if (triangles && draw.info["pRasterizationState"]["cullMode"].u32() == VK_CULL_MODE_FRONT_AND_BACK)
        return Loss{Where::Culled, false, "Its cullMode is FRONT_AND_BACK, which throws every triangle away.",
                    "Cull only the back, or nothing."};
    return std::nullopt;
}

std::optional<Loss> lostToScissor(const DrawFacts& draw) {
    if (!draw.state.scissor || !draw.state.viewport || draw.info["pViewportState"]["scissorCount"].u32() != 1)
        return std::nullopt;
    const VkRect2D& scissor = *draw.state.scissor;
    const VkViewport& viewport = *draw.state.viewport;
    const auto misses = [](double start, double length, double otherStart, double otherLength) {
        return std::max(start, std::min(otherStart, otherStart + otherLength)) >=
               std::min(start + length, std::max(otherStart, otherStart + otherLength));
    };
    if (!misses(scissor.offset.x, scissor.extent.width, viewport.x, viewport.width) &&
        !misses(scissor.offset.y, scissor.extent.height, viewport.y, viewport.height))
        return std::nullopt;
    return Loss{Where::Scissored, false,
                fmt::format("Its scissor, {} × {} at ({}, {}), has no pixel in common with its viewport, {} "
                            "× {} at ({}, {}), and fragments "
                            "outside the scissor are thrown away.",
                            scissor.extent.width, scissor.extent.height, scissor.offset.x, scissor.offset.y,
                            viewport.width, viewport.height, viewport.x, viewport.y),
                fmt::format("Give both the size of the framebuffer{}.",
                            draw.state.scissorSetAt
                                ? fmt::format(": the scissor is set at command {}", *draw.state.scissorSetAt)
                                : "")};
}

// The depth that the pass cleared its depth attachment to, if it did.
std::optional<float> clearedDepth(const capture::Frame& frame, const BoundState& state) {
    for (const capture::RenderPass::Reference& reference : state.attachments()) {
        const Value& clear =
            frame.commands[state.passBegunAt].args["pRenderPassBegin"]["pClearValues"][reference.attachment];
        if (reference.role == capture::RenderPass::Role::DepthStencil && !clear.isNull() &&
            state.pass->pass.attachments[reference.attachment].description.loadOp ==
                VK_ATTACHMENT_LOAD_OP_CLEAR)
            return clear["depthStencil"]["depth"].as<float>();
    }
    return std::nullopt;
}

// Drivers differ: some count a primitive before culling it and some after, and fragments that fail an early
// test may not be counted. So each answer names only what the state and the counts together leave possible.
std::optional<Loss> lostInRasterising(const DrawFacts& draw, std::optional<float> cleared) {
    const auto compare = draw.info["pDepthStencilState"]["depthCompareOp"].as<VkCompareOp>();
    const std::string compareName = capture::nameOf("VkCompareOp", compare);
    const bool tests = draw.pipeline.testsDepth && !draw.pipeline.moreDynamicState;
    if (!draw.depthUntouched) cleared.reset();
    if (tests && (compare == VK_COMPARE_OP_NEVER || (compare == VK_COMPARE_OP_LESS && cleared == 0.0F) ||
                  (compare == VK_COMPARE_OP_GREATER && cleared == 1.0F)))
        return Loss{Where::FailedDepth, false,
                    fmt::format("No depth can pass {}{}.", compareName,
                                cleared ? fmt::format(" against the clear value {}", *cleared) : ""),
                    "Clear depth to 1 and compare with LESS, or clear to 0 and compare with GREATER."};
    if (draw.counts == nullptr || draw.counts->samplesPassed != 0 || draw.pipeline.moreDynamicState)
        return std::nullopt;

    const Value& raster = draw.info["pRasterizationState"];
    const bool culls = raster["cullMode"].u32() != VK_CULL_MODE_NONE;
    const bool shaded = draw.counts->fragmentInvocations.value_or(0) > 0;
    const bool passesAll =
        compare == VK_COMPARE_OP_ALWAYS ||
        ((compare == VK_COMPARE_OP_LESS || compare == VK_COMPARE_OP_LESS_OR_EQUAL) && cleared == 1.0F) ||
        ((compare == VK_COMPARE_OP_GREATER || compare == VK_COMPARE_OP_GREATER_OR_EQUAL) && cleared == 0.0F);
    const std::string windingCure =
        "Flipping Y reverses the winding, so change frontFace with it. To make sure, try cullMode NONE.";
    if (draw.counts->primitivesAfterClipping == 0)
        return Loss{Where::Clipped, true,
                    fmt::format("No primitive is left after clipping: all lie outside the view{}.",
                                culls ? ", unless this driver counts culled ones as clipped" : ""),
                    "Check the matrices and positions: x and y must lie from -w to w, and z from 0 to w. " +
                        (culls ? windingCure : "")};
    if ((tests && !passesAll) || draw.pipeline.testsStencil)
        return Loss{
            Where::FailedDepth, true,
            fmt::format("No sample passed: all fail the {}{}.",
                        draw.pipeline.testsStencil ? "depth or stencil test" : "depth test " + compareName,
                        culls && !shaded ? ", unless they were culled first" : ""),
            "It may simply be hidden. Otherwise check the compare operation and the clear value."};
    if (culls && !shaded)
        return Loss{Where::Culled, true,
                    fmt::format("{} made no fragment, with {} and {}: unless they have no area or lie "
                                "outside the view, all face the culled way.",
                                draw.counts->primitives
                                    ? "Its " + counted(*draw.counts->primitives, "primitive")
                                    : "It",
                                toText(raster["cullMode"]), toText(raster["frontFace"])),
                    windingCure};
    return Loss{Where::NoCoverage, true,
                shaded ? "Its fragment shader ran, but discarded every fragment, or the sample mask did."
                       : "Its primitives cover no sample: they have no area, fall between samples, or lie "
                         "outside the scissor or the view.",
                shaded ? "Check the conditions of `discard`, and alpha to coverage."
                       : "Check the positions that the vertex shader gives them."};
}

std::optional<Loss> lostToMasks(const DrawFacts& draw, const Step& step, const std::set<ObjectId>& coloured) {
    const bool discards = draw.info["pRasterizationState"]["rasterizerDiscardEnable"].as<bool>();
    const std::vector<bool>& writes = draw.pipeline.writesColour;
    if (draw.pipeline.moreDynamicState ||
        (!discards && (writes.empty() || std::ranges::count(writes, true) > 0)))
        return std::nullopt;
    for (const Access& access : step.accesses)
        if (access.write && access.kind == Access::Kind::Descriptor) return std::nullopt;
    if (discards)
        return Loss{Where::Masked, false, "Its rasterizerDiscardEnable throws every primitive away.",
                    "Set rasterizerDiscardEnable to VK_FALSE."};
    // Filling depth or stencil alone is a technique, where other draws then give the colour.
    if (draw.pipeline.writesDepth || draw.pipeline.writesStencil)
        for (const capture::RenderPass::Reference& reference : draw.state.attachments())
            if (coloured.contains(draw.state.pass->images[reference.attachment].image)) return std::nullopt;
    return Loss{Where::Masked, false,
                "Its colorWriteMask is 0, so no channel is written, whether blending is on or not.",
                "Set colorWriteMask to the R, G, B and A bits of VkColorComponentFlags."};
}

// The images and buffers whose contents can reach a present or the CPU. Empty where the frame presents
// nothing.
std::set<ObjectId> shownObjects(const Trace& trace) {
    std::set<ObjectId> shown;
    const auto carries = [](const Access& access) {
        return access.kind <= Access::Kind::Attachment || access.kind == Access::Kind::Resolve;
    };
    const auto isShown = [&](const Access& access) {
        // A transfer's or a shader's write may be there for the CPU to read back.
        return access.kind == Access::Kind::Present ||
               (access.write && carries(access) && (!access.isImage() || shown.contains(access.object)));
    };
    // Twice, for what the next frame reads.
    for (int round = 0; round < 2; ++round)
        for (const Step& step : std::views::reverse(trace.steps))
            if (std::ranges::any_of(step.accesses, isShown))
                for (const Access& access : step.accesses)
                    if (access.kind == Access::Kind::Present ||
                        (carries(access) && (!access.write || access.kind != Access::Kind::Resolve)))
                        shown.insert(access.object);
    return shown;
}

std::optional<Loss> lostOffScreen(const Evidence& evidence, const Step& step,
                                  const std::set<ObjectId>& shown) {
    const Access* target = nullptr;
    for (const Access& access : step.accesses) {
        if (access.write && shown.contains(access.object)) return std::nullopt;
        if (access.write && target == nullptr) target = &access;
    }
    if (target == nullptr || shown.empty()) return std::nullopt;
    return Loss{Where::OffScreen, false,
                fmt::format("It draws into {}, and nothing in this frame brings that to the presented image.",
                            evidence.name(target->object)),
                "To see it, copy, blit or resolve it to the backbuffer, or sample it in a later pass."};
}

// By its pipeline's own state, so wherever the camera looks and whatever the buffers hold.
bool canNeverDraw(const Draw& draw) {
    return draw.loss && !draw.loss->measured &&
           (draw.loss->where == Where::Masked || draw.loss->where == Where::Culled ||
            draw.loss->where == Where::FailedDepth);
}

// Then the presented picture cannot be the one that was meant.
bool noDrawCanShow(const Evidence& evidence) {
    const std::vector<capture::Command>& commands = evidence.trace.frame->commands;
    return std::ranges::all_of(
               evidence.frame.draws,
               [&](const Draw& draw) { return !isDraw(commands[draw.command]) || canNeverDraw(draw); }) &&
           std::ranges::any_of(commands, isPresent) && isAllModelled(evidence);
}

// One draw that leaves nothing is ordinary. A pipeline all of whose draws do is worth a finding.
void reportLosses(const Evidence& evidence) {
    std::set<ObjectId> working;
    std::set<const capture::PassInstance*> passesWithPixels;
    for (const Draw& draw : evidence.frame.draws)
        if (!draw.loss) {
            working.insert(draw.pipeline);
            passesWithPixels.insert(evidence.trace.steps[draw.command].pass.get());
        }
    for (const Draw& draw : evidence.frame.draws) {
        if (!working.insert(draw.pipeline).second) continue;
        const Step& step = evidence.trace.steps[draw.command];
        std::vector<ObjectId> objects{draw.pipeline};
        for (const capture::RenderPass::Reference& reference : step.pass->pass.subpasses[step.subpass])
            if (reference.role == capture::RenderPass::Role::Colour)
                objects.push_back(step.pass->images[reference.attachment].image);
        Finding* finding =
            evidence.findings.add(lossIds[static_cast<std::size_t>(draw.loss->where)], objects, draw.command);
        if (finding == nullptr) continue;
        if ((draw.loss->measured || draw.loss->where == Where::NoVertices) &&
            passesWithPixels.contains(step.pass.get()))
            finding->severity = capture::Severity::Note;
        if (noDrawCanShow(evidence)) finding->severity = capture::Severity::Error;
        finding->message = fmt::format("The draw with {} leaves no pixel on the screen. {}",
                                       evidence.name(draw.pipeline), draw.loss->sentence);
        finding->cure = trim(draw.loss->cure);
    }
}

} // namespace

void checkLosses(const Evidence& evidence) {
    const capture::Frame& frame = *evidence.trace.frame;
    const bool presents = std::ranges::any_of(frame.commands, isPresent);
    const std::set<ObjectId> shown =
        presents && isAllModelled(evidence) ? shownObjects(evidence.trace) : std::set<ObjectId>();
    // Counting samples is a purpose too.
    const bool queries = std::ranges::any_of(
        frame.commands, [](const capture::Command& command) { return command.call == "vkCmdBeginQuery"; });
    std::set<ObjectId> coloured;
    for (const Touch& touch : evidence.frame.dependencies.touches)
        if (touch.access.kind == Access::Kind::Attachment &&
            touch.access.range.aspects == VK_IMAGE_ASPECT_COLOR_BIT)
            coloured.insert(touch.access.object);

    std::set<const capture::PassInstance*> depthWritten;
    forEachDraw(evidence, [&](Draw& draw, const BoundState& state) {
        const Step& step = evidence.trace.steps[draw.command];
        const Value& info = evidence.capture.info(draw.pipeline);
        if (!isDraw(frame.commands[draw.command]) || state.attachments().empty() || info.isNull()) return;
        const DrawFacts facts{frame.commands[draw.command],
                              state,
                              info,
                              evidence.pipelines[draw.pipeline],
                              capture::statisticsOf(evidence.capture.statistics, draw.command),
                              !depthWritten.contains(step.pass.get())};
        std::optional<Loss> loss = lostBeforeRasterising(facts);
        if (!loss) loss = lostToScissor(facts);
        if (!loss && !queries) loss = lostToMasks(facts, step, coloured);
        if (!loss && !info["pRasterizationState"]["rasterizerDiscardEnable"].as<bool>())
            loss = lostInRasterising(facts, clearedDepth(frame, state));
        if (facts.pipeline.writesDepth && (!loss || loss->where == Where::Masked))
            depthWritten.insert(step.pass.get());
        draw.loss = loss ? std::move(loss) : lostOffScreen(evidence, step, shown);
    });
    reportLosses(evidence);
}

} // namespace vkstages::analysis
