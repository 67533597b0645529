#pragma once

#include "analysis/commands/infos.hpp"
#include "analysis/trace/step.hpp"

namespace vkstages::analysis {

// What a command buffer has bound at one moment.
struct BoundState {
    struct Set {
        ObjectId set{};
        ObjectId pipelineLayout{};
        std::size_t command = 0;
        std::vector<std::uint32_t> dynamicOffsets;
        std::shared_ptr<const capture::SetContents> pushed; // in place of a set

        // Otherwise nothing was bound, or a later bind disturbed it.
        bool isBound() const { return set != ObjectId::None || pushed; }
    };

    struct BindPoint {
        ObjectId pipeline{};
        std::vector<Set> sets; // by set number
    };

    BindPoint graphics;
    BindPoint compute;
    // A call that is not modelled has bound something. What it may have replaced is forgotten, so nothing is
    // known to be missing.
    bool inDoubt = false;
    DrawState drawState;

    capture::Bytes pushConstants; // from offset 0
    std::vector<bool> pushed;     // for each of those bytes
    std::size_t lastPush = 0;     // the command

    std::map<std::uint32_t, BufferPlace> vertexBuffers;  // by binding
    std::map<std::uint32_t, VkDeviceSize> vertexStrides; // the same, where a bind gave one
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
    VkDeviceSize strideOf(const Pipeline& pipeline, const Pipeline::VertexBinding& binding) const;
};

// Follows a frame's steps, one after another.
class StateTracker {
public:
    explicit StateTracker(const Infos& infos) : infos_(&infos) {}

    void apply(const Step& step, std::size_t index);
    const BoundState& state() const { return state_; }

private:
    void bindPipeline(const cmd::BindPipeline& bind);
    BoundState::Set& placeOfSet(BoundState::BindPoint& point, ObjectId layout, std::uint32_t number) const;
    void bindSets(BoundState::BindPoint& point, const cmd::BindSets& bind, std::size_t index) const;
    void pushDescriptors(BoundState::BindPoint& point, const cmd::PushDescriptors& push,
                         std::size_t index) const;
    void forget(const cmd::Unmodelled& call);
    void push(const cmd::Push& push, std::size_t index);

    const Infos* infos_;
    BoundState state_;
    ObjectId commandBuffer_{};
};

// Whether sets bound with one pipeline layout serve the other, up to that set number.
bool compatibleForSet(const Infos& infos, ObjectId one, ObjectId other, std::uint32_t set);

std::uint32_t sizeOfIndex(VkIndexType type);

} // namespace vkstages::analysis
