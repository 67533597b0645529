#pragma once

#include "analysis/trace/bound_state.hpp"
#include "ui/state.hpp"

// The larger drawings of the Pipeline panel.
namespace vkstages::ui {

void drawVertexInput(const Ui& ui, std::size_t command, const analysis::BoundState& state);
void drawPassGraph(const Ui& ui, const capture::PassInstance& instance, std::optional<std::uint32_t> subpass);

} // namespace vkstages::ui
