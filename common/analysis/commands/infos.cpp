#include "analysis/commands/infos.hpp"
#include "capture/descriptors.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

using capture::Typed;

DeviceInfo deviceInfoOf(const capture::Device& device) {
    const Typed<VkPhysicalDeviceProperties> properties(device.properties);
    const Typed<VkPhysicalDeviceMemoryProperties> memory(device.memory);
    DeviceInfo info{.name = std::string(properties.deviceName()),
                    .uniformAlignment = properties.limits().minUniformBufferOffsetAlignment(),
                    .storageAlignment = properties.limits().minStorageBufferOffsetAlignment()};
    for (const auto type : memory.memoryTypes())
        info.memoryTypes.push_back({type.propertyFlags(), type.heapIndex()});
    for (const auto heap : memory.memoryHeaps())
        info.memoryHeaps.push_back({heap.size(), heap.flags()});
    return info;
}

ImageInfo imageInfoOf(Typed<VkImageCreateInfo> info) {
    return {.type = info.imageType(),
            .format = info.format(),
            .extent = plain(info.extent()),
            .mipLevels = info.mipLevels(),
            .arrayLayers = info.arrayLayers(),
            .samples = info.samples(),
            .usage = info.usage(),
            .stencilUsage = info.chained<VkImageStencilUsageCreateInfo>().stencilUsage(),
            .optimal = info.tiling() == VK_IMAGE_TILING_OPTIMAL,
            .sharesMemory = (info.flags() & VK_IMAGE_CREATE_ALIAS_BIT) != 0 ||
                            info.chained<VkExternalMemoryImageCreateInfo>()};
}

BufferInfo bufferInfoOf(Typed<VkBufferCreateInfo> info) {
#ifdef VK_KHR_maintenance5
    if (const auto wider = info.chained<VkBufferUsageFlags2CreateInfoKHR>())
        return {info.size(), static_cast<VkBufferUsageFlags>(wider.usage())};
#endif
    return {info.size(), info.usage()};
}

SetLayoutInfo setLayoutInfoOf(Typed<VkDescriptorSetLayoutCreateInfo> info) {
    SetLayoutInfo layout{.hasBindingFlags =
                             static_cast<bool>(info.chained<VkDescriptorSetLayoutBindingFlagsCreateInfo>())};
    for (const auto item : info.pBindings())
        layout.bindings.push_back(
            {item.binding(), item.descriptorType(), item.descriptorCount(), item.stageFlags()});
    std::ranges::sort(layout.bindings, {}, &SetLayoutInfo::Binding::binding);
    constexpr std::uint32_t mostPushed = 1024; // far above any device's limit
    if ((info.flags() & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR) != 0 &&
        std::ranges::all_of(layout.bindings, [](const auto& binding) { return binding.count <= mostPushed; }))
        layout.beforePush = emptySet(info);
    return layout;
}

PoolInfo poolInfoOf(Typed<VkDescriptorPoolCreateInfo> info) {
    PoolInfo pool{info.maxSets()};
    for (const auto size : info.pPoolSizes())
        pool.sizes.push_back({size.type(), size.descriptorCount()});
    return pool;
}

PipelineLayoutInfo pipelineLayoutInfoOf(Typed<VkPipelineLayoutCreateInfo> info) {
    PipelineLayoutInfo layout{info.pSetLayouts().copied()};
    for (const auto range : info.pPushConstantRanges())
        layout.pushRanges.push_back({range.stageFlags(), range.offset(), range.size()});
    return layout;
}

void addInfo(const capture::Objects& objects, const capture::Object& object, Infos& infos) {
    const ObjectId id = object.id;
    const capture::Value& info = object.info;
    if (object.is("VkImage")) {
        infos.images.all[id] = imageInfoOf(Typed<VkImageCreateInfo>(info));
        if (infos.swapchains.has(object.parent)) infos.swapchains.all[object.parent].images.push_back(id);
    } else if (object.is("VkImageView")) {
        infos.imageViews.all[id] = {Typed<VkImageViewCreateInfo>(info).format(),
                                    capture::rangeOfView(objects, id)};
    } else if (object.is("VkBuffer")) {
        BufferInfo& buffer = infos.buffers.all[id] = bufferInfoOf(Typed<VkBufferCreateInfo>(info));
        buffer.address = object.address;
        const auto memory = objects.find(object.memory ? object.memory->memory : ObjectId::None);
        buffer.mapped = memory != objects.end() && memory->second.mapped;
    } else if (object.is("VkBufferView")) {
        const Typed<VkBufferViewCreateInfo> view(info);
        infos.bufferViews.all[id] = {view.buffer(), view.offset(), view.range()};
    } else if (object.is("VkSampler")) {
        infos.samplers.all[id] = {Typed<VkSamplerCreateInfo>(info).maxLod()};
    } else if (object.is("VkDeviceMemory")) {
        const Typed<VkMemoryAllocateInfo> memory(info);
        infos.memory.all[id] = {memory.allocationSize(), memory.memoryTypeIndex()};
    } else if (object.is("VkSwapchainKHR")) {
        infos.swapchains.all[id] = {Typed<VkSwapchainCreateInfoKHR>(info).imageFormat()};
    } else if (object.is("VkDescriptorSetLayout")) {
        infos.setLayouts.all[id] = setLayoutInfoOf(Typed<VkDescriptorSetLayoutCreateInfo>(info));
    } else if (object.is("VkDescriptorSet")) {
        infos.sets.all[id] = {capture::layoutOfSet(objects, id)};
    } else if (object.is("VkDescriptorPool")) {
        infos.pools.all[id] = poolInfoOf(Typed<VkDescriptorPoolCreateInfo>(info));
    } else if (object.is("VkPipelineLayout")) {
        infos.pipelineLayouts.all[id] = pipelineLayoutInfoOf(Typed<VkPipelineLayoutCreateInfo>(info));
    } else if (object.is("VkPipeline")) {
        infos.pipelines.all[id] = pipelineOf(objects, info);
    } else if (object.is("VkRenderPass")) {
        infos.renderPasses.all[id] = capture::renderPassOf(info);
    }
}

} // namespace

Infos infosOf(const capture::Capture& capture) {
    Infos infos{deviceInfoOf(capture.device)};
    for (const auto& [id, object] : capture.objects)
        addInfo(capture.objects, object, infos);
    return infos;
}

} // namespace vkstages::analysis
