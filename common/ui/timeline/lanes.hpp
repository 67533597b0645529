#pragma once

#include "capture/images.hpp"
#include "ui/timeline/timeline_columns.hpp"

namespace vkstages::ui {

// The timeline's columns on the screen.
struct TimelineAxis {
    const TimelineColumns& columns;
    float origin; // of the first command, which may be scrolled out of sight
    float left;   // of the part in sight
    float right;

    float edge(std::size_t command) const { return ImFloor(origin + columns.edges[command]); }
    float middle(std::size_t command) const { return ImFloor(origin + columns.middle(command)) - 1; }
    std::size_t commandAt(float x) const { return columns.commandAt(x - origin); }
};

void drawLanes(const Ui& ui, const TimelineAxis& axis);

// "mip 3", "mips 1–9, layer 2"; empty for the whole image.
std::string subresourceText(const capture::Capture& capture, const capture::ImageRange& range);

} // namespace vkstages::ui
