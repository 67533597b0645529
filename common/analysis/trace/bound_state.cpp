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

VkDeviceSize BoundState::strideOf(const Pipeline& pipeline, const Pipeline::VertexBinding& binding) const {
    const auto found = vertexStrides.find(binding.binding);
    return found != vertexStrides.end() && pipeline.isDynamic(VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE)
               ? found->second
               : binding.stride;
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
    std::visit(
        Cases{[&](const cmd::BeginPass& begin) {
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
              [&](const cmd::BindSets& bind) {
                  if (bind.points.graphics) bindSets(state_.graphics, bind, index);
                  if (bind.points.compute) bindSets(state_.compute, bind, index);
              },
              [&](const cmd::PushDescriptors& push) {
                  if (push.points.graphics) pushDescriptors(state_.graphics, push, index);
                  if (push.points.compute) pushDescriptors(state_.compute, push, index);
              },
              [&](const cmd::SetState& setting) { state_.drawState.set(setting); },
              [&](const cmd::Push& constants) { push(constants, index); },
              [&](const cmd::BindVertexBuffers& bind) {
                  for (std::uint32_t binding = bind.firstBinding; const BufferPlace& place : bind.buffers)
                      state_.vertexBuffers[binding++] = place;
                  for (std::uint32_t binding = bind.firstBinding; const VkDeviceSize stride : bind.strides)
                      state_.vertexStrides[binding++] = stride;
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
              [&](const cmd::Unmodelled& call) { forget(call); }, [](const auto&) {}},
        *step.command);
}

void StateTracker::bindPipeline(const cmd::BindPipeline& bind) {
    if (bind.point == VK_PIPELINE_BIND_POINT_COMPUTE) state_.compute.pipeline = bind.pipeline;
    if (bind.point != VK_PIPELINE_BIND_POINT_GRAPHICS) return;
    state_.graphics.pipeline = bind.pipeline;
    const Pipeline& pipeline = infos_->pipelines[bind.pipeline];
    for (const StateSetting& setting : pipeline.fixedState)
        state_.drawState.set(setting);
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_VIEWPORT) &&
        !pipeline.isDynamic(VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT))
        state_.viewport = pipeline.viewport;
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_SCISSOR) &&
        !pipeline.isDynamic(VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT)) {
        state_.scissor = pipeline.scissor;
        state_.scissorSetAt.reset();
    }
}

// Drops the sets that a bind of this one disturbs, itself included.
BoundState::Set& StateTracker::placeOfSet(BoundState::BindPoint& point, ObjectId layout,
                                          std::uint32_t number) const {
    std::vector<BoundState::Set>& sets = point.sets;
    const auto disturbed = [&](std::uint32_t each) {
        return sets[each].isBound() && !compatibleForSet(*infos_, sets[each].pipelineLayout, layout, each);
    };
    if (number >= sets.size() || disturbed(number)) sets.resize(number + 1);
    for (std::uint32_t each = 0; each <= number; ++each)
        if (disturbed(each)) sets[each] = {};
    return sets[number];
}

// What an earlier push wrote to the other bindings stays.
void StateTracker::pushDescriptors(BoundState::BindPoint& point, const cmd::PushDescriptors& push,
                                   std::size_t index) const {
    const std::vector<ObjectId>& layouts = infos_->pipelineLayouts[push.layout].setLayouts;
    if (push.set >= std::min<std::size_t>(layouts.size(), mostSets)) return;
    const std::optional<capture::SetContents>& empty = infos_->setLayouts[layouts[push.set]].beforePush;
    if (!empty) return;
    BoundState::Set& bound = placeOfSet(point, push.layout, push.set);
    auto contents = std::make_shared<capture::SetContents>(bound.pushed ? *bound.pushed : *empty);
    for (const capture::DescriptorWrite& write : push.writes)
        applyWrite(write, *contents);
    bound = {.pipelineLayout = push.layout, .command = index, .pushed = std::move(contents)};
}

void StateTracker::forget(const cmd::Unmodelled& call) {
    state_.inDoubt = state_.inDoubt || call.pipeline || call.sets || call.constants || call.buffers;
    for (BoundState::BindPoint* point : {&state_.graphics, &state_.compute}) {
        if (call.pipeline) point->pipeline = ObjectId::None;
        if (call.sets) point->sets.clear();
    }
    if (call.constants) {
        state_.pushConstants.clear();
        state_.pushed.clear();
    }
    if (call.buffers) {
        state_.vertexBuffers.clear();
        state_.indexBuffer = {};
    }
}

void StateTracker::bindSets(BoundState::BindPoint& point, const cmd::BindSets& bind,
                            std::size_t index) const {
    std::span<const std::uint32_t> offsets = bind.dynamicOffsets;
    std::uint32_t number = bind.firstSet;
    for (const ObjectId set : bind.sets) {
        if (number >= mostSets) return;
        BoundState::Set& bound = placeOfSet(point, bind.layout, number++) = {set, bind.layout, index};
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
