#pragma once

#include "ui/state.hpp"

namespace vkstages::ui {

// Where each command stands along the timeline.
struct TimelineColumns {
    std::vector<std::string> labels; // empty for a command that is drawn as a mere tick
    std::vector<float> edges;        // one more than there are commands, from 0

    float middle(std::size_t command) const { return (edges[command] + edges[command + 1]) / 2; }
    std::size_t commandAt(float x) const;
};

// Fills `width` where it can. Short of room, the commands that only bind, set or wait lose their labels;
// after that, the timeline is wider than `width`.
TimelineColumns layOutTimeline(std::span<const capture::Command> commands, float width);

} // namespace vkstages::ui
