#pragma once

#include "analysis/commands/infos.hpp"

// Whether a pipeline gives a shader what it asks for. The rules ask this of the program's shaders, and the
// editor of a shader that is about to replace one.
namespace vkstages::analysis {

struct LayoutMisfit {
    enum class Kind { NoSet, NoBinding, Type, Stage, Count };
    Kind kind = Kind::NoSet;
    SetLayoutInfo::Binding declared; // from Type on
};

std::optional<LayoutMisfit> misfitOf(const Infos& infos, ObjectId pipelineLayout, VkShaderStageFlags stage,
                                     const shader::Resource& resource);

// The attribute at one of an input's locations, and whether it gives the input's kind of number.
struct InputFit {
    const Pipeline::Attribute* attribute = nullptr;
    bool fits = false;
};

InputFit fitOf(const Pipeline& pipeline, std::uint32_t location, DataType::Scalar wanted);

VkDescriptorType withoutDynamic(VkDescriptorType type);

} // namespace vkstages::analysis
