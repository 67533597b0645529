#pragma once

#include "capture/render_pass.hpp"

namespace vkstages::analysis {

using capture::ObjectId;

// What a command buffer has bound at one moment.
struct BoundState {
    struct Set {
        ObjectId set{}; // None: nothing was bound, or a later bind disturbed it
        ObjectId pipelineLayout{};
        std::size_t command = 0;
        std::vector<std::uint32_t> dynamicOffsets;
    };

    struct BindPoint {
        ObjectId pipeline{};
        std::vector<Set> sets; // by set number
    };

    struct Buffer {
        ObjectId buffer{};
        VkDeviceSize offset = 0;
    };

    BindPoint graphics;
    BindPoint compute;
    bool foreignDescriptors = false; // some are pushed, or come from descriptor buffers: not modelled

    capture::Bytes pushConstants; // from offset 0
    std::vector<bool> pushed;     // for each of those bytes
    std::size_t lastPush = 0;     // the command

    std::map<std::uint32_t, Buffer> vertexBuffers; // by binding
    Buffer indexBuffer;
    VkIndexType indexType = VK_INDEX_TYPE_UINT16;

    // The first of each, from the pipeline or from vkCmdSet*, whichever is in force.
    std::optional<VkViewport> viewport;
    std::optional<VkRect2D> scissor;
    std::optional<std::size_t> scissorSetAt; // the command, where it is dynamic

    // Null outside a pass. Dynamic rendering is a pass of one subpass with no VkRenderPass. Its own
    // `subpass` stays 0.
    std::shared_ptr<const capture::PassInstance> pass;
    std::uint32_t subpass = 0;
    std::size_t passBegunAt = 0;

    std::span<const capture::RenderPass::Reference> attachments() const; // of the current subpass
};

BoundState boundStateAfter(const capture::Capture& capture, const capture::Frame& frame, std::size_t command);

// The same for one command after another.
class StateTracker {
public:
    explicit StateTracker(const capture::Capture& capture) : capture_(&capture) {}

    void apply(const capture::Command& command, std::size_t index);
    const BoundState& state() const { return state_; }

private:
    void bindPipeline(const capture::Value& args);
    void bindSets(const capture::Value& args, std::size_t index);
    void push(const capture::Value& args, std::size_t index);

    const capture::Capture* capture_;
    BoundState state_;
    ObjectId commandBuffer_{};
};

// Like capture::passStepOf, with dynamic rendering too.
capture::PassStep renderingStepOf(const capture::Command& command);

bool isDraw(const capture::Command& command);
bool isDispatch(const capture::Command& command);
bool isSubmit(const capture::Command& command);
bool isAcquire(const capture::Command& command);
bool isPresent(const capture::Command& command);

bool isDynamic(const capture::Value& pipelineInfo, VkDynamicState state);

// Whether sets bound with one pipeline layout serve the other, up to that set number.
bool compatibleForSet(const capture::Capture& capture, ObjectId one, ObjectId other, std::uint32_t set);

} // namespace vkstages::analysis
