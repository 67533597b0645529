#pragma once

#include "analysis/trace/trace.hpp"

namespace vkstages::analysis {

struct LayoutChange {
    std::size_t command = 0;
    capture::Transition transition;
    std::string sentence; // who makes it, and why
};

// One layout, held from the command that brought it about until the next span's.
struct LayoutSpan {
    VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;
    std::optional<std::size_t> change; // in Layouts::changes; nothing for the span that the frame starts in
    // The frame starts in this layout, but before any use a transition from UNDEFINED discards the contents.
    bool discarded = false;
};

// Subresources that go through the same layouts share a lane.
struct Lane {
    capture::ImageRange range;
    bool wholeImage = true;
    std::vector<LayoutSpan> spans;
};

struct Layouts {
    std::vector<LayoutChange> changes;
    std::vector<Lane> lanes; // of each image that the frame touches or reads, in order of first use
};

Layouts layoutsOf(const capture::Capture& capture, const capture::Frame& frame, const Trace& trace);

} // namespace vkstages::analysis
