#pragma once

#include "analysis/trace/bound_state.hpp"
#include "analysis/views/indirect.hpp"
#include "ui/state.hpp"

// The larger drawings of the Pipeline panel.
namespace vkstages::ui {

void drawVertexInput(const Ui& ui, std::size_t command, const analysis::BoundState& state);
void drawPassGraph(const Ui& ui, const capture::PassInstance& instance, std::optional<std::uint32_t> subpass);

void drawIndirect(const analysis::IndirectTable& table);
void drawWorkGroups(const analysis::cmd::Dispatch& dispatch,
                    const std::optional<analysis::IndirectTable>& indirect,
                    const analysis::Pipeline& pipeline);

} // namespace vkstages::ui
