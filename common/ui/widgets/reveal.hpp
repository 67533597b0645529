#pragma once

// Bringing into sight what a lesson points at.

#include "ui/state.hpp"

namespace vkstages::ui {

// Scrolls just enough to show the last item; its top, where it is taller than the panel.
void scrollToLastItem();

// The same, but only just after a step or a link, so that a click in a panel moves nothing under the pointer.
void revealLastItem(const Ui& ui);

// Call after the row of each member of a struct. Marks and reveals it, where the lesson names it.
void markMember(const Ui& ui, std::string_view name);

} // namespace vkstages::ui
