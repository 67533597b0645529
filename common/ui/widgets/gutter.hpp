#pragma once

#include "ui/imgui.hpp"

#include <span>

namespace vkstages::ui {

// An arrow from one row of a list down to a later one.
struct GutterArrow {
    float from = 0; // screen y
    float to = 0;
    ImU32 colour = 0;
    bool broken = false; // thick, and crossed out
};

// Draws them between `left` and `right`, the shortest innermost, so that none runs along another.
void drawGutter(std::span<const GutterArrow> arrows, float left, float right);

// An arc over a row, from one x to another, with a head at its end.
void drawArc(ImVec2 from, ImVec2 to, float height, ImU32 colour);

} // namespace vkstages::ui
