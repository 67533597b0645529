#include "analysis/trace/draws.hpp"

#include "analysis/trace/trace.hpp"

#include <algorithm>

namespace vkstages::analysis {
using capture::Value;

namespace {

void addShaderNames(const Shaders& shaders, std::uint32_t set, BoundBinding& binding) {
    for (const auto& shader : shaders)
        for (const shader::Resource& resource : shader->resources) {
            if (resource.set != set || resource.binding != binding.binding) continue;
            if (binding.usedBy == 0) {
                binding.shaderName = resource.name;
                binding.glslType = resource.glslType;
            }
            if (resource.used) binding.usedBy |= shader->stage;
        }
}

void addDescriptors(const capture::Capture& capture, const capture::SetContents& contents,
                    std::span<const std::uint32_t> offsets, BoundSet& set) {
    for (const capture::DescriptorBinding& held : contents) {
        const auto binding = std::ranges::lower_bound(set.bindings, held.binding, {}, &BoundBinding::binding);
        if (binding == set.bindings.end() || binding->binding != held.binding) continue;
        const bool dynamic = held.type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC ||
                             held.type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
        for (const capture::Descriptor& descriptor : held.descriptors) {
            binding->descriptors.push_back({descriptor, capture.info(descriptor.view)["image"].id()});
            if (!dynamic || offsets.empty()) continue;
            binding->descriptors.back().dynamicOffset = offsets.front();
            offsets = offsets.subspan(1);
        }
    }
}

} // namespace

const capture::SetContents* contentsOfSet(const capture::Capture& capture, const capture::Command& command,
                                          ObjectId set) {
    if (command.submitted)
        if (const auto found = command.submitted->sets.find(set); found != command.submitted->sets.end())
            return found->second.get();
    const capture::Object* object = capture.find(set);
    return object != nullptr ? object->descriptors.get() : nullptr;
}

Draw DrawMaker::make(const capture::Command& command, std::size_t index, const BoundState::BindPoint& point,
                     const Shaders& shaders) {
    Draw draw{.command = index,
              .pipeline = point.pipeline,
              .pipelineLayout = capture_->info(point.pipeline)["layout"].id()};
    const Value& layout = capture_->info(draw.pipelineLayout);
    for (const Value& range : layout["pPushConstantRanges"].items())
        draw.pushRanges.push_back({range["stageFlags"].u32(), range["offset"].u32(), range["size"].u32()});

    for (const Value& setLayout : layout["pSetLayouts"].items()) {
        const auto number = static_cast<std::uint32_t>(draw.sets.size());
        const BoundState::Set* bound = number < point.sets.size() && point.sets[number].set != ObjectId::None
                                           ? &point.sets[number]
                                           : nullptr;
        BoundSet set{.index = number, .layout = setLayout.id()};
        if (bound != nullptr) {
            set.set = bound->set;
            set.boundAt = bound->command;
        }
        std::shared_ptr<const BoundSet>& shared = sets_[{point.pipeline, number}];
        if (!shared || shared->boundAt != set.boundAt) {
            for (const Value& declared : capture_->info(set.layout)["pBindings"].items()) {
                set.bindings.push_back({declared["binding"].u32(),
                                        declared["descriptorType"].as<VkDescriptorType>(),
                                        declared["stageFlags"].u32()});
                addShaderNames(shaders, number, set.bindings.back());
            }
            std::ranges::sort(set.bindings, {}, &BoundBinding::binding);
            if (const auto* contents =
                    bound != nullptr ? contentsOfSet(*capture_, command, set.set) : nullptr)
                addDescriptors(*capture_, *contents, bound->dynamicOffsets, set);
            shared = std::make_shared<BoundSet>(std::move(set));
        }
        draw.sets.push_back(shared);
    }
    return draw;
}

std::vector<PoolUse> poolUses(const capture::Capture& capture) {
    std::vector<PoolUse> pools;
    const auto sizeOf = [](PoolUse& pool, VkDescriptorType type) -> PoolUse::Size& {
        const auto found = std::ranges::find(pool.sizes, type, &PoolUse::Size::type);
        return found != pool.sizes.end() ? *found : pool.sizes.emplace_back(PoolUse::Size{type});
    };
    // Objects are in order of creation, so a pool comes before its sets.
    for (const auto& [id, object] : capture.objects) {
        if (!object.alive) continue;
        if (object.type == "VkDescriptorPool") {
            pools.push_back({.pool = id, .maxSets = object.info["maxSets"].u32()});
            for (const Value& size : object.info["pPoolSizes"].items())
                sizeOf(pools.back(), size["type"].as<VkDescriptorType>()).capacity +=
                    size["descriptorCount"].u32();
        } else if (object.type == "VkDescriptorSet") {
            const auto pool = std::ranges::lower_bound(pools, object.parent, {}, &PoolUse::pool);
            if (pool == pools.end() || pool->pool != object.parent) continue;
            ++pool->sets;
            for (const Value& binding : capture.info(object.info["layout"].id())["pBindings"].items())
                sizeOf(*pool, binding["descriptorType"].as<VkDescriptorType>()).used +=
                    binding["descriptorCount"].u32();
        }
    }
    return pools;
}

} // namespace vkstages::analysis
