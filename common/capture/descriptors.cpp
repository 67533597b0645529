#include "capture/descriptors.hpp"

#include <algorithm>

namespace vkstages::capture {
namespace {

// Calls `visit` with each binding, and each of its elements, that a run of this length covers.
template <class Set, class Visit>
void forEachSlot(Set& set, std::uint32_t first, std::size_t element, std::size_t count, Visit visit) {
    for (auto binding = std::ranges::find(set, first, &DescriptorBinding::binding);
         binding != set.end() && count > 0; ++binding) {
        for (; element < binding->descriptors.size() && count > 0; ++element, --count)
            visit(*binding, binding->descriptors[element]);
        element -= std::min(element, binding->descriptors.size());
    }
}

Descriptor descriptorOf(Typed<VkWriteDescriptorSet> write, std::size_t index) {
    const VkDescriptorType type = write.descriptorType();
    const auto image = write.pImageInfo()[index];
    const auto buffer = write.pBufferInfo()[index];
    Descriptor descriptor{.written = true,
                          .buffer = buffer.buffer(),
                          .view = write.pTexelBufferView()[index],
                          .offset = buffer.offset(),
                          .range = buffer.range()};
    // The members that a type does not use may hold anything.
    if (type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER)
        descriptor.sampler = image.sampler();
    if (image && type != VK_DESCRIPTOR_TYPE_SAMPLER) {
        descriptor.view = image.imageView();
        descriptor.layout = image.imageLayout();
    }
    return descriptor;
}

template <class Info>
DescriptorPush pushOf(Info info, BindPoints points) {
    DescriptorPush push{points, info.layout(), info.set()};
    for (const auto write : info.pDescriptorWrites())
        push.writes.push_back(writeOf(write));
    return push;
}

} // namespace

SetContents emptySet(Typed<VkDescriptorSetLayoutCreateInfo> layout) {
    SetContents set;
    for (const auto item : layout.pBindings()) {
        DescriptorBinding& binding = set.emplace_back(
            DescriptorBinding{item.binding(), item.descriptorType(), !item.pImmutableSamplers().empty()});
        binding.descriptors.resize(item.descriptorCount());
        for (std::size_t index = 0; binding.immutableSamplers && index < binding.descriptors.size(); ++index)
            binding.descriptors[index] = {.written = binding.type == VK_DESCRIPTOR_TYPE_SAMPLER,
                                          .sampler = item.pImmutableSamplers()[index]};
    }
    std::ranges::sort(set, {}, &DescriptorBinding::binding);
    return set;
}

DescriptorWrite writeOf(Typed<VkWriteDescriptorSet> write) {
    // An extension's types have no array here to bound their count, which a damaged file may make anything.
    constexpr std::uint32_t mostWithoutArray = 1 << 16;
    const std::uint32_t most = std::max({write.pImageInfo().size(), write.pBufferInfo().size(),
                                         write.pTexelBufferView().size(), mostWithoutArray});
    DescriptorWrite run{write.dstBinding(), write.dstArrayElement(), write.descriptorType()};
    for (std::size_t index = 0; index < std::min(write.descriptorCount(), most); ++index)
        run.descriptors.push_back(descriptorOf(write, index));
    return run;
}

DescriptorWrite writeOf(Typed<VkCopyDescriptorSet> copy, const SetContents& source) {
    DescriptorWrite run{copy.dstBinding(), copy.dstArrayElement()};
    forEachSlot(source, copy.srcBinding(), copy.srcArrayElement(), copy.descriptorCount(),
                [&](const DescriptorBinding& binding, const Descriptor& descriptor) {
                    run.type = binding.type;
                    run.descriptors.push_back(descriptor);
                });
    return run;
}

void applyWrite(const DescriptorWrite& write, SetContents& set) {
    auto next = write.descriptors.begin();
    forEachSlot(set, write.binding, write.element, write.descriptors.size(),
                [&](const DescriptorBinding& binding, Descriptor& descriptor) {
                    const ObjectId before = descriptor.sampler;
                    descriptor = *next++;
                    if (binding.immutableSamplers) descriptor.sampler = before;
                });
}

BindPoints pointsOf(VkPipelineBindPoint point) {
    return {point == VK_PIPELINE_BIND_POINT_GRAPHICS, point == VK_PIPELINE_BIND_POINT_COMPUTE};
}

BindPoints pointsOfStages(VkShaderStageFlags stages) {
    constexpr VkShaderStageFlags graphics =
        VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT;
    return {(stages & graphics) != 0, (stages & VK_SHADER_STAGE_COMPUTE_BIT) != 0};
}

std::optional<DescriptorPush> descriptorPushOf(const Command& command) {
    if (const Typed<args::vkCmdPushDescriptorSetKHR> call(command.args); call)
        return pushOf(call, pointsOf(call.pipelineBindPoint()));
#ifdef VK_KHR_maintenance6
    if (const auto info = Typed<args::vkCmdPushDescriptorSet2KHR>(command.args).pPushDescriptorSetInfo())
        return pushOf(info, pointsOfStages(info.stageFlags()));
#endif
    return std::nullopt;
}

} // namespace vkstages::capture
