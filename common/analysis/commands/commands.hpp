#pragma once

#include "analysis/commands/draw_state.hpp"
#include "capture/descriptors.hpp"
#include "capture/render_pass.hpp"
#include "capture/submits.hpp"

// A frame's calls as types. All forms of a call give the same one: vkCmdCopyImage and vkCmdCopyImage2 are
// both a Transfer. The rest of the analysis reads these, and never a call's arguments.
namespace vkstages::analysis {

using capture::ObjectId;

// Texels from `low` up to, and without, `high`. By default, all of them.
struct Box {
    std::array<std::int64_t, 3> low{};
    std::array<std::int64_t, 3> high{INT64_MAX, INT64_MAX, INT64_MAX};

    bool operator==(const Box&) const = default;
};

struct BufferPlace {
    ObjectId buffer{};
    VkDeviceSize offset = 0;

    bool operator==(const BufferPlace&) const = default;
};

namespace cmd {

// A call with no decoder. It may read, write or bind anything.
struct Unmodelled {
    // What it may have bound, as far as its name tells.
    bool pipeline = false;
    bool sets = false;
    bool constants = false;
    bool buffers = false;
};

// One that touches no image or buffer, and no state that is followed: a query, a line width.
struct Inert {};

struct Label {
    std::string text;
};

struct Barriers {
    std::vector<capture::Barrier> barriers;
};

struct HostTransitions {
    std::vector<capture::Barrier> transitions;
};

struct SetEvent {
    ObjectId event{};
};

struct BeginPass {
    std::shared_ptr<const capture::PassInstance> pass;
    bool split = false; // dynamic rendering that suspends or resumes, which is not modelled
};
struct NextSubpass {};
struct EndPass {};

struct BindPipeline {
    VkPipelineBindPoint point = VK_PIPELINE_BIND_POINT_GRAPHICS;
    ObjectId pipeline{};
};

using PushDescriptors = capture::DescriptorPush;

struct BindSets {
    capture::BindPoints points;
    ObjectId layout{};
    std::uint32_t firstSet = 0;
    std::vector<ObjectId> sets;
    std::vector<std::uint32_t> dynamicOffsets;
};

struct BindVertexBuffers {
    std::uint32_t firstBinding = 0;
    std::vector<BufferPlace> buffers;
    std::vector<VkDeviceSize> strides; // where the call gives them
};

struct BindIndexBuffer {
    BufferPlace place;
    VkIndexType type = VK_INDEX_TYPE_UINT16;
};

struct Push {
    std::uint32_t offset = 0;
    capture::Bytes bytes;
};

// These two have the first of the call's viewports or scissors, whose number is `first`.
struct SetViewport {
    std::uint32_t first = 0;
    std::optional<VkViewport> viewport;
};
struct SetScissor {
    std::uint32_t first = 0;
    std::optional<VkRect2D> scissor;
};

using SetState = StateSetting;

// Arguments that the GPU reads from a buffer.
struct Indirect {
    BufferPlace place;
    std::uint32_t count = 1; // with a count buffer, the most
    std::uint32_t stride = 0;
    BufferPlace countPlace;

    bool operator==(const Indirect&) const = default;
};

struct Draw {
    struct Counts {
        std::uint32_t vertices = 0; // or indices
        std::uint32_t instances = 0;
        std::uint32_t firstVertex = 0; // or index
        std::uint32_t firstInstance = 0;

        bool operator==(const Counts&) const = default;
    };
    bool indexed = false;
    std::optional<Counts> counts; // one or the other
    std::optional<Indirect> indirect;

    bool operator==(const Draw&) const = default;
};

struct Dispatch {
    std::optional<std::array<std::uint32_t, 3>> groups; // one or the other
    std::optional<Indirect> indirect;
};

struct Transfer {
    enum class Kind { Copy, Blit, Resolve, Clear, Fill, Update, HostCopy };
    // One side of one region.
    struct Part {
        ObjectId object{};
        capture::ImageRange range; // of an image
        Box box;
        VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;
        VkDeviceSize offset = 0;          // of a buffer
        std::optional<VkDeviceSize> size; // nothing where rows have gaps, or texels are not plain colours
    };
    Kind kind = Kind::Copy;
    std::vector<Part> reads; // where there are both, reads[n] goes to writes[n]
    std::vector<Part> writes;
};

struct ClearAttachments {
    struct Clear {
        VkImageAspectFlags aspects = 0;
        std::uint32_t colourAttachment = 0;
    };
    std::vector<Clear> clears;
};

struct UpdateSets {
    struct Write {
        ObjectId set{};
        VkDescriptorType type = VK_DESCRIPTOR_TYPE_SAMPLER;
        std::vector<ObjectId> imageViews;
        std::vector<BufferPlace> buffers;
    };
    std::vector<Write> writes;
};

struct Flush {
    std::vector<ObjectId> memory;
};

struct Submit {
    std::vector<capture::Batch> batches;
    ObjectId fence{};
    bool synchronization2 = false;
};

struct SwapchainImage {
    ObjectId swapchain{};
    ObjectId image{};
};

struct Acquire {
    SwapchainImage acquired;
    ObjectId semaphore{};
    ObjectId fence{};
};

struct Present {
    std::vector<SwapchainImage> images;
    std::vector<ObjectId> waits;
    bool tracked = false; // a fence or an id tells the program when it is over
};

// The CPU waits for fences or timeline semaphores, or polls a fence.
struct Wait {
    std::vector<capture::SyncUse> awaited;
    bool fences = false;
    bool forAny = false; // rather than for all
};

struct ReadCounter {
    capture::SyncUse reached;
};

struct Signal {
    capture::SyncUse signalled;
};

struct WaitIdle {}; // of Command::queue, or with none, of the device

using Any =
    std::variant<Unmodelled, Inert, Label, Barriers, HostTransitions, SetEvent, BeginPass, NextSubpass,
                 EndPass, BindPipeline, BindSets, PushDescriptors, BindVertexBuffers, BindIndexBuffer, Push,
                 SetViewport, SetScissor, SetState, Draw, Dispatch, Transfer, ClearAttachments, UpdateSets,
                 Flush, Submit, Acquire, Present, Wait, ReadCounter, Signal, WaitIdle>;

} // namespace cmd

cmd::Any decode(const capture::Objects& objects, const capture::Command& command);

// For std::visit, with a lambda for each kind of command.
template <class... Lambdas>
struct Cases : Lambdas... {
    using Lambdas::operator()...;
};
template <class... Lambdas>
Cases(Lambdas...) -> Cases<Lambdas...>;

} // namespace vkstages::analysis
