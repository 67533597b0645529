// What a draw needs bound.
#include "analysis/commands/shader_fit.hpp"
#include "analysis/rules/rule.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
namespace {

void checkPipelineBound(const Evidence& evidence, Report& report) {
    if (!evidence.frame.allModelled) return;
    for (const Draw& draw : evidence.frame.draws)
        if (Finding* finding = draw.pipeline == ObjectId::None ? report.add({}, draw.command) : nullptr) {
            finding->message =
                fmt::format("{} is recorded with no pipeline bound, so there are no shaders to run.",
                            evidence.commands[draw.command].name());
            finding->cure = "Call vkCmdBindPipeline before it, in the same command buffer.";
        }
}

void checkStateOf(const Evidence& evidence, Report& report, const Draw& draw, const BoundState& state) {
    const auto lacks = [&](std::string_view what, std::string_view call) {
        if (Finding* finding = report.add({draw.pipeline}, draw.command, call)) {
            finding->message = fmt::format("{} runs with no {}. A command buffer starts with no state, so "
                                           "what it would use is undefined.",
                                           evidence.name(draw.pipeline), what);
            finding->cure = fmt::format("Call {} before it, in the same command buffer.", call);
        }
    };
    const Pipeline& pipeline = evidence.infos.pipelines[draw.pipeline];
    for (const auto& shader : pipeline.shaders)
        for (const shader::Block& block : shader->blocks)
            if (block.kind == shader::BlockKind::PushConstant && block.used && state.pushed.empty())
                lacks("push constants", "vkCmdPushConstants");

    const auto* command = evidence.frame.steps[draw.command].as<cmd::Draw>();
    if (command == nullptr) return;
    const bool rasterises = pipeline.hasViewportState && !state.drawState.discards();
    if (rasterises && !state.viewport) lacks("viewport", "vkCmdSetViewport");
    if (rasterises && !state.scissor) lacks("scissor", "vkCmdSetScissor");
    if (command->indexed && state.indexBuffer.buffer == ObjectId::None)
        lacks("index buffer", "vkCmdBindIndexBuffer");
    const shader::Reflection* vertex = findShader(pipeline.shaders, VK_SHADER_STAGE_VERTEX_BIT);
    if (vertex == nullptr) return;
    for (const Pipeline::Attribute& attribute : pipeline.attributes)
        if (!state.vertexBuffers.contains(attribute.binding) &&
            std::ranges::count(vertex->inputs, attribute.location, &shader::Variable::location) != 0)
            lacks(fmt::format("vertex buffer at binding {}", attribute.binding), "vkCmdBindVertexBuffers");
}

void checkState(const Evidence& evidence, Report& report) {
    forEachDraw(evidence.infos, evidence.frame, [&](const Draw& draw, const BoundState& state) {
        if (draw.pipeline != ObjectId::None && !draw.inDoubt) checkStateOf(evidence, report, draw, state);
    });
}

// A resource that one of a draw's shaders reads, and the set that is to back it.
struct ResourceUse {
    const Draw& draw;
    VkShaderStageFlags stage;
    const shader::Resource& resource;
    const BoundSet* set; // null where the pipeline layout does not provide for it

    std::string words() const {
        return fmt::format("'{}' (set {}, binding {})", resource.name, resource.set, resource.binding);
    }
};

template <class Visit>
void forEachResourceUse(const Evidence& evidence, Visit visit) {
    for (const Draw& draw : evidence.frame.draws) {
        if (draw.inDoubt || !evidence.infos.pipelineLayouts.has(draw.pipelineLayout)) continue;
        for (const auto& shader : evidence.infos.pipelines[draw.pipeline].shaders)
            for (const shader::Resource& resource : shader->resources) {
                if (!resource.used) continue;
                const auto misfit = misfitOf(evidence.infos, draw.pipelineLayout, shader->stage, resource);
                // A specialisation constant may give an array another length than its code shows.
                const bool provided = !misfit || misfit->kind == LayoutMisfit::Kind::Count;
                visit(ResourceUse{draw, static_cast<VkShaderStageFlags>(shader->stage), resource,
                                  provided ? &draw.sets[resource.set] : nullptr});
            }
    }
}

void checkLayoutFits(const Evidence& evidence, Report& report) {
    forEachResourceUse(evidence, [&](const ResourceUse& use) {
        const Draw& draw = use.draw;
        if (use.set != nullptr) return;
        Finding* finding = report.add({draw.pipeline, draw.pipelineLayout}, draw.command, use.resource.name);
        if (finding == nullptr) return;
        finding->message =
            fmt::format("A shader of {} reads {}, but {} has no such binding of that type for that stage, so "
                        "nothing can back it.",
                        evidence.name(draw.pipeline), use.words(), evidence.name(draw.pipelineLayout));
        finding->cure = fmt::format("Declare it in the set layout as {}, with {} in stageFlags.",
                                    capture::nameOf("VkDescriptorType", use.resource.type),
                                    capture::nameOf("VkShaderStageFlags", use.stage));
    });
}

void checkSetsBound(const Evidence& evidence, Report& report) {
    forEachResourceUse(evidence, [&](const ResourceUse& use) {
        const Draw& draw = use.draw;
        if (use.set == nullptr || use.set->compatible) return;
        Finding* finding = report.add({draw.pipeline, use.set->layout}, draw.command);
        if (finding == nullptr) return;
        finding->message = fmt::format(
            "{} reads {}, but {}. The shader would read through a descriptor that is not there.",
            evidence.name(draw.pipeline), use.words(),
            use.set->boundAt ? "the set there was bound with a pipeline layout that is not compatible"
                             : "no set is bound there");
        finding->cure = fmt::format("Before the draw, and in the same command buffer, call "
                                    "vkCmdBindDescriptorSets for set {} with {}.",
                                    use.resource.set, evidence.name(draw.pipelineLayout));
    });
}

void checkDescriptorsWritten(const Evidence& evidence, Report& report) {
    forEachResourceUse(evidence, [&](const ResourceUse& use) {
        if (use.set == nullptr || !use.set->compatible) return;
        const BoundBinding& binding = *use.set->find(use.resource.binding);
        const auto isWritten = [](const BoundDescriptor& bound) { return bound.descriptor.written; };
        if (binding.descriptors.empty() || std::ranges::any_of(binding.descriptors, isWritten) ||
            binding.type == VK_DESCRIPTOR_TYPE_SAMPLER ||
            binding.type > VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT ||
            evidence.infos.setLayouts[use.set->layout].hasBindingFlags)
            return;
        Finding* finding = report.add({use.set->layout}, use.draw.command);
        if (finding == nullptr) return;
        if (use.set->set == ObjectId::None) {
            finding->objects = {use.draw.pipeline};
            finding->message =
                fmt::format("{} reads {}, but no push in this command buffer has written that binding.",
                            evidence.name(use.draw.pipeline), use.words());
            finding->cure =
                fmt::format("Add a write for binding {} to vkCmdPushDescriptorSet.", use.resource.binding);
            return;
        }
        finding->objects = {use.set->set, use.draw.pipeline};
        finding->message = fmt::format(
            "{} reads {} from {}, but that descriptor was never written. A new set points at nothing.",
            evidence.name(use.draw.pipeline), use.words(), evidence.name(use.set->set));
        finding->cure = fmt::format(
            "After allocating the set, and before binding it, write binding {} with vkUpdateDescriptorSets.",
            use.resource.binding);
    });
}

} // namespace

std::vector<Rule> bindingRules() {
    using enum RuleId;
    using enum Severity;
    return {
        {.rule = NoPipeline,
         .id = "no-pipeline",
         .severity = Error,
         .title = "No pipeline is bound",
         .distantCauses = {SampleCountMismatch},
         .vuids = {2700, 8606},
         .ofSetup = true,
         .check = checkPipelineBound},
        {.rule = StateNotSet,
         .id = "state-not-set",
         .severity = Error,
         .title = "A draw lacks some state",
         .vuids = {2701, 3417, 3418, 4007, 4008, 6425, 7312, 7831, 7832, 8602},
         .otherIds = {"UNASSIGNED-CoreValidation-DrawState-VtxIndexOutOfBounds"},
         .ofSetup = true,
         .check = checkState},
        {.rule = LayoutMismatch,
         .id = "layout-mismatch",
         .severity = Error,
         .title = "Shader and layout disagree",
         .vuids = {703, 756, 7988, 7990},
         .ofSetup = true,
         .check = checkLayoutFits},
        {.rule = SetNotBound,
         .id = "set-not-bound",
         .severity = Error,
         .title = "Descriptor set not bound",
         .causes = {MisalignedOffset, RangeOutsideBuffer},
         .vuids = {2697, 8600},
         .otherIds = {"UNASSIGNED-CoreValidation-DrawState-DescriptorSetNotBound",
                      "UNASSIGNED-CoreValidation-DrawState-PipelineLayoutsIncompatible"},
         .ofSetup = true,
         .check = checkSetsBound},
        {.rule = DescriptorNotWritten,
         .id = "descriptor-not-written",
         .severity = Error,
         .title = "Descriptor never written",
         .causes = {MissingUsage, MisalignedOffset},
         .vuids = {2699, 8114},
         .otherIds = {"UNASSIGNED-CoreValidation-DrawState-DescriptorSetNotUpdated"},
         .ofSetup = true,
         .check = checkDescriptorsWritten},
    };
}

} // namespace vkstages::analysis
