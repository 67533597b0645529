#pragma once

// Breaking the stage on purpose: its mistakes, edits of the student's own, and the quiz. Where there is no
// running stage to break, as in a capture, all of these draw and do nothing.

#include "ui/state.hpp"

namespace vkstages::ui {

// These mistakes go on, with the stage and options that they need; all others, and all edits, go off.
// It may share a frame with Requests for a stage and options. An unknown id gives a notice.
void switchMistakes(const Ui& ui, std::span<const std::string> ids);
void undoExperiments(const Ui& ui);
void compareWithCorrect(const Ui& ui); // runs the correct stage instead, or the broken one again
bool quizIsRunning(const Ui& ui);      // then nothing may name the mistake that is on
bool findingsAreHidden(const Ui& ui);  // by the quiz: the View then has none

void drawMistakeList(const Ui& ui); // "Break it": the heading, and a switch for each of the stage's

// After the item that shows a member: a small button that changes it, where the member can be changed.
// `path` starts at the object's create info or the command's arguments: "pRasterizationState.cullMode".
void editButton(const Ui& ui, const capture::Object& object, std::string_view path);
void editButton(const Ui& ui, const capture::Command& command, std::string_view path);
// The same for leaving the whole call out, where it is a barrier, a bind, a draw or the like.
void switchOffButton(const Ui& ui, const capture::Command& command);

// A valueTree of its create info or its arguments, with those buttons.
void editableTree(const Ui& ui, const capture::Object& object);
void editableTree(const Ui& ui, const capture::Command& command);

std::string_view whyStopped(capture::Stop stop); // a sentence; empty where it was not

// What is switched on, in a strip over the picture.
void drawActiveExperiments(const Ui& ui, const ImRect& picture);

} // namespace vkstages::ui
