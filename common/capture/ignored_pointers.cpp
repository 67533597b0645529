#include "capture/ignored_pointers.hpp"

#include <algorithm>

namespace vkstages::capture {
namespace {

template <class Struct>
const Struct& viewAs(const std::byte* owner) {
    return *reinterpret_cast<const Struct*>(owner);
}

template <class Struct>
const Struct* chainedTo(const VkGraphicsPipelineCreateInfo& info, VkStructureType sType) {
    const auto* link = static_cast<const VkBaseInStructure*>(info.pNext);
    while (link != nullptr && link->sType != sType)
        link = link->pNext;
    return reinterpret_cast<const Struct*>(link);
}

bool isDynamic(const PipelineNeeds& pipeline, VkDynamicState state) {
    return std::ranges::find(pipeline.dynamicStates, state) != pipeline.dynamicStates.end();
}

// A pipeline library, and a pipeline that links some, describes only the parts that it names.
VkGraphicsPipelineLibraryFlagsEXT partsDescribedBy(const VkGraphicsPipelineCreateInfo& info) {
    if (const auto* own = chainedTo<VkGraphicsPipelineLibraryCreateInfoEXT>(
            info, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT))
        return own->flags;
    const auto* linked =
        chainedTo<VkPipelineLibraryCreateInfoKHR>(info, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR);
    const bool none = (info.flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR) != 0 ||
                      (linked != nullptr && linked->libraryCount > 0);
    return none ? 0 : ~VkFlags{};
}

void findSubpassAttachments(const Value& subpass, PipelineNeeds& needs) {
    if (subpass.isNull()) return;
    const auto isUsed = [](const Value& reference) {
        return !reference.isNull() && reference["attachment"].u32() != VK_ATTACHMENT_UNUSED;
    };
    needs.depthStencil = isUsed(subpass["pDepthStencilAttachment"]);
    needs.colour = std::ranges::any_of(subpass["pColorAttachments"].items(), isUsed);
}

void findRenderingAttachments(const VkGraphicsPipelineCreateInfo& info, PipelineNeeds& needs) {
    if (!needs.fragmentOutput) return; // the formats are then another library's business
    const auto* given =
        chainedTo<VkPipelineRenderingCreateInfo>(info, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    const VkPipelineRenderingCreateInfo formats = given != nullptr ? *given : VkPipelineRenderingCreateInfo{};
    const auto isUsed = [](VkFormat format) { return format != VK_FORMAT_UNDEFINED; };
    needs.depthStencil = isUsed(formats.depthAttachmentFormat) || isUsed(formats.stencilAttachmentFormat);
    needs.colour =
        formats.pColorAttachmentFormats != nullptr &&
        std::ranges::any_of(std::span(formats.pColorAttachmentFormats, formats.colorAttachmentCount), isUsed);
}

bool isNeededByPipeline(const PipelineNeeds& needs, std::string_view member) {
    const std::pair<std::string_view, bool> members[]{
        {"pStages", needs.preRasterisation || needs.fragmentShader},
        {"pVertexInputState", needs.vertexInput && !isDynamic(needs, VK_DYNAMIC_STATE_VERTEX_INPUT_EXT)},
        {"pInputAssemblyState", needs.vertexInput},
        {"pTessellationState", needs.tessellation},
        {"pViewportState", needs.preRasterisation && needs.rasterises},
        {"pRasterizationState", needs.preRasterisation},
        {"pMultisampleState", needs.fragmentShader || needs.fragmentOutput},
        {"pDepthStencilState", needs.fragmentShader && needs.depthStencil},
        {"pColorBlendState", needs.fragmentOutput && needs.colour}};
    return std::ranges::find(members, std::pair{member, false}) == std::end(members);
}

// Arrays of a pipeline that a command replaces.
struct DynamicArray {
    std::string_view member;
    VkDynamicState state;
};

constexpr DynamicArray dynamicArrays[] = {
    {"pViewports", VK_DYNAMIC_STATE_VIEWPORT},
    {"pViewports", VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT},
    {"pScissors", VK_DYNAMIC_STATE_SCISSOR},
    {"pScissors", VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT},
    {"pSampleMask", VK_DYNAMIC_STATE_SAMPLE_MASK_EXT},
    {"pDiscardRectangles", VK_DYNAMIC_STATE_DISCARD_RECTANGLE_EXT},
    {"pExclusiveScissors", VK_DYNAMIC_STATE_EXCLUSIVE_SCISSOR_NV},
    {"pViewportWScalings", VK_DYNAMIC_STATE_VIEWPORT_W_SCALING_NV},
    {"pShadingRatePalettes", VK_DYNAMIC_STATE_VIEWPORT_SHADING_RATE_PALETTE_NV},
    {"pCoverageModulationTable", VK_DYNAMIC_STATE_COVERAGE_MODULATION_TABLE_NV},
};

// Pointers that a VkBool32 beside them switches on.
constexpr std::pair<std::string_view, std::string_view> switchedPointers[] = {
    {"pViewportWScalings", "viewportWScalingEnable"},
    {"pCoverageModulationTable", "coverageModulationTableEnable"},
    {"pViewportDepths", "viewportScissor2D"},
};

bool isReplacedOrOff(const schema::Type& type, std::string_view member, const std::byte* owner,
                     const PipelineNeeds& pipeline) {
    for (const DynamicArray& array : dynamicArrays)
        if (array.member == member && isDynamic(pipeline, array.state)) return true;
    for (const auto& [pointer, name] : switchedPointers)
        if (const schema::Member* on = pointer == member ? schema::findMember(type, name) : nullptr)
            return viewAs<VkBool32>(owner + on->offset) == VK_FALSE;
    return false;
}

std::string_view arrayUsedBy(VkDescriptorType type) {
    switch (type) {
    case VK_DESCRIPTOR_TYPE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
    case VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT: return "pImageInfo";
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC: return "pBufferInfo";
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER: return "pTexelBufferView";
    default: return {};
    }
}

bool isExclusive(const schema::Type& type, const std::byte* owner) {
    const schema::Member* mode = schema::findMember(type, "sharingMode");
    if (mode == nullptr) mode = schema::findMember(type, "imageSharingMode");
    return mode != nullptr && viewAs<VkSharingMode>(owner + mode->offset) != VK_SHARING_MODE_CONCURRENT;
}

} // namespace

PipelineNeeds needsOf(const VkGraphicsPipelineCreateInfo& info, const IdOfHandle& idOf,
                      const InfoOfId& infoOfId) {
    PipelineNeeds needs;
    if (info.pDynamicState != nullptr && info.pDynamicState->pDynamicStates != nullptr)
        needs.dynamicStates = {info.pDynamicState->pDynamicStates, info.pDynamicState->dynamicStateCount};
    const VkGraphicsPipelineLibraryFlagsEXT parts = partsDescribedBy(info);
    needs.preRasterisation = (parts & VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT) != 0;
    VkShaderStageFlags stages = 0;
    if (needs.preRasterisation && info.pStages != nullptr)
        for (const VkPipelineShaderStageCreateInfo& stage : std::span(info.pStages, info.stageCount))
            stages |= stage.stage;
    needs.tessellation = (stages & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT) != 0;
    needs.vertexInput = (parts & VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT) != 0 &&
                        (stages & VK_SHADER_STAGE_MESH_BIT_EXT) == 0;
    needs.rasterises = !needs.preRasterisation || info.pRasterizationState == nullptr ||
                       info.pRasterizationState->rasterizerDiscardEnable == VK_FALSE ||
                       isDynamic(needs, VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE);
    needs.fragmentShader =
        needs.rasterises && (parts & VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT) != 0;
    needs.fragmentOutput =
        needs.rasterises && (parts & VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT) != 0;

    needs.renderingFormats = needs.fragmentOutput && info.renderPass == VK_NULL_HANDLE;
    if (info.renderPass == VK_NULL_HANDLE)
        findRenderingAttachments(info, needs);
    else if (idOf && infoOfId)
        findSubpassAttachments(
            infoOfId(idOf(VK_OBJECT_TYPE_RENDER_PASS, rawOf(info.renderPass)))["pSubpasses"][info.subpass],
            needs);
    return needs;
}

bool isIgnored(const schema::Type& type, const schema::Member& member, const std::byte* owner,
               const PipelineNeeds& pipeline) {
    switch (type.tag) {
    case VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO: return !isNeededByPipeline(pipeline, member.name);
    case VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO:
    case VK_STRUCTURE_TYPE_ATTACHMENT_SAMPLE_COUNT_INFO_AMD: return !pipeline.renderingFormats;
    case VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO:
        return isDynamic(pipeline, VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT) &&
               isDynamic(pipeline, VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT) &&
               isDynamic(pipeline, VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT);
    case VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO:
    case VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO:
    case VK_STRUCTURE_TYPE_PIPELINE_DISCARD_RECTANGLE_STATE_CREATE_INFO_EXT:
    case VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_EXCLUSIVE_SCISSOR_STATE_CREATE_INFO_NV:
    case VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_W_SCALING_STATE_CREATE_INFO_NV:
    case VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_SHADING_RATE_IMAGE_STATE_CREATE_INFO_NV:
    case VK_STRUCTURE_TYPE_PIPELINE_COVERAGE_MODULATION_STATE_CREATE_INFO_NV:
    case VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_VIEWPORT_SCISSOR_INFO_NV:
        return isReplacedOrOff(type, member.name, owner, pipeline);
    case VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_CONTROL_EXT:
        return (viewAs<VkImageCompressionControlEXT>(owner).flags &
                VK_IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT) == 0;
    // The struct does not show whether these two are read, and nothing here needs them.
    case VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO: return true;
    case VK_STRUCTURE_TYPE_GRAPHICS_SHADER_GROUP_CREATE_INFO_NV: return member.name != "pStages";
    case VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET:
        return member.name != arrayUsedBy(viewAs<VkWriteDescriptorSet>(owner).descriptorType);
    case VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO:
        return (viewAs<VkFramebufferCreateInfo>(owner).flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0;
    default: break;
    }
    if (member.name == "pImmutableSamplers") {
        const VkDescriptorType descriptor = viewAs<VkDescriptorSetLayoutBinding>(owner).descriptorType;
        return descriptor != VK_DESCRIPTOR_TYPE_SAMPLER &&
               descriptor != VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    }
    return member.name == "pQueueFamilyIndices" && isExclusive(type, owner);
}

} // namespace vkstages::capture
