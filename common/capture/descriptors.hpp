#pragma once

#include "capture/typed.hpp"

// What writes do to a descriptor set. The layer follows allocated sets with this, and the analysis pushed
// ones.
namespace vkstages::capture {

// A new set of this layout: nothing is written but its immutable samplers.
SetContents emptySet(Typed<VkDescriptorSetLayoutCreateInfo> layout);

// A run of descriptors. Past the end of a binding, it goes on in the next ones.
struct DescriptorWrite {
    std::uint32_t binding = 0;
    std::uint32_t element = 0;
    VkDescriptorType type = VK_DESCRIPTOR_TYPE_SAMPLER;
    std::vector<Descriptor> descriptors;
};

DescriptorWrite writeOf(Typed<VkWriteDescriptorSet> write);
DescriptorWrite writeOf(Typed<VkCopyDescriptorSet> copy, const SetContents& source);
void applyWrite(const DescriptorWrite& write, SetContents& set);

// The "2" forms of a bind name shader stages, and so may reach both.
struct BindPoints {
    bool graphics = false;
    bool compute = false;
};

BindPoints pointsOf(VkPipelineBindPoint point);
BindPoints pointsOfStages(VkShaderStageFlags stages);

struct DescriptorPush {
    BindPoints points;
    ObjectId layout{};
    std::uint32_t set = 0;
    std::vector<DescriptorWrite> writes;
};

// Nothing for any other command. The layer records a push with a template as the writes that it stands for.
std::optional<DescriptorPush> descriptorPushOf(const Command& command);

} // namespace vkstages::capture
