// The same homework in later editions of Vulkan.
//     ways:   push (descriptors), with template; state (the winding is dynamic); indirect; address; library;
//             second (the "2" forms and a host image copy, of 1.4); unknown (a call of the roomy layer's own)

#include "homework.hpp"
#include "roomy_calls.hpp"

#include <cstring>

#define DEVICE_CALL(name) reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr(device, #name))

namespace homework {
namespace {

VkBuffer arguments;
VkDescriptorUpdateTemplate pushTemplate;

void pushDescriptor(VkCommandBuffer buffer, VkPipelineBindPoint point) {
    const bool computes = point == VK_PIPELINE_BIND_POINT_COMPUTE;
    const VkDescriptorBufferInfo info{computes ? corners : uniforms, 0, VK_WHOLE_SIZE};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstBinding = computes ? 1U : 0U,
                                     .descriptorCount = 1,
                                     .descriptorType = computes ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER
                                                                : VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                     .pBufferInfo = &info};
#ifdef VK_VERSION_1_4
    if (asked("second")) {
        const VkPushDescriptorSetInfo push{VK_STRUCTURE_TYPE_PUSH_DESCRIPTOR_SET_INFO,
                                           nullptr,
                                           computes ? VK_SHADER_STAGE_COMPUTE_BIT
                                                    : VK_SHADER_STAGE_FRAGMENT_BIT,
                                           layout,
                                           0,
                                           1,
                                           &write};
        return vkCmdPushDescriptorSet2(buffer, &push);
    }
#endif
    if (asked("template") && !computes)
        DEVICE_CALL(vkCmdPushDescriptorSetWithTemplateKHR)(buffer, pushTemplate, layout, 0, &info);
    else
        DEVICE_CALL(vkCmdPushDescriptorSetKHR)(buffer, point, layout, 0, 1, &write);
}

#ifdef VK_VERSION_1_4
// It is copied out in a layout that only the host's own transition has given it.
void copyOnHost() {
    const VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                 nullptr,
                                 0,
                                 VK_IMAGE_TYPE_2D,
                                 VK_FORMAT_R8G8B8A8_UNORM,
                                 {1, 1, 1},
                                 1,
                                 1,
                                 VK_SAMPLE_COUNT_1_BIT,
                                 VK_IMAGE_TILING_OPTIMAL,
                                 VK_IMAGE_USAGE_HOST_TRANSFER_BIT | VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImage image;
    check(vkCreateImage(device, &info, nullptr, &image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image, &needs);
    check(vkBindImageMemory(device, image, allocate(needs, 0), 0));
    constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    const VkHostImageLayoutTransitionInfo change{VK_STRUCTURE_TYPE_HOST_IMAGE_LAYOUT_TRANSITION_INFO,
                                                 nullptr,
                                                 image,
                                                 VK_IMAGE_LAYOUT_UNDEFINED,
                                                 general,
                                                 {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    check(vkTransitionImageLayout(device, 1, &change));
    uint32_t texel = 0;
    constexpr VkImageSubresourceLayers level{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkMemoryToImageCopy in{
        VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY, nullptr, &texel, 0, 0, level, {}, info.extent};
    const VkCopyMemoryToImageInfo copyIn{
        VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO, nullptr, 0, image, general, 1, &in};
    check(vkCopyMemoryToImage(device, &copyIn));
    const VkImageToMemoryCopy out{
        VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY, nullptr, &texel, 0, 0, level, {}, info.extent};
    const VkCopyImageToMemoryInfo copyOut{
        VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO, nullptr, 0, image, general, 1, &out};
    check(vkCopyImageToMemory(device, &copyOut));
}
#endif

VkPipeline create(const VkGraphicsPipelineCreateInfo& info) {
    VkPipeline pipeline;
    check(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
    return pipeline;
}

// Each library is given the whole create info, of which it must take only its own part.
VkPipeline createFromLibraries(const VkGraphicsPipelineCreateInfo& whole) {
    std::vector<VkPipeline> libraries;
    for (const VkFlags part : {VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT,
                               VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
                               VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT,
                               VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT}) {
        const VkGraphicsPipelineLibraryCreateInfoEXT own{
            VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, nullptr, part};
        const bool fragment = part == VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
        VkGraphicsPipelineCreateInfo info = whole;
        info.pNext = &own;
        info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
        info.stageCount =
            fragment || part == VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT ? 1 : 0;
        info.pStages += fragment ? 1 : 0;
        libraries.push_back(create(info));
    }
    const VkPipelineLibraryCreateInfoKHR linked{VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, nullptr,
                                                4, libraries.data()};
    // Old validation wants the samples here too.
    return create({.sType = whole.sType,
                   .pNext = &linked,
                   .pMultisampleState = whole.pMultisampleState,
                   .layout = layout,
                   .renderPass = whole.renderPass});
}

} // namespace

std::vector<const char*> extensionsAsked() {
    std::vector<const char*> names{VK_KHR_SWAPCHAIN_EXTENSION_NAME};
    if (asked("push")) names.push_back(VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME);
    if (asked("library"))
        names.insert(names.end(), {VK_KHR_PIPELINE_LIBRARY_EXTENSION_NAME,
                                   VK_EXT_GRAPHICS_PIPELINE_LIBRARY_EXTENSION_NAME});
    return names;
}

const void* featuresAsked() {
    static VkPhysicalDeviceFeatures2 features{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    const auto chain = [](auto& link) {
        link.pNext = features.pNext;
        features.pNext = &link;
    };
    static VkPhysicalDeviceVulkan12Features features12{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        .timelineSemaphore = VK_TRUE,
        .bufferDeviceAddress = asked("address")};
    static VkPhysicalDeviceVulkan13Features features13{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .synchronization2 = VK_TRUE,
        .dynamicRendering = VK_TRUE};
    static VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT, nullptr, VK_TRUE};
    if (asked("dynamic") || asked("queues") || asked("address")) {
        chain(features13);
        chain(features12);
    }
    if (asked("library")) chain(libraries);
#ifdef VK_VERSION_1_4
    static VkPhysicalDeviceVulkan14Features features14{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES,
        .maintenance6 = VK_TRUE,
        .hostImageCopy = VK_TRUE,
        .pushDescriptor = VK_TRUE};
    if (asked("second")) chain(features14);
#endif
    return features.pNext != nullptr ? &features : nullptr;
}

void prepareNewerWays() {
    if (asked("indirect")) {
        const uint32_t numbers[]{1, 1, 1, 0, 3, 2, 0, 0}; // of the dispatch, then of the draw
        VkDeviceMemory memory;
        std::memcpy(createBuffer(VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT, arguments, memory), numbers,
                    sizeof numbers);
    }
    if (asked("template")) {
        const VkDescriptorUpdateTemplateEntry entry{0, 0, 1, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER};
        const VkDescriptorUpdateTemplateCreateInfo info{
            VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO,
            nullptr,
            0,
            1,
            &entry,
            VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR,
            VK_NULL_HANDLE,
            VK_PIPELINE_BIND_POINT_GRAPHICS,
            layout};
        check(vkCreateDescriptorUpdateTemplate(device, &info, nullptr, &pushTemplate));
    }
#ifdef VK_VERSION_1_4
    if (asked("second")) copyOnHost();
#endif
}

VkPipeline createGraphicsPipeline(VkGraphicsPipelineCreateInfo info) {
    const VkDynamicState states[]{VK_DYNAMIC_STATE_CULL_MODE, VK_DYNAMIC_STATE_FRONT_FACE};
    const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                   nullptr, 0, 2, states};
    VkPipelineRasterizationStateCreateInfo raster = *info.pRasterizationState;
    if (asked("state")) {
        raster.cullMode = VK_CULL_MODE_FRONT_AND_BACK; // ignored
        info.pRasterizationState = &raster;
        info.pDynamicState = &dynamic;
    }
    return asked("library") ? createFromLibraries(info) : create(info);
}

void bindDescriptors(VkCommandBuffer buffer, VkPipelineBindPoint point) {
    if (asked("push")) return pushDescriptor(buffer, point);
    if (asked("unknown"))
        return reinterpret_cast<BindSetRoomy>(vkGetDeviceProcAddr(device, bindSetRoomyName))(
            buffer, 1, point, 2, layout, 3, 4, 5, 6, 7, 8, set);
#ifdef VK_VERSION_1_4
    // One bind, before the dispatch, serves the draw too.
    const VkBindDescriptorSetsInfo both{VK_STRUCTURE_TYPE_BIND_DESCRIPTOR_SETS_INFO,
                                        nullptr,
                                        VK_SHADER_STAGE_COMPUTE_BIT | VK_SHADER_STAGE_FRAGMENT_BIT,
                                        layout,
                                        0,
                                        1,
                                        &set};
    if (asked("second") && point == VK_PIPELINE_BIND_POINT_COMPUTE) vkCmdBindDescriptorSets2(buffer, &both);
    if (asked("second")) return;
#endif
    vkCmdBindDescriptorSets(buffer, point, layout, 0, 1, &set, 0, nullptr);
}

void dispatch(VkCommandBuffer buffer) {
    if (asked("address")) {
        const VkBufferDeviceAddressInfo info{VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, nullptr, corners};
        const VkDeviceAddress address = vkGetBufferDeviceAddress(device, &info);
#ifdef VK_VERSION_1_4
        const VkPushConstantsInfo push{VK_STRUCTURE_TYPE_PUSH_CONSTANTS_INFO,
                                       nullptr,
                                       layout,
                                       VK_SHADER_STAGE_COMPUTE_BIT,
                                       0,
                                       sizeof address,
                                       &address};
        if (asked("second")) vkCmdPushConstants2(buffer, &push);
#endif
        if (!asked("second"))
            vkCmdPushConstants(buffer, layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof address, &address);
    }
    if (asked("indirect"))
        vkCmdDispatchIndirect(buffer, arguments, 0);
    else
        vkCmdDispatch(buffer, 1, 1, 1);
}

void draw(VkCommandBuffer buffer, uint32_t firstInstance) {
    if (asked("state")) {
        vkCmdSetCullMode(buffer, VK_CULL_MODE_BACK_BIT);
        vkCmdSetFrontFace(buffer,
                          asked("winding") ? VK_FRONT_FACE_COUNTER_CLOCKWISE : VK_FRONT_FACE_CLOCKWISE);
    }
    if (asked("indirect"))
        vkCmdDrawIndirect(buffer, arguments, 16, 1, 0);
    else
        vkCmdDraw(buffer, 3, 1, 0, firstInstance);
}

} // namespace homework
