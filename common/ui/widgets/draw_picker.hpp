#pragma once

#include "analysis/trace/bindings.hpp"
#include "ui/state.hpp"

namespace vkstages::ui {

// The frame's draw that a panel is about: the selected command or the next draw after it, or else the first
// with the selected pipeline. Draws a row to move between draws, or says that there is none and returns null.
const analysis::Draw* pickDraw(const Ui& ui);

bool hasPipeline(const analysis::Draw& draw); // otherwise it says so

} // namespace vkstages::ui
