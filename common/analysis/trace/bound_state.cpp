#include "analysis/trace/bound_state.hpp"

#include "analysis/commands/dynamic_rendering.hpp"

#include <algorithm>

namespace vkstages::analysis {
using capture::PassStep;
using capture::Value;

namespace {

// Far above any device's limits, so that a wild argument cannot ask for gigabytes.
constexpr std::uint32_t mostSets = 64;
constexpr std::uint32_t mostPushBytes = 1 << 16;

std::optional<VkViewport> viewportOf(const Value& value) {
    if (value.isNull()) return std::nullopt;
    return VkViewport{value["x"].as<float>(),        value["y"].as<float>(),
                      value["width"].as<float>(),    value["height"].as<float>(),
                      value["minDepth"].as<float>(), value["maxDepth"].as<float>()};
}

std::optional<VkRect2D> scissorOf(const Value& value) {
    if (value.isNull()) return std::nullopt;
    return rectOf(value);
}

bool sameSetLayout(const capture::Capture& capture, ObjectId one, ObjectId other) {
    if (one == other) return true;
    const auto ones = capture.info(one)["pBindings"].items();
    const auto others = capture.info(other)["pBindings"].items();
    return std::is_permutation(ones.begin(), ones.end(), others.begin(), others.end(),
                               [](const Value& a, const Value& b) {
                                   return a.without("pImmutableSamplers") == b.without("pImmutableSamplers");
                               });
}

} // namespace

std::span<const capture::RenderPass::Reference> BoundState::attachments() const {
    if (!pass || subpass >= pass->pass.subpasses.size()) return {};
    return pass->pass.subpasses[subpass];
}

void StateTracker::apply(const capture::Command& command, std::size_t index) {
    if (command.commandBuffer != commandBuffer_) {
        // A secondary command buffer inherits the pass and nothing else.
        state_ = command.isRecorded() ? BoundState{.pass = state_.pass,
                                                   .subpass = state_.subpass,
                                                   .passBegunAt = state_.passBegunAt}
                                      : BoundState{};
        commandBuffer_ = command.commandBuffer;
    }
    if (!command.isRecorded() || isDraw(command)) return;
    const std::string_view call = command.call;
    const Value& args = command.args;
    const PassStep step = renderingStepOf(command);
    if (step == PassStep::Begin) {
        state_.pass = std::make_shared<capture::PassInstance>(
            call == "vkCmdBeginRendering" ? renderingBegunBy(capture_->objects, command)
                                          : capture::passBegunBy(capture_->objects, command));
        state_.subpass = 0;
        state_.passBegunAt = index;
    } else if (step == PassStep::Next) {
        ++state_.subpass;
    } else if (step == PassStep::End) {
        state_.pass.reset();
        state_.subpass = 0;
    } else if (call == "vkCmdBindPipeline") {
        bindPipeline(args);
    } else if (call == "vkCmdBindDescriptorSets") {
        bindSets(args, index);
    } else if (call == "vkCmdPushConstants") {
        push(args, index);
    } else if (call.starts_with("vkCmdBindVertexBuffers")) {
        for (std::uint32_t item = 0; item < args["pBuffers"].items().size(); ++item)
            state_.vertexBuffers[args["firstBinding"].u32() + item] = {args["pBuffers"][item].id(),
                                                                       args["pOffsets"][item].u64()};
    } else if (call.starts_with("vkCmdBindIndexBuffer")) {
        state_.indexBuffer = {args["buffer"].id(), args["offset"].u64()};
        state_.indexType = args["indexType"].as<VkIndexType>();
    } else if (call == "vkCmdSetViewport" || call == "vkCmdSetViewportWithCount") {
        if (args["firstViewport"].u32() == 0) state_.viewport = viewportOf(args["pViewports"][0]);
    } else if (call == "vkCmdSetScissor" || call == "vkCmdSetScissorWithCount") {
        if (args["firstScissor"].u32() != 0) return;
        state_.scissor = scissorOf(args["pScissors"][0]);
        state_.scissorSetAt = index;
    } else if (call.find("Descriptor") != call.npos) {
        state_.foreignDescriptors = true;
    }
}

void StateTracker::bindPipeline(const Value& args) {
    const ObjectId pipeline = args["pipeline"].id();
    const auto point = args["pipelineBindPoint"].as<VkPipelineBindPoint>();
    if (point == VK_PIPELINE_BIND_POINT_COMPUTE) state_.compute.pipeline = pipeline;
    if (point != VK_PIPELINE_BIND_POINT_GRAPHICS) return;
    state_.graphics.pipeline = pipeline;
    const Value& info = capture_->info(pipeline);
    const Value& fixed = info["pViewportState"];
    if (!isDynamic(info, VK_DYNAMIC_STATE_VIEWPORT) && !isDynamic(info, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT))
        state_.viewport = viewportOf(fixed["pViewports"][0]);
    if (!isDynamic(info, VK_DYNAMIC_STATE_SCISSOR) && !isDynamic(info, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT)) {
        state_.scissor = scissorOf(fixed["pScissors"][0]);
        state_.scissorSetAt.reset();
    }
}

void StateTracker::bindSets(const Value& args, std::size_t index) {
    const auto point = args["pipelineBindPoint"].as<VkPipelineBindPoint>();
    if (point != VK_PIPELINE_BIND_POINT_GRAPHICS && point != VK_PIPELINE_BIND_POINT_COMPUTE) return;
    std::vector<BoundState::Set>& sets =
        (point == VK_PIPELINE_BIND_POINT_COMPUTE ? state_.compute : state_.graphics).sets;
    const ObjectId layout = args["layout"].id();
    const auto disturbed = [&](std::uint32_t number) {
        return sets[number].set != ObjectId::None &&
               !compatibleForSet(*capture_, sets[number].pipelineLayout, layout, number);
    };

    std::span<const Value> offsets = args["pDynamicOffsets"].items();
    std::uint32_t number = args["firstSet"].u32();
    for (const Value& set : args["pDescriptorSets"].items()) {
        if (number >= mostSets) return;
        if (number >= sets.size()) sets.resize(number + 1);
        if (disturbed(number)) sets.resize(number + 1);
        for (std::uint32_t lower = 0; lower < number; ++lower)
            if (disturbed(lower)) sets[lower] = {};

        BoundState::Set& bound = sets[number++] = {set.id(), layout, index};
        if (offsets.empty()) continue;
        for (const Value& binding :
             capture_->info(capture_->info(set.id())["layout"].id())["pBindings"].items()) {
            const auto type = binding["descriptorType"].as<VkDescriptorType>();
            if (type != VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC &&
                type != VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC)
                continue;
            for (std::uint32_t left = binding["descriptorCount"].u32(); left > 0 && !offsets.empty();
                 --left) {
                bound.dynamicOffsets.push_back(offsets.front().u32());
                offsets = offsets.subspan(1);
            }
        }
    }
}

void StateTracker::push(const Value& args, std::size_t index) {
    const std::span<const std::byte> bytes = args["pValues"].bytes();
    const std::uint32_t offset = args["offset"].u32();
    if (offset > mostPushBytes) return;
    const std::size_t size = std::max(state_.pushConstants.size(), offset + bytes.size());
    state_.pushConstants.resize(size);
    state_.pushed.resize(size);
    std::ranges::copy(bytes, state_.pushConstants.begin() + offset);
    std::fill_n(state_.pushed.begin() + offset, bytes.size(), true);
    state_.lastPush = index;
}

BoundState boundStateAfter(const capture::Capture& capture, const capture::Frame& frame,
                           std::size_t command) {
    StateTracker tracker(capture);
    for (std::size_t index = 0; index <= command && index < frame.commands.size(); ++index)
        tracker.apply(frame.commands[index], index);
    return tracker.state();
}

PassStep renderingStepOf(const capture::Command& command) {
    if (command.call == "vkCmdBeginRendering") return PassStep::Begin;
    return command.call == "vkCmdEndRendering" ? PassStep::End : capture::passStepOf(command);
}

bool isDraw(const capture::Command& command) {
    return command.call.starts_with("vkCmdDraw");
}

bool isDispatch(const capture::Command& command) {
    return command.call.starts_with("vkCmdDispatch");
}

bool isSubmit(const capture::Command& command) {
    return command.call.starts_with("vkQueueSubmit");
}

bool isAcquire(const capture::Command& command) {
    return command.call.starts_with("vkAcquireNextImage");
}

bool isPresent(const capture::Command& command) {
    return command.call == "vkQueuePresentKHR";
}

bool isDynamic(const Value& pipelineInfo, VkDynamicState state) {
    return std::ranges::any_of(pipelineInfo["pDynamicState"]["pDynamicStates"].items(),
                               [&](const Value& item) { return item.as<VkDynamicState>() == state; });
}

bool compatibleForSet(const capture::Capture& capture, ObjectId one, ObjectId other, std::uint32_t set) {
    if (one == other) return true;
    const Value& ones = capture.info(one);
    const Value& others = capture.info(other);
    if (!std::ranges::is_permutation(ones["pPushConstantRanges"].items(),
                                     others["pPushConstantRanges"].items()))
        return false;
    for (std::uint32_t number = 0; number <= set; ++number)
        if (!sameSetLayout(capture, ones["pSetLayouts"][number].id(), others["pSetLayouts"][number].id()))
            return false;
    return true;
}

} // namespace vkstages::analysis
