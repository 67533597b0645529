#pragma once

// The inspector's panels. Each is one function in ui/panels/, declared and listed in panels.cpp, that draws
// into a scrolling column about 430 px wide. It draws what analysis computed, and decides nothing.

#include "ui/state.hpp"

namespace vkstages::ui {

struct Panel {
    std::string_view id; // as lessons and settings name it
    std::string_view group;
    std::string_view title;
    std::string_view purpose; // one sentence
    void (*draw)(const Ui& ui);
};

std::span<const Panel> panels(); // those of a group are next to each other

void drawInspector(const Ui& ui); // the tabs, and the chosen panel

} // namespace vkstages::ui
