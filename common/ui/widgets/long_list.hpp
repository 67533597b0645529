#pragma once

#include "ui/state.hpp"

#include <functional>

namespace vkstages::ui {

// Items that belong to commands of the timeline, in order. Only those in sight are drawn, and the first one
// of a newly selected command is scrolled into sight.
void drawCards(const Ui& ui, std::size_t count, const std::function<std::size_t(std::size_t)>& commandOf,
               const std::function<void(std::size_t)>& draw);

} // namespace vkstages::ui
