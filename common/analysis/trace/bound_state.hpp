#pragma once

#include "analysis/commands/infos.hpp"
#include "analysis/trace/step.hpp"

namespace vkstages::analysis {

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

    BindPoint graphics;
    BindPoint compute;
    bool looseDescriptors = false; // some are pushed, or come from descriptor buffers: not modelled

    capture::Bytes pushConstants; // from offset 0
    std::vector<bool> pushed;     // for each of those bytes
    std::size_t lastPush = 0;     // the command

    std::map<std::uint32_t, BufferPlace> vertexBuffers; // by binding
    BufferPlace indexBuffer;
    VkIndexType indexType = VK_INDEX_TYPE_UINT16;

    // The first of each, from the pipeline or from vkCmdSet*, whichever is in force.
    std::optional<VkViewport> viewport;
    std::optional<VkRect2D> scissor;
    std::optional<std::size_t> scissorSetAt; // the command, where it is dynamic

    const capture::PassInstance* pass = nullptr; // null outside a pass; it belongs to the Trace
    std::uint32_t subpass = 0;
    std::size_t passBegunAt = 0;

    std::span<const capture::RenderPass::Reference> attachments() const; // of the current subpass
};

// Follows a frame's steps, one after another.
class StateTracker {
public:
    explicit StateTracker(const Infos& infos) : infos_(&infos) {}

    void apply(const Step& step, std::size_t index);
    const BoundState& state() const { return state_; }

private:
    void bindPipeline(const cmd::BindPipeline& bind);
    void bindSets(const cmd::BindSets& bind, std::size_t index);
    void push(const cmd::Push& push, std::size_t index);

    const Infos* infos_;
    BoundState state_;
    ObjectId commandBuffer_{};
};

// Whether sets bound with one pipeline layout serve the other, up to that set number.
bool compatibleForSet(const Infos& infos, ObjectId one, ObjectId other, std::uint32_t set);

std::uint32_t sizeOfIndex(VkIndexType type);

} // namespace vkstages::analysis
