#pragma once

// The lessons, as the host reads them and the side column plays them.

#include "lesson/lesson.hpp"
#include "ui/state.hpp"

namespace vkstages::ui {

struct Code;

struct Chapter {
    std::string stage; // empty for an instructor's own lesson, which may go across stages
    std::filesystem::path file;
    lesson::Lesson lesson;
    std::map<std::string, std::shared_ptr<const Pixels>> images; // by address
    std::size_t page = 0;
};

struct Course {
    // The host's.
    std::vector<Chapter> chapters; // one for each of View::stages
    std::optional<Chapter> own;    // shown instead of those
    std::string language;
    std::vector<std::string> mistakesOn;
    Code* code = nullptr;

    // The UI's.
    std::optional<std::string> chosenLanguage; // for the host to take
    std::optional<std::size_t> wantedPage;     // to move to in the next frame
    struct Pending {
        lesson::Action action;
        std::filesystem::path file;
        std::shared_ptr<const capture::Capture> outdated;
    };
    std::optional<Pending> pending; // a selection that waits for the first capture of the new state
    std::size_t visit = 0; // counts moves, so that each page begins at its top with its answers folded
    std::pair<const Chapter*, std::size_t> lastShown; // and in which visit
    float scroll = 0;                                 // by the keys, in heights of the column
    bool reveal = false;                              // by the keys: open the next folded answer
    bool fullScreenBefore = false;                    // presenting
    std::array<bool, 2> drawerOpen{true, false};      // under the lesson; under code, or while presenting
    bool drawerHasMistakes = false;                   // rather than the options
    float drawerPart = 0.2F;                          // of the column
    struct Picture {
        std::shared_ptr<const Pixels> source;
        float width = 0;
        ImTextureID texture = {};
    };
    std::map<std::string, Picture> pictures; // as last uploaded, by address
};

Chapter* shownChapter(const Ui& ui); // null where there is no course, as in a capture

// A link changes only what it names, but one that changes the stage turns other mistakes off.
void follow(const Ui& ui, const lesson::Action& action);
bool isInForce(const Ui& ui, const lesson::Action& action);

void goToPage(const Ui& ui, std::size_t page); // and sets the state that it needs
bool canTurnPage(const Ui& ui, bool forwards);
void turnPage(const Ui& ui, bool forwards); // on into the next stage's lesson
void scrollLesson(const Ui& ui, bool down);
void revealAnswer(const Ui& ui);
void setPresenting(const Ui& ui, bool on);
void advanceCourse(const Ui& ui); // once in each frame, before the keys

struct CommandPlace {
    std::size_t index = 0;
    bool inSetup = false;
};

// In the frame, or else in the one-time uploads.
std::optional<CommandPlace> findCommand(const capture::Capture& capture, const lesson::CommandName& name);
ObjectId findObject(const capture::Capture& capture, std::string_view name);
// A sentence for the object, the command and the member, where the capture lacks them.
std::vector<std::string> missingFrom(const capture::Capture& capture, const lesson::Action& action);

void drawLesson(const Ui& ui);

} // namespace vkstages::ui
