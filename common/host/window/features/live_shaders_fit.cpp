#include "host/window/features/live_shaders_fit.hpp"

#include "analysis/analysis.hpp"
#include "analysis/commands/shader_fit.hpp"
#include "shader/requirements.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

using Complain = std::function<void(const std::string& variable, std::string message)>;

const shader::Variable* variableAt(const std::vector<shader::Variable>& variables, std::uint32_t location) {
    const auto found = std::ranges::find(variables, location, &shader::Variable::location);
    return found != variables.end() ? &*found : nullptr;
}

const shader::Resource* resourceLike(const shader::Reflection& shader, const shader::Resource& resource) {
    for (const shader::Resource& other : shader.resources)
        if (other.used && other.set == resource.set && other.binding == resource.binding) return &other;
    return nullptr;
}

// Of the block behind a resource, or with none, of the push constants.
std::uint64_t bytesRead(const shader::Reflection& shader, const shader::Resource* resource) {
    std::uint64_t end = 0;
    for (const shader::Block& block : shader.blocks) {
        const bool pushed = block.kind == shader::BlockKind::PushConstant;
        if (!block.used || pushed != (resource == nullptr)) continue;
        if (pushed || (block.set == resource->set && block.binding == resource->binding))
            for (const DataMember& member : block.type.members)
                end = std::max(end, member.offset + member.type.size);
    }
    return end;
}

const shader::Block* pushBlockOf(const shader::Reflection& shader) {
    const auto found =
        std::ranges::find(shader.blocks, shader::BlockKind::PushConstant, &shader::Block::kind);
    return found != shader.blocks.end() && found->used && !found->type.members.empty() ? &*found : nullptr;
}

bool isBlock(const shader::Resource& resource) {
    return resource.type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER ||
           resource.type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
}

// "2D" of both sampler2D and texture2D, which read the same images.
std::string imageKindOf(const shader::Resource& resource) {
    std::string kind = resource.glslType;
    for (const std::string_view word : {"sampler", "texture"})
        if (const std::size_t at = kind.find(word); at != kind.npos) kind.erase(at, word.size());
    return kind;
}

bool isSameKind(const shader::Resource& one, const shader::Resource& other) {
    return one.type == other.type && one.inputAttachmentIndex == other.inputAttachmentIndex &&
           (isBlock(one) || one.glslType == other.glslType);
}

// Whether the stage's image, which `old` reads, suits a variable that fits the set layout. Either may be one
// half of a combined descriptor.
bool readsSameImage(const shader::Resource& resource, const shader::Resource& old) {
    if (isBlock(resource)) return true;
    if (resource.type != old.type && (resource.glslType == "sampler" || old.glslType == "sampler"))
        return true;
    return resource.inputAttachmentIndex == old.inputAttachmentIndex &&
           imageKindOf(resource) == imageKindOf(old);
}

std::uint32_t locationsTaken(const DataType& type) {
    if (type.kind == DataType::Kind::Array)
        return static_cast<std::uint32_t>(type.count) * locationsTaken(type.members.front().type);
    std::uint32_t count = type.members.empty() ? type.columns : 0;
    for (const DataMember& member : type.members)
        count += locationsTaken(member.type);
    return count;
}

std::vector<std::string> newRequirements(const ShaderCode& edited, const ShaderCode& built) {
    std::vector<std::string> needed = shader::requirementsOf(edited.spirv);
    const std::vector<std::string> granted = shader::requirementsOf(built.spirv);
    std::erase_if(needed, [&](const std::string& name) { return std::ranges::count(granted, name) != 0; });
    return needed;
}

std::string wordsOf(const analysis::LayoutMisfit& misfit, const shader::Resource& resource) {
    using enum analysis::LayoutMisfit::Kind;
    switch (misfit.kind) {
    case NoSet: return fmt::format("the pipeline layout has no set {}", resource.set);
    case NoBinding: return "that set's layout has no such binding";
    case Type:
        return "the set layout has a " + capture::nameOf("VkDescriptorType", misfit.declared.type) + " there";
    case Stage:
        return "the set layout's stageFlags give it only to " +
               capture::nameOf("VkShaderStageFlags", misfit.declared.stages);
    case Count: break;
    }
    return fmt::format("its descriptorCount is only {}", misfit.declared.count);
}

// What a pipeline's layout, and the sets that its draws bind, give to one resource. Empty where it fits.
std::string resourceFault(const analysis::Analysis& analysed, capture::ObjectId pipeline,
                          const shader::Reflection& shader, const shader::Resource& resource) {
    const analysis::Infos& infos = analysed.infos;
    if (const auto misfit =
            analysis::misfitOf(infos, infos.pipelines[pipeline].layout, shader.stage, resource))
        return wordsOf(*misfit, resource);

    for (const analysis::Draw& draw : analysed.frame.draws) {
        if (draw.pipeline != pipeline) continue;
        const analysis::BoundSet& set = draw.sets[resource.set];
        const analysis::BoundBinding* bound = set.find(resource.binding);
        if (set.set == capture::ObjectId::None) return "no set is bound there";
        for (const analysis::BoundDescriptor& each : bound->descriptors) {
            const capture::Descriptor& descriptor = each.descriptor;
            if (!descriptor.written && resource.type != VK_DESCRIPTOR_TYPE_SAMPLER)
                return "that descriptor is never written";
            const VkDeviceSize range = descriptor.range != VK_WHOLE_SIZE
                                           ? descriptor.range
                                           : infos.buffers[descriptor.buffer].size - descriptor.offset;
            if (const std::uint64_t read = bytesRead(shader, &resource); read > range)
                return fmt::format("the block takes {} bytes and the descriptor covers only {}", read, range);
        }
    }
    return {};
}

void checkResources(const analysis::Analysis& analysed, capture::ObjectId pipeline,
                    const Replacement& replacement, const Complain& complain) {
    const shader::Reflection& shader = replacement.edited->reflection;
    for (const shader::Resource& resource : shader.resources) {
        if (!resource.used) continue;
        std::string fault = resourceFault(analysed, pipeline, shader, resource);
        const shader::Resource* old = resourceLike(replacement.built->reflection, resource);
        const bool plain = isBlock(resource) || resource.glslType == "sampler" ||
                           resource.glslType == "sampler2D" || resource.glslType == "texture2D";
        if (fault.empty() && old != nullptr && !readsSameImage(resource, *old))
            fault = old->glslType != resource.glslType
                        ? "the stage's image is made for a " + old->glslType
                        : fmt::format("the stage's input_attachment_index is {}", old->inputAttachmentIndex);
        if (fault.empty() && old == nullptr && !plain)
            fault = "the stage was not built with such an image there";
        if (!fault.empty())
            complain(resource.name, fmt::format("{} ({}) is at set {}, binding {}, but {}.", resource.name,
                                                resource.glslType, resource.set, resource.binding, fault));
    }
}

void checkPushConstants(const analysis::PipelineLayoutInfo& layout, const shader::Reflection& shader,
                        const Complain& complain) {
    const shader::Block* block = pushBlockOf(shader);
    if (block == nullptr) return;
    const std::uint64_t begin = block->type.members.front().offset;
    const std::uint64_t end = bytesRead(shader, nullptr);
    std::string given = "has no range for this shader stage";
    for (const VkPushConstantRange& range : layout.pushRanges) {
        if ((range.stageFlags & shader.stage) == 0) continue;
        const std::uint64_t last = std::uint64_t{range.offset} + range.size;
        if (range.offset <= begin && end <= last) return;
        given = fmt::format("gives this shader stage only {} to {}", range.offset, last);
    }
    complain(block->type.name,
             fmt::format("the push constants {} take bytes {} to {}, but the pipeline layout {}.",
                         block->type.name, begin, end, given));
}

void checkAttributes(const analysis::Pipeline& pipeline, const shader::Reflection& shader,
                     const Complain& complain) {

    for (const shader::Variable& input : shader.inputs)
        for (std::uint32_t at = input.location; at < input.location + locationsTaken(input.type); ++at) {
            const analysis::InputFit fit = analysis::fitOf(pipeline, at, input.type.scalar);
            if (fit.fits) continue;
            complain(input.name,
                     fmt::format("{} ({}) is read from location {}, but the pipeline has {} there.",
                                 input.name, input.type.name, at,
                                 fit.attribute == nullptr
                                     ? "no vertex attribute"
                                     : capture::nameOf("VkFormat", fit.attribute->format)));
            break;
        }
}

void checkOutputs(const capture::Capture& capture, const analysis::Pipeline& pipeline,
                  const Replacement& replacement, const Complain& complain) {
    const shader::Reflection& shader = replacement.edited->reflection;
    const bool fragment = shader.stage == VK_SHADER_STAGE_FRAGMENT_BIT;
    // gl_Position takes one location's worth of the limit.
    const std::uint32_t most = fragment
                                   ? static_cast<std::uint32_t>(pipeline.writesColour.size())
                                   : capture::Typed<VkPhysicalDeviceProperties>(capture.device.properties)
                                                 .limits()
                                                 .maxVertexOutputComponents() /
                                             4 -
                                         1;
    for (const shader::Variable& output : shader.outputs) {
        const shader::Variable* old = variableAt(replacement.built->reflection.outputs, output.location);
        if (output.location + locationsTaken(output.type) > most &&
            (old == nullptr || old->type != output.type))
            complain(output.name, fmt::format("{} is written to location {}, but {} only {}.", output.name,
                                              output.location,
                                              fragment ? "the subpass's colour attachments number"
                                                       : "this device's locations number",
                                              most));
        else if (fragment && old != nullptr && old->type.scalar != output.type.scalar)
            complain(output.name, fmt::format("{} is a {}, but the attachment's format takes a {}.",
                                              output.name, output.type.name, old->type.name));
    }
}

struct PipelineShader {
    const shader::Reflection* reflection = nullptr;
    Complain complain; // empty where it is not replaced
};

void checkInterface(const PipelineShader& from, const PipelineShader& to) {
    // Between other stages the variables are arrays, one element for each vertex.
    if (from.reflection->stage != VK_SHADER_STAGE_VERTEX_BIT ||
        to.reflection->stage != VK_SHADER_STAGE_FRAGMENT_BIT)
        return;
    for (const shader::Variable& input : to.reflection->inputs) {
        const shader::Variable* output = variableAt(from.reflection->outputs, input.location);
        if (output != nullptr && output->type.scalar == input.type.scalar &&
            output->type.rows >= input.type.rows &&
            locationsTaken(output->type) == locationsTaken(input.type))
            continue;
        const std::string message = fmt::format(
            "the fragment shader reads {} ({}) from location {}, where the vertex shader writes {}.",
            input.name, input.type.name, input.location,
            output != nullptr ? "a " + output->type.name : "nothing");
        if (to.complain)
            to.complain(input.name, message);
        else if (from.complain)
            from.complain(output != nullptr ? output->name : "", message);
    }
}

} // namespace

bool asksNoMoreThan(const ShaderCode& edited, const ShaderCode& built) {
    const shader::Reflection& now = edited.reflection;
    const shader::Reflection& was = built.reflection;
    const auto isAmong = [](const std::vector<shader::Variable>& known) {
        return [&known](const shader::Variable& variable) {
            const shader::Variable* found = variableAt(known, variable.location);
            return found != nullptr && found->type == variable.type;
        };
    };
    const auto wasUsed = [&](const shader::Resource& resource) {
        const shader::Resource* old = resourceLike(was, resource);
        return !resource.used ||
               (old != nullptr && isSameKind(resource, *old) && resource.count == old->count &&
                bytesRead(now, &resource) <= bytesRead(was, old));
    };
    const shader::Block* pushed = pushBlockOf(now);
    const bool pushesFit =
        pushed == nullptr || (bytesRead(now, nullptr) <= bytesRead(was, nullptr) &&
                              pushed->type.members[0].offset >= pushBlockOf(was)->type.members[0].offset);
    return pushesFit && std::ranges::all_of(now.resources, wasUsed) &&
           std::ranges::all_of(now.inputs, isAmong(was.inputs)) && now.outputs.size() == was.outputs.size() &&
           std::ranges::all_of(now.outputs, isAmong(was.outputs)) && newRequirements(edited, built).empty();
}

std::vector<Misfit> misfitsOf(const capture::Capture& capture, std::span<const Replacement> replacements) {
    const analysis::Analysis analysed = analysis::analyse(capture);
    const auto features = capture::Typed<VkDeviceCreateInfo>(capture.device.createInfo).pEnabledFeatures();
    std::vector<Misfit> misfits;
    std::vector<bool> seen(replacements.size());
    for (const auto& [id, pipeline] : analysed.infos.pipelines.all) {
        std::vector<PipelineShader> shaders;
        for (const analysis::Pipeline::Stage& stage : pipeline.stages) {
            const capture::Object* module = capture.find(stage.module);
            const auto replacement = std::ranges::find_if(replacements, [&](const Replacement& each) {
                return module != nullptr && module->code && *module->code == *each.running;
            });
            if (replacement == replacements.end()) {
                if (const auto* kept = analysis::findShader(pipeline.shaders, stage.stage))
                    shaders.push_back({kept});
                continue;
            }
            const auto index = static_cast<std::size_t>(replacement - replacements.begin());
            const Complain complain = [&misfits, index](const std::string& variable, std::string message) {
                if (std::ranges::count(misfits, message, &Misfit::message) == 0)
                    misfits.push_back({index, variable, std::move(message)});
            };
            const shader::Reflection& shader = replacement->edited->reflection;
            seen[index] = true;
            shaders.push_back({&shader, complain});
            checkResources(analysed, id, *replacement, complain);
            checkPushConstants(analysed.infos.pipelineLayouts[pipeline.layout], shader, complain);
            checkOutputs(capture, pipeline, *replacement, complain);
            if (shader.stage == VK_SHADER_STAGE_VERTEX_BIT) checkAttributes(pipeline, shader, complain);
            for (const std::string& needed : newRequirements(*replacement->edited, *replacement->built))
                if (!features.tree()[needed].as<bool>())
                    complain("", "the shader needs " + needed + ", which is not enabled on this device.");
        }
        std::ranges::sort(shaders, {}, [](const PipelineShader& each) { return each.reflection->stage; });
        for (std::size_t index = 1; index < shaders.size(); ++index)
            checkInterface(shaders[index - 1], shaders[index]);
    }
    for (std::size_t index = 0; index < replacements.size(); ++index)
        if (!seen[index] && !asksNoMoreThan(*replacements[index].edited, *replacements[index].built))
            misfits.push_back(
                {index, "",
                 "its inputs or outputs have changed, and there is no pipeline to check them against."});
    return misfits;
}

} // namespace vkstages::host
