#include "analysis/trace/bound_state.hpp"

#include "analysis/commands/shader_fit.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

// Far above any device's limits, so that a wild argument cannot ask for gigabytes.
constexpr std::uint32_t mostSets = 64;
constexpr std::uint32_t mostPushBytes = 1 << 16;

} // namespace

std::span<const capture::RenderPass::Reference> BoundState::attachments() const {
    if (pass == nullptr || subpass >= pass->pass.subpasses.size()) return {};
    return pass->pass.subpasses[subpass];
}

void StateTracker::apply(const Step& step, std::size_t index) {
    if (step.commandBuffer != commandBuffer_) {
        // A secondary command buffer inherits the pass and nothing else.
        state_ = step.commandBuffer != ObjectId::None ? BoundState{.pass = state_.pass,
                                                                   .subpass = state_.subpass,
                                                                   .passBegunAt = state_.passBegunAt}
                                                      : BoundState{};
        commandBuffer_ = step.commandBuffer;
    }
    std::visit(Cases{[&](const cmd::BeginPass& begin) {
                         state_.pass = begin.pass.get();
                         state_.subpass = 0;
                         state_.passBegunAt = index;
                     },
                     [&](const cmd::NextSubpass&) { ++state_.subpass; },
                     [&](const cmd::EndPass&) {
                         state_.pass = nullptr;
                         state_.subpass = 0;
                     },
                     [&](const cmd::BindPipeline& bind) { bindPipeline(bind); },
                     [&](const cmd::BindSets& bind) { bindSets(bind, index); },
                     [&](const cmd::Push& constants) { push(constants, index); },
                     [&](const cmd::BindVertexBuffers& bind) {
                         for (std::uint32_t binding = bind.firstBinding;
                              const BufferPlace& place : bind.buffers)
                             state_.vertexBuffers[binding++] = place;
                     },
                     [&](const cmd::BindIndexBuffer& bind) {
                         state_.indexBuffer = bind.place;
                         state_.indexType = bind.type;
                     },
                     [&](const cmd::SetViewport& set) {
                         if (set.first == 0) state_.viewport = set.viewport;
                     },
                     [&](const cmd::SetScissor& set) {
                         if (set.first != 0) return;
                         state_.scissor = set.scissor;
                         state_.scissorSetAt = index;
                     },
                     [&](const cmd::Unmodelled&) {
                         state_.looseDescriptors |=
                             factsOf(step.call).category == capture::Category::LooseDescriptors;
                     },
                     [](const auto&) {}},
               *step.command);
}

void StateTracker::bindPipeline(const cmd::BindPipeline& bind) {
    if (bind.point == VK_PIPELINE_BIND_POINT_COMPUTE) state_.compute.pipeline = bind.pipeline;
    if (bind.point != VK_PIPELINE_BIND_POINT_GRAPHICS) return;
    state_.graphics.pipeline = bind.pipeline;
    const Pipeline& pipeline = infos_->pipelines[bind.pipeline];
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_VIEWPORT) &&
        !pipeline.isDynamic(VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT))
        state_.viewport = pipeline.viewport;
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_SCISSOR) &&
        !pipeline.isDynamic(VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT)) {
        state_.scissor = pipeline.scissor;
        state_.scissorSetAt.reset();
    }
}

void StateTracker::bindSets(const cmd::BindSets& bind, std::size_t index) {
    if (bind.point != VK_PIPELINE_BIND_POINT_GRAPHICS && bind.point != VK_PIPELINE_BIND_POINT_COMPUTE) return;
    std::vector<BoundState::Set>& sets =
        (bind.point == VK_PIPELINE_BIND_POINT_COMPUTE ? state_.compute : state_.graphics).sets;
    const auto disturbed = [&](std::uint32_t number) {
        return sets[number].set != ObjectId::None &&
               !compatibleForSet(*infos_, sets[number].pipelineLayout, bind.layout, number);
    };
    std::span<const std::uint32_t> offsets = bind.dynamicOffsets;
    std::uint32_t number = bind.firstSet;
    for (const ObjectId set : bind.sets) {
        if (number >= mostSets) return;
        if (number >= sets.size() || disturbed(number)) sets.resize(number + 1);
        for (std::uint32_t lower = 0; lower < number; ++lower)
            if (disturbed(lower)) sets[lower] = {};

        BoundState::Set& bound = sets[number++] = {set, bind.layout, index};
        if (offsets.empty()) continue;
        std::size_t taken = 0;
        for (const SetLayoutInfo::Binding& binding : infos_->setLayouts[infos_->sets[set].layout].bindings)
            if (binding.type != withoutDynamic(binding.type))
                taken = std::min(taken + binding.count, offsets.size());
        bound.dynamicOffsets.assign(offsets.data(), offsets.data() + taken);
        offsets = offsets.subspan(taken);
    }
}

void StateTracker::push(const cmd::Push& push, std::size_t index) {
    if (push.offset > mostPushBytes) return;
    const std::size_t size = std::max(state_.pushConstants.size(), push.offset + push.bytes.size());
    state_.pushConstants.resize(size);
    state_.pushed.resize(size);
    std::ranges::copy(push.bytes, state_.pushConstants.begin() + push.offset);
    std::fill_n(state_.pushed.begin() + push.offset, push.bytes.size(), true);
    state_.lastPush = index;
}

bool compatibleForSet(const Infos& infos, ObjectId one, ObjectId other, std::uint32_t set) {
    if (one == other) return true;
    const PipelineLayoutInfo& ones = infos.pipelineLayouts[one];
    const PipelineLayoutInfo& others = infos.pipelineLayouts[other];
    const auto asTuple = [](const VkPushConstantRange& range) {
        return std::tuple(range.stageFlags, range.offset, range.size);
    };
    if (!std::ranges::is_permutation(ones.pushRanges, others.pushRanges, {}, asTuple, asTuple)) return false;
    const auto bindingsAt = [&](const PipelineLayoutInfo& layout, std::uint32_t number) {
        return std::span(
            infos.setLayouts[number < layout.setLayouts.size() ? layout.setLayouts[number] : ObjectId::None]
                .bindings);
    };
    for (std::uint32_t number = 0; number <= set; ++number)
        if (!std::ranges::equal(bindingsAt(ones, number), bindingsAt(others, number))) return false;
    return true;
}

std::uint32_t sizeOfIndex(VkIndexType type) {
    return type == VK_INDEX_TYPE_UINT32 ? 4 : type == VK_INDEX_TYPE_UINT16 ? 2 : 1;
}

} // namespace vkstages::analysis
