#pragma once

#include "ui/state.hpp"

namespace vkstages::ui {

// The pass, pipeline, sets, push constants and buffers in force after that command of the frame.
void drawBoundState(const Ui& ui, std::size_t command);

} // namespace vkstages::ui
