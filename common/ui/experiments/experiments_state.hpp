#pragma once

#include "capture/edit.hpp"
#include "stage/mistake.hpp"
#include "ui/experiments/experiments.hpp"

namespace vkstages::ui {

struct OfferedMistake {
    const Mistake* mistake = nullptr;
    std::string whyDisabled; // empty where it can be switched on
};

struct OwnEdit {
    Edit edit;
    std::string label; // "triangle pipeline: cullMode"

    bool operator==(const OwnEdit&) const = default;
};

// What is switched on. The UI changes it, and the host then rebuilds the stage to match.
struct Breakage {
    std::vector<std::string> mistakes; // by id, the newest last
    std::vector<OwnEdit> edits;
    bool suspended = false; // the correct stage runs for now, for comparison

    bool any() const { return !mistakes.empty() || !edits.empty(); }
    bool operator==(const Breakage&) const = default;
};

// The hidden mistake is the only one in the Breakage.
struct Quiz {
    std::size_t hintsShown = 0;
    bool findingsShown = false;
    std::vector<std::string> wrongGuesses;
};

struct Experiments {
    // From the host.
    std::vector<OfferedMistake> offered; // the chosen stage's
    std::string whyNoEdits;              // empty where they are allowed
    std::vector<capture::Change> changes;
    ImTextureID correctPicture = {};
    ImVec2 correctPictureSize{}; // in pixels

    Breakage breakage;
    std::optional<Quiz> quiz;

    // For the host, in this frame.
    bool startQuiz = false;
    bool mistakesAskedFor = false; // also those that were on already, whose options may just have been reset
    float correctPictureWidth = 0; // in pixels; 0 while it is out of sight

    const Mistake* find(std::string_view id) const; // among those offered
};

bool quizHidesFindings(const Experiments& experiments);

} // namespace vkstages::ui
