#pragma once

// The window's arrangement:
//
//     top bar: the stages, pause, findings, menu                  top_bar.cpp
//     side column   | picture        | inspector                  side_column.cpp, picture.cpp, panels.cpp
//     timeline, with a lane for each image                        timeline.cpp
//
// Keys are listed in shortcuts.cpp.

#include "ui/state.hpp"

namespace vkstages::ui {

void drawShell(const Ui& ui);       // between ImGui::NewFrame and ImGui::Render
void drawBarePicture(const Ui& ui); // instead, for --no-ui: the keys and the camera still work

// How much to enlarge everything: with the window, the screen's density and the user's zoom.
float scaleFor(const State& state, ImVec2 windowSize, float contentScale);

void drawTopBar(const Ui& ui);
void drawSideColumn(const Ui& ui);
void drawOptions(const Ui& ui);
void drawPicture(const Ui& ui);
void drawNotices(const Ui& ui);
void drawTimeline(const Ui& ui);

void handleShortcuts(const Ui& ui);
void drawKeyList(const Ui& ui);
void zoomBy(Settings& settings, int steps);

} // namespace vkstages::ui
