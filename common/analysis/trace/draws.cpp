#include "analysis/trace/draws.hpp"

#include "analysis/commands/shader_fit.hpp"

#include <algorithm>

namespace vkstages::analysis {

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

std::vector<BoundBinding> bindingsOf(const Infos& infos, const Shaders& shaders, const BoundSet& set,
                                     const capture::SetContents* contents,
                                     std::span<const std::uint32_t> offsets) {
    std::vector<BoundBinding> bindings;
    for (const SetLayoutInfo::Binding& declared : infos.setLayouts[set.layout].bindings)
        addShaderNames(shaders, set.index,
                       bindings.emplace_back(BoundBinding{declared.binding, declared.type, declared.stages}));
    if (contents == nullptr) return bindings;
    for (const capture::DescriptorBinding& held : *contents) {
        const auto binding = std::ranges::lower_bound(bindings, held.binding, {}, &BoundBinding::binding);
        if (binding == bindings.end() || binding->binding != held.binding) continue;
        for (const capture::Descriptor& descriptor : held.descriptors) {
            binding->descriptors.push_back({descriptor, infos.imageViews[descriptor.view].range.image});
            if (held.type == withoutDynamic(held.type) || offsets.empty()) continue;
            binding->descriptors.back().dynamicOffset = offsets.front();
            offsets = offsets.subspan(1);
        }
    }
    return bindings;
}

} // namespace

const BoundBinding* BoundSet::find(std::uint32_t binding) const {
    const auto found = std::ranges::find(bindings, binding, &BoundBinding::binding);
    return found != bindings.end() ? &*found : nullptr;
}

const capture::SetContents* contentsOfSet(const capture::Capture& capture, const capture::Command& command,
                                          ObjectId set) {
    if (command.submitted)
        if (const auto found = command.submitted->sets.find(set); found != command.submitted->sets.end())
            return found->second.get();
    const capture::Object* object = capture.find(set);
    return object != nullptr ? object->descriptors.get() : nullptr;
}

void DrawMaker::make(const capture::Capture& capture, const Infos& infos, const capture::Command& command,
                     std::size_t index, const BoundState& state, Draw& draw) {
    const BoundState::BindPoint& point = isDraw(command) ? state.graphics : state.compute;
    const Pipeline& pipeline = infos.pipelines[point.pipeline];
    draw.command = index;
    draw.pipeline = point.pipeline;
    draw.pipelineLayout = pipeline.layout;
    draw.inDoubt = state.inDoubt;
    draw.sets.clear();
    for (const ObjectId setLayout : infos.pipelineLayouts[pipeline.layout].setLayouts) {
        BoundSet set{.index = static_cast<std::uint32_t>(draw.sets.size()), .layout = setLayout};
        const capture::SetContents* contents = nullptr;
        std::vector<std::uint32_t> offsets;
        if (set.index < point.sets.size() && point.sets[set.index].isBound()) {
            const BoundState::Set& bound = point.sets[set.index];
            set.set = bound.set;
            set.boundAt = bound.command;
            set.compatible = compatibleForSet(infos, bound.pipelineLayout, pipeline.layout, set.index);
            contents = bound.pushed ? pushed_.insert(bound.pushed).first->get()
                                    : contentsOfSet(capture, command, bound.set);
            offsets = bound.dynamicOffsets;
        }
        const auto [known, added] = bindings_.try_emplace({point.pipeline, set.index, contents, offsets});
        if (added) known->second = bindingsOf(infos, pipeline.shaders, set, contents, offsets);
        set.bindings = known->second;
        draw.sets.push_back(set);
    }
}

std::vector<PoolUse> poolUses(const capture::Capture& capture, const Infos& infos) {
    std::vector<PoolUse> pools;
    const auto sizeOf = [](PoolUse& pool, VkDescriptorType type) -> PoolUse::Size& {
        const auto found = std::ranges::find(pool.sizes, type, &PoolUse::Size::type);
        return found != pool.sizes.end() ? *found : pool.sizes.emplace_back(PoolUse::Size{type});
    };
    // Objects are in order of creation, so a pool comes before its sets.
    for (const auto& [id, object] : capture.objects) {
        if (!object.alive) continue;
        if (object.is("VkDescriptorPool")) {
            pools.push_back({.pool = id, .maxSets = infos.pools[id].maxSets});
            for (const VkDescriptorPoolSize& size : infos.pools[id].sizes)
                sizeOf(pools.back(), size.type).capacity += size.descriptorCount;
        } else if (object.is("VkDescriptorSet")) {
            const auto pool = std::ranges::lower_bound(pools, object.parent, {}, &PoolUse::pool);
            if (pool == pools.end() || pool->pool != object.parent) continue;
            ++pool->sets;
            for (const SetLayoutInfo::Binding& binding : infos.setLayouts[infos.sets[id].layout].bindings)
                sizeOf(*pool, binding.type).used += binding.count;
        }
    }
    return pools;
}

} // namespace vkstages::analysis
