// What a draw or a dispatch reads and writes.
#include "analysis/trace/accesses.hpp"

#include <algorithm>

namespace vkstages::analysis {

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

void addDescriptorAccesses(const Infos& infos, const shader::Reflection& shader,
                           const shader::Resource& resource, const BoundSet& set,
                           std::vector<Access>& accesses) {
    const BoundBinding* binding = set.find(resource.binding);
    if (binding == nullptr) return;
    const auto* use = std::ranges::find(descriptorUses, binding->type, &DescriptorUse::type);
    // A shader may only ask for its size.
    if (use == std::end(descriptorUses) || (!resource.readable && !resource.writable)) return;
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
            access.range = infos.imageViews[descriptor.view].range;
            access.layout = descriptor.layout;
        } else if (descriptor.view != ObjectId::None) {
            const BufferViewInfo& view = infos.bufferViews[descriptor.view];
            access.object = view.buffer;
            access = bufferAccess(infos, access, view.offset, view.range);
        } else {
            // A shader indexes a storage buffer as it likes.
            access.possible = access.possible || use->read != VK_ACCESS_2_UNIFORM_READ_BIT;
            access = bufferAccess(infos, access, descriptor.offset + bound.dynamicOffset,
                                  std::min(descriptor.range, blockReach(shader, resource)));
        }
        accesses.push_back(access);
    }
}

void addAddressAccess(const Infos& infos, const AddressLink& link, std::vector<Access>& accesses) {
    const shader::Pointee& pointee = *link.pointee;
    const DataType& type = pointee.block.type;
    const bool open = pointee.indexed || type.members.empty() || type.members.back().type.size == 0;
    const Access access{.kind = Access::Kind::Descriptor,
                        .how = "by device address",
                        .object = link.to.buffer,
                        .stages = stageOfShader(link.shader->stage),
                        .access = (pointee.read ? VK_ACCESS_2_SHADER_STORAGE_READ_BIT : 0) |
                                  (pointee.written ? VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT : 0),
                        .write = pointee.written,
                        .possible = true};
    if (access.access != 0)
        accesses.push_back(bufferAccess(infos, access, link.to.offset, open ? VK_WHOLE_SIZE : type.size));
}

void addShaderAccesses(const Infos& infos, const Pipeline& pipeline, const Draw& draw,
                       std::vector<Access>& accesses) {
    for (const auto& shader : pipeline.shaders)
        for (const shader::Resource& resource : shader->resources)
            if (resource.used && resource.set < draw.sets.size())
                addDescriptorAccesses(infos, *shader, resource, draw.sets[resource.set], accesses);
    for (const AddressLink& link : draw.addresses)
        addAddressAccess(infos, link, accesses);
}

void addFetches(const Infos& infos, const cmd::Draw& command, const BoundState& state,
                const Pipeline& pipeline, std::vector<Access>& accesses) {
    const cmd::Draw::Counts counts = command.counts.value_or(cmd::Draw::Counts{});
    if (command.indexed) {
        const VkDeviceSize size = sizeOfIndex(state.indexType);
        accesses.push_back(bufferAccess(infos,
                                        {.kind = Access::Kind::Fetch,
                                         .how = "index buffer",
                                         .object = state.indexBuffer.buffer,
                                         .stages = VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT,
                                         .access = VK_ACCESS_2_INDEX_READ_BIT,
                                         .possible = !command.counts,
                                         .usage = VK_BUFFER_USAGE_INDEX_BUFFER_BIT},
                                        state.indexBuffer.offset + counts.firstVertex * size,
                                        command.counts ? counts.vertices * size : VK_WHOLE_SIZE));
    }
    for (const Pipeline::VertexBinding& binding : pipeline.vertexBindings) {
        const auto bound = state.vertexBuffers.find(binding.binding);
        const bool perInstance = binding.rate == VK_VERTEX_INPUT_RATE_INSTANCE;
        const bool known = command.counts && (perInstance || !command.indexed); // indices may lead anywhere
        const VkDeviceSize count = perInstance ? counts.instances : counts.vertices;
        const VkDeviceSize first = !known ? 0 : perInstance ? counts.firstInstance : counts.firstVertex;
        const VkDeviceSize stride = state.strideOf(pipeline, binding);
        if (binding.reach == 0 || bound == state.vertexBuffers.end() || (known && count == 0)) continue;
        accesses.push_back(bufferAccess(infos,
                                        {.kind = Access::Kind::Fetch,
                                         .how = "vertex buffer",
                                         .object = bound->second.buffer,
                                         .stages = VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT,
                                         .access = VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT,
                                         .possible = !known,
                                         .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT},
                                        bound->second.offset + first * stride,
                                        known ? (count - 1) * stride + binding.reach : VK_WHOLE_SIZE));
    }
}

// `size` is that of one set of arguments.
void addIndirectReads(const Infos& infos, const cmd::Indirect& indirect, VkDeviceSize size,
                      std::vector<Access>& accesses) {
    Access access{.kind = Access::Kind::Fetch,
                  .how = "indirect arguments",
                  .object = indirect.place.buffer,
                  .stages = VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
                  .access = VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT,
                  .usage = VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT};
    if (indirect.count > 0)
        accesses.push_back(bufferAccess(infos, access, indirect.place.offset,
                                        VkDeviceSize{indirect.count - 1} * indirect.stride + size));
    access.object = indirect.countPlace.buffer;
    accesses.push_back(bufferAccess(infos, access, indirect.countPlace.offset, sizeof(std::uint32_t)));
}

void addAttachmentAccesses(const BoundState& state, const Pipeline& pipeline, std::vector<Access>& accesses) {
    for (const capture::RenderPass::Reference& reference : state.attachments()) {
        if (reference.role == Role::Colour &&
            (reference.index >= pipeline.writesColour.size() || pipeline.writesColour[reference.index]))
            accesses.push_back(attachmentAccess(*state.pass, reference));
        if (reference.role != Role::DepthStencil) continue;
        for (const bool stencil : {false, true}) {
            Access access = attachmentAccess(*state.pass, reference);
            access.range.aspects &= stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : VK_IMAGE_ASPECT_DEPTH_BIT;
            access.write = stencil ? state.drawState.writesStencil() : state.drawState.writesDepth();
            if (stencil) access.how = "stencil attachment";
            if (!access.write) access.access = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
            if (access.range.aspects != 0 &&
                (stencil ? state.drawState.testsStencil() : state.drawState.testsDepth()))
                accesses.push_back(access);
        }
    }
}

} // namespace

VkFlags usageOfDescriptor(VkDescriptorType type) {
    const auto* use = std::ranges::find(descriptorUses, type, &DescriptorUse::type);
    return use == std::end(descriptorUses) ? 0 : use->usage;
}

void addDrawAccesses(const Infos& infos, const cmd::Draw& command, const BoundState& state, const Draw& draw,
                     std::vector<Access>& accesses) {
    const Pipeline& pipeline = infos.pipelines[draw.pipeline];
    if (command.indirect)
        addIndirectReads(
            infos, *command.indirect,
            command.indexed ? sizeof(VkDrawIndexedIndirectCommand) : sizeof(VkDrawIndirectCommand), accesses);
    addFetches(infos, command, state, pipeline, accesses);
    addShaderAccesses(infos, pipeline, draw, accesses);
    addAttachmentAccesses(state, pipeline, accesses);
}

void addDispatchAccesses(const Infos& infos, const cmd::Dispatch& command, const Draw& draw,
                         std::vector<Access>& accesses) {
    if (command.indirect)
        addIndirectReads(infos, *command.indirect, sizeof(VkDispatchIndirectCommand), accesses);
    addShaderAccesses(infos, infos.pipelines[draw.pipeline], draw, accesses);
}

} // namespace vkstages::analysis
