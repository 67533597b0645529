// What a draw or a dispatch reads and writes.
#include "analysis/trace/trace.hpp"
#include "capture/schema.hpp"

#include <algorithm>

namespace vkstages::analysis {
using capture::Value;
using Role = capture::RenderPass::Role;

namespace {

struct DescriptorUse {
    VkDescriptorType type;
    std::string_view how;
    Accesses read;
    VkFlags usage;
};

constexpr DescriptorUse descriptorUses[] = {
    {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, "sampled", VK_ACCESS_2_SHADER_SAMPLED_READ_BIT,
     VK_IMAGE_USAGE_SAMPLED_BIT},
    {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, "sampled", VK_ACCESS_2_SHADER_SAMPLED_READ_BIT,
     VK_IMAGE_USAGE_SAMPLED_BIT},
    {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, "storage image", VK_ACCESS_2_SHADER_STORAGE_READ_BIT,
     VK_IMAGE_USAGE_STORAGE_BIT},
    {VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, "input attachment", VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT,
     VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT},
    {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, "uniform buffer", VK_ACCESS_2_UNIFORM_READ_BIT,
     VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT},
    {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, "uniform buffer", VK_ACCESS_2_UNIFORM_READ_BIT,
     VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT},
    {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, "storage buffer", VK_ACCESS_2_SHADER_STORAGE_READ_BIT,
     VK_BUFFER_USAGE_STORAGE_BUFFER_BIT},
    {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC, "storage buffer", VK_ACCESS_2_SHADER_STORAGE_READ_BIT,
     VK_BUFFER_USAGE_STORAGE_BUFFER_BIT},
    {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, "texel buffer", VK_ACCESS_2_SHADER_SAMPLED_READ_BIT,
     VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT},
    {VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER, "storage texel buffer", VK_ACCESS_2_SHADER_STORAGE_READ_BIT,
     VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT},
};

// A uniform block reads no further than its own end, whatever the descriptor's range.
VkDeviceSize blockReach(const shader::Reflection& shader, const shader::Resource& resource) {
    for (const shader::Block& block : shader.blocks)
        if (block.kind == shader::BlockKind::Uniform && block.set == resource.set &&
            block.binding == resource.binding)
            return block.type.size;
    return VK_WHOLE_SIZE;
}

void addDescriptorAccesses(const capture::Capture& capture, const shader::Reflection& shader,
                           const shader::Resource& resource, const BoundSet& set, Step& step) {
    const auto binding = std::ranges::find(set.bindings, resource.binding, &BoundBinding::binding);
    if (binding == set.bindings.end()) return;
    const auto* use = std::ranges::find(descriptorUses, binding->type, &DescriptorUse::type);
    if (use == std::end(descriptorUses)) return;
    const bool write = resource.writable && use->read == VK_ACCESS_2_SHADER_STORAGE_READ_BIT;

    for (const BoundDescriptor& bound : binding->descriptors) {
        const capture::Descriptor& descriptor = bound.descriptor;
        if (!descriptor.written) continue;
        Access access{.kind = use->type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT ? Access::Kind::Input
                                                                               : Access::Kind::Descriptor,
                      .how = use->how,
                      .object = descriptor.buffer,
                      .stages = stageOfShader(shader.stage),
                      .access =
                          write ? VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT | (resource.readable ? use->read : 0)
                                : use->read,
                      .write = write,
                      .possible = write || binding->descriptors.size() > 1,
                      .usage = use->usage,
                      .through = {descriptor.view, set.set, descriptor.sampler}};
        if (bound.image != ObjectId::None) {
            access.object = bound.image;
            access.range = capture::rangeOfView(capture.objects, descriptor.view);
            access.layout = descriptor.layout;
        } else if (descriptor.view != ObjectId::None) {
            const Value& view = capture.info(descriptor.view);
            access.object = view["buffer"].id();
            access = bufferAccess(capture, access, view["offset"].u64(), view["range"].u64());
        } else {
            // A shader indexes a storage buffer as it likes.
            access.possible = access.possible || use->read != VK_ACCESS_2_UNIFORM_READ_BIT;
            access = bufferAccess(capture, access, descriptor.offset + bound.dynamicOffset,
                                  std::min(descriptor.range, blockReach(shader, resource)));
        }
        step.accesses.push_back(access);
    }
}

void addFetches(const capture::Capture& capture, const capture::Command& command, const BoundState& state,
                const PipelineFacts& pipeline, Step& step) {
    const Value& args = command.args;
    if (command.call.starts_with("vkCmdDrawIndexed")) {
        const VkDeviceSize size = state.indexType == VK_INDEX_TYPE_UINT32   ? 4
                                  : state.indexType == VK_INDEX_TYPE_UINT16 ? 2
                                                                            : 1;
        const bool known = !args["indexCount"].isNull();
        step.accesses.push_back(bufferAccess(capture,
                                             {.kind = Access::Kind::Fetch,
                                              .how = "index buffer",
                                              .object = state.indexBuffer.buffer,
                                              .stages = VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT,
                                              .access = VK_ACCESS_2_INDEX_READ_BIT,
                                              .possible = !known,
                                              .usage = VK_BUFFER_USAGE_INDEX_BUFFER_BIT},
                                             state.indexBuffer.offset + args["firstIndex"].u64() * size,
                                             known ? args["indexCount"].u64() * size : VK_WHOLE_SIZE));
    }
    for (const PipelineFacts::VertexBinding& binding : pipeline.vertexBindings) {
        const auto bound = state.vertexBuffers.find(binding.binding);
        const Value& count = args[binding.perInstance ? "instanceCount" : "vertexCount"];
        if (bound == state.vertexBuffers.end() || (!count.isNull() && count.u32() == 0)) continue;
        const std::uint64_t first = args[binding.perInstance ? "firstInstance" : "firstVertex"].u64();
        step.accesses.push_back(bufferAccess(
            capture,
            {.kind = Access::Kind::Fetch,
             .how = "vertex buffer",
             .object = bound->second.buffer,
             .stages = VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT,
             .access = VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT,
             .possible = count.isNull(),
             .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT},
            bound->second.offset + first * binding.stride,
            count.isNull() ? VK_WHOLE_SIZE : (count.u64() - 1) * binding.stride + binding.reach));
    }
}

void addIndirectReads(const capture::Capture& capture, const capture::Command& command, Step& step) {
    const Value& args = command.args;
    if (args["buffer"].isNull()) return;
    Access access{.kind = Access::Kind::Fetch,
                  .how = "indirect arguments",
                  .object = args["buffer"].id(),
                  .stages = VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
                  .access = VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT,
                  .usage = VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT};
    const VkDeviceSize one = isDispatch(command) ? sizeof(VkDispatchIndirectCommand)
                             : command.call.starts_with("vkCmdDrawIndexed")
                                 ? sizeof(VkDrawIndexedIndirectCommand)
                                 : sizeof(VkDrawIndirectCommand);
    const std::uint64_t count =
        isDispatch(command) ? 1 : args["drawCount"].u64() + args["maxDrawCount"].u64();
    if (count > 0)
        step.accesses.push_back(
            bufferAccess(capture, access, args["offset"].u64(), (count - 1) * args["stride"].u64() + one));
    access.object = args["countBuffer"].id();
    step.accesses.push_back(
        bufferAccess(capture, access, args["countBufferOffset"].u64(), sizeof(std::uint32_t)));
}

void addAttachmentAccesses(const BoundState& state, const PipelineFacts& pipeline, Step& step) {
    for (const capture::RenderPass::Reference& reference : state.attachments()) {
        if (reference.role == Role::Colour &&
            (reference.index >= pipeline.writesColour.size() || pipeline.writesColour[reference.index]))
            step.accesses.push_back(attachmentAccess(*state.pass, reference));
        if (reference.role != Role::DepthStencil) continue;
        for (const bool stencil : {false, true}) {
            Access access = attachmentAccess(*state.pass, reference);
            access.range.aspects &= stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : VK_IMAGE_ASPECT_DEPTH_BIT;
            access.write = stencil ? pipeline.writesStencil : pipeline.writesDepth;
            if (stencil) access.how = "stencil attachment";
            if (!access.write) access.access = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
            if (access.range.aspects != 0 && (stencil ? pipeline.testsStencil : pipeline.testsDepth))
                step.accesses.push_back(access);
        }
    }
}

PipelineFacts factsOf(const capture::Capture& capture, ObjectId pipeline) {
    const Value& info = capture.info(pipeline);
    PipelineFacts facts{.shaders = shadersOf(capture, pipeline)};
    const Value& input = info["pVertexInputState"];
    for (const Value& binding : input["pVertexBindingDescriptions"].items()) {
        PipelineFacts::VertexBinding read{.binding = binding["binding"].u32(),
                                          .stride = binding["stride"].u64(),
                                          .perInstance =
                                              binding["inputRate"].u32() == VK_VERTEX_INPUT_RATE_INSTANCE};
        for (const Value& attribute : input["pVertexAttributeDescriptions"].items())
            if (const auto* format = capture::schema::findFormat(attribute["format"].as<VkFormat>());
                format != nullptr && attribute["binding"].u32() == read.binding)
                read.reach = std::max(read.reach, attribute["offset"].u64() + format->blockSize);
        if (read.reach != 0) facts.vertexBindings.push_back(read);
    }
    for (const Value& blend : info["pColorBlendState"]["pAttachments"].items())
        facts.writesColour.push_back(blend["colorWriteMask"].u32() != 0 ||
                                     isDynamic(info, VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT));

    facts.moreDynamicState =
        std::ranges::any_of(info["pDynamicState"]["pDynamicStates"].items(), [](const Value& state) {
            return state.u32() > VK_DYNAMIC_STATE_STENCIL_REFERENCE;
        });

    const Value& tests = info["pDepthStencilState"];
    facts.testsDepth = tests["depthTestEnable"].as<bool>();
    facts.writesDepth = facts.testsDepth && tests["depthWriteEnable"].as<bool>();
    facts.testsStencil = tests["stencilTestEnable"].as<bool>();
    for (const char* face : {"front", "back"})
        for (const char* op : {"failOp", "passOp", "depthFailOp"})
            if (facts.testsStencil && tests[face][op].u32() != VK_STENCIL_OP_KEEP) facts.writesStencil = true;
    return facts;
}

} // namespace

VkFlags usageOfDescriptor(VkDescriptorType type) {
    const auto* use = std::ranges::find(descriptorUses, type, &DescriptorUse::type);
    return use == std::end(descriptorUses) ? 0 : use->usage;
}

const PipelineFacts& Pipelines::operator[](ObjectId pipeline) {
    const auto found = known_.find(pipeline);
    return found != known_.end() ? found->second : known_[pipeline] = factsOf(*capture_, pipeline);
}

void addDrawAccesses(const capture::Capture& capture, const capture::Command& command,
                     const BoundState& state, const PipelineFacts& pipeline, const Draw& draw, Step& step) {
    addIndirectReads(capture, command, step);
    if (isDraw(command)) addFetches(capture, command, state, pipeline, step);
    for (const auto& shader : pipeline.shaders)
        for (const shader::Resource& resource : shader->resources)
            if (resource.used && resource.set < draw.sets.size())
                addDescriptorAccesses(capture, *shader, resource, *draw.sets[resource.set], step);
    if (isDraw(command)) addAttachmentAccesses(state, pipeline, step);
}

} // namespace vkstages::analysis
