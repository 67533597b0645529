// Which descriptors a pipeline's shaders use. The layer is loaded into other people's programs, so it reads
// this much of SPIR-V by itself, without the compiler and the reflection that common/shader links.
#include "capture/typed.hpp"
#include "layer/edits/editing.hpp"

#include <algorithm>

namespace vkstages::layer {
namespace {

// From the SPIR-V specification.
constexpr std::size_t spirvHeaderWords = 5;
enum : std::uint32_t {
    OpFunctionCall = 57,
    OpImageTexelPointer = 60,
    OpLoad = 61,
    OpAccessChain = 65,
    OpInBoundsAccessChain = 66,
    OpDecorate = 71
};
enum : std::uint32_t { BindingDecoration = 33, DescriptorSetDecoration = 34 };

bool moduleUses(std::span<const std::uint32_t> code, std::uint32_t set, std::uint32_t binding) {
    std::set<std::uint32_t> inSet; // ids of variables; their decorations come before any function
    std::set<std::uint32_t> atBinding;
    const auto isWanted = [&](std::uint32_t id) { return inSet.contains(id) && atBinding.contains(id); };
    for (std::size_t at = spirvHeaderWords, length = 0; at < code.size(); at += length) {
        length = code[at] >> 16;
        if (length == 0 || length > code.size() - at) break;
        if (length < 4) continue;
        const std::span<const std::uint32_t> words = code.subspan(at, length);
        switch (words[0] & 0xFFFF) {
        case OpDecorate:
            if (words[2] == DescriptorSetDecoration && words[3] == set) inSet.insert(words[1]);
            if (words[2] == BindingDecoration && words[3] == binding) atBinding.insert(words[1]);
            break;
        case OpLoad:
        case OpAccessChain:
        case OpInBoundsAccessChain:
        case OpImageTexelPointer:
            if (isWanted(words[3])) return true;
            break;
        case OpFunctionCall:
            if (std::ranges::any_of(words.subspan(4), isWanted)) return true;
            break;
        default: break;
        }
    }
    return false;
}

} // namespace

bool usesBinding(const capture::Objects& objects, ObjectId pipeline, std::uint32_t set,
                 std::uint32_t binding) {
    const auto uses = [&](capture::Typed<VkPipelineShaderStageCreateInfo> stage) {
        const auto module = objects.find(stage.module());
        return module != objects.end() && module->second.code &&
               moduleUses(*module->second.code, set, binding);
    };
    for (const auto stage : capture::infoAs<VkGraphicsPipelineCreateInfo>(objects, pipeline).pStages())
        if (uses(stage)) return true;
    return uses(capture::infoAs<VkComputePipelineCreateInfo>(objects, pipeline).stage());
}

} // namespace vkstages::layer
