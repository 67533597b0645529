#pragma once

#include "capture/render_pass.hpp"

namespace vkstages::capture {

struct Transition {
    enum class Cause {
        Barrier,
        InitialLayout, // a render pass, before the first subpass that uses the attachment
        Subpass,       // a render pass, between two subpasses
        FinalLayout,   // a render pass, at its end
        Host,          // vkTransitionImageLayout
    };

    Cause cause = Cause::Barrier;
    ImageRange range;
    VkImageLayout from = VK_IMAGE_LAYOUT_UNDEFINED; // as the program says; UNDEFINED discards the contents
    VkImageLayout to = VK_IMAGE_LAYOUT_UNDEFINED;
    // The layout that it really had; where subresources differ, the first that is not `from`.
    VkImageLayout was = VK_IMAGE_LAYOUT_UNDEFINED;
    std::uint32_t index = 0; // of the attachment, or in barriersOf(command)
};

// Follows image layouts through commands. The layer and the analysis share it, so they cannot disagree.
// The depth and stencil aspects of an image are taken to have one layout.
class LayoutTracker {
public:
    LayoutTracker(const Objects& objects, ImageLayouts before)
        : objects_(&objects), layouts_(std::move(before)) {}

    // The transitions that the command makes, in order. From a layout to itself is none.
    std::vector<Transition> apply(const Command& command);
    // The same, for a caller that has decoded the command already.
    std::vector<Transition> beginPass(const PassInstance& pass);
    std::vector<Transition> nextSubpass();
    std::vector<Transition> endPass();
    std::vector<Transition> cross(std::span<const Barrier> barriers,
                                  Transition::Cause cause = Transition::Cause::Barrier);

    VkImageLayout layoutOf(ObjectId image, std::uint32_t mip = 0, std::uint32_t layer = 0) const;
    const std::optional<PassInstance>& pass() const { return pass_; } // the one that is open

    const ImageLayouts& layouts() const { return layouts_; }
    ImageLayouts& layouts() { return layouts_; }

private:
    void make(Transition transition, std::vector<Transition>& made);
    std::vector<Transition> enterSubpass();

    const Objects* objects_;
    ImageLayouts layouts_;
    std::optional<PassInstance> pass_;
    std::vector<VkImageLayout> attachmentLayouts_; // what the open pass takes them to be
};

} // namespace vkstages::capture
