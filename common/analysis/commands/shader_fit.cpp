#include "analysis/commands/shader_fit.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

bool serves(VkDescriptorType declared, VkDescriptorType wanted) {
    if (declared > VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT) return true; // an extension's
    // A shader may take either half of a combined descriptor.
    return withoutDynamic(declared) == wanted ||
           (declared == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER &&
            (wanted == VK_DESCRIPTOR_TYPE_SAMPLER || wanted == VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE));
}

} // namespace

VkDescriptorType withoutDynamic(VkDescriptorType type) {
    if (type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC) return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    return type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER : type;
}

std::optional<LayoutMisfit> misfitOf(const Infos& infos, ObjectId pipelineLayout, VkShaderStageFlags stage,
                                     const shader::Resource& resource) {
    using enum LayoutMisfit::Kind;
    const std::vector<ObjectId>& sets = infos.pipelineLayouts[pipelineLayout].setLayouts;
    if (resource.set >= sets.size()) return LayoutMisfit{NoSet};
    const auto& bindings = infos.setLayouts[sets[resource.set]].bindings;
    const auto declared = std::ranges::find(bindings, resource.binding, &SetLayoutInfo::Binding::binding);
    if (declared == bindings.end()) return LayoutMisfit{NoBinding};
    if (!serves(declared->type, resource.type)) return LayoutMisfit{Type, *declared};
    if ((declared->stages & stage) == 0) return LayoutMisfit{Stage, *declared};
    if (resource.count > declared->count || resource.count == 0) return LayoutMisfit{Count, *declared};
    return std::nullopt;
}

InputFit fitOf(const Pipeline& pipeline, std::uint32_t location, DataType::Scalar wanted) {
    const auto attribute = std::ranges::find(pipeline.attributes, location, &Pipeline::Attribute::location);
    if (attribute == pipeline.attributes.end() || attribute->described == nullptr) return {};
    const std::string_view numeric = attribute->described->components[0].numeric;
    return {&*attribute, wanted == (numeric == "UINT"   ? DataType::Scalar::Uint
                                    : numeric == "SINT" ? DataType::Scalar::Int
                                                        : DataType::Scalar::Float)};
}

} // namespace vkstages::analysis
