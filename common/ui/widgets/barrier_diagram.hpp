#pragma once

#include "ui/state.hpp"

namespace vkstages::ui {

// The pipeline's stages, with those that a barrier of the timeline waits for and those that it holds back.
void drawBarrierDiagram(const Ui& ui, std::size_t barrier);

} // namespace vkstages::ui
