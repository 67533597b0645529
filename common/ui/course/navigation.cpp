// What links, steps and the clicker do.
#include "base/text.hpp"
#include "ui/course/code.hpp"
#include "ui/course/course.hpp"
#include "ui/experiments/experiments.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::ui {
namespace {

bool isRunning(const Ui& ui, const std::string& stage) {
    return stage.empty() || (ui.view.stage && ui.view.stages[*ui.view.stage].id == stage);
}

void showAndSelect(const Ui& ui, const Chapter& chapter, const lesson::Action& action) {
    if (!action.panel.empty()) ui.showPanel(action.panel);
    if (action.panel == "code")
        for (const lesson::Block& block : chapter.lesson.pages[chapter.page].blocks)
            if (block.quote && !block.quote->path.empty()) {
                openCode(ui, block.quote->path, block.quote->firstLine, block.quote->lastLine);
                break;
            }
    ui.course->pending.reset();
    if (!action.selects()) return;
    const bool changing = ui.requests.stage || ui.requests.defaultOptions || action.changesTheStage();
    ui.course->pending = {action, chapter.file, changing ? ui.view.capture : nullptr};
    ui.requests.redraw = true;
}

// A step with no state of its own goes on from the last that has one.
std::optional<std::size_t> pageWithStateFor(const Chapter& chapter, std::size_t page) {
    for (std::size_t index = page + 1; index-- > 0;)
        if (chapter.lesson.pages[index].state) return index;
    return std::nullopt;
}

void enterState(const Ui& ui, const Chapter& chapter, const lesson::Action& state) {
    ui.state.workspace = Workspace::Stage;
    ui.state.selection = {};
    ui.state.showSetup = false;
    if (std::exchange(ui.state.step, std::nullopt)) ui.requests.paused = false;
    if (!state.stage.empty()) ui.requests.stage = state.stage;
    ui.requests.defaultOptions = true;
    ui.requests.options = state.options;
    ui.requests.resetCamera = true;
    switchMistakes(ui, state.mistakes);
    showAndSelect(ui, chapter, state);
}

void moveTo(const Ui& ui, Chapter& chapter, std::size_t page) {
    page = std::min(page, chapter.lesson.pages.size() - 1);
    const std::size_t from = std::exchange(chapter.page, page);
    ++ui.course->visit;
    ui.state.sideTab = SideTab::Lesson;
    ui.requests.redraw = true;
    const std::optional<std::size_t> source = pageWithStateFor(chapter, page);
    const bool goesOn = source != page && page != from && source == pageWithStateFor(chapter, from);
    if (source && !goesOn)
        enterState(ui, chapter, *chapter.lesson.pages[*source].state);
    else if (!source && page == from && !chapter.stage.empty())
        enterState(ui, chapter, {.stage = chapter.stage});
}

Chapter* neighbourOf(const Ui& ui, const Chapter& chapter, bool forwards) {
    if (ui.course->own) return nullptr;
    const auto own = static_cast<std::size_t>(&chapter - ui.course->chapters.data());
    const std::size_t index = forwards ? own + 1 : own - 1;
    return index < ui.course->chapters.size() ? &ui.course->chapters[index] : nullptr;
}

bool isAtEdge(const Chapter& chapter, bool forwards) {
    return chapter.page == (forwards ? chapter.lesson.pages.size() - 1 : 0);
}

bool isSameValue(const std::string& one, const std::string& other) {
    return one == other || (!parseNumbers(one).empty() && parseNumbers(one) == parseNumbers(other));
}

} // namespace

Chapter* shownChapter(const Ui& ui) {
    if (ui.course == nullptr) return nullptr;
    if (ui.course->own) return &*ui.course->own;
    // Two clicks may come in one frame, and the first may have left the stage.
    for (Chapter& chapter : ui.course->chapters)
        if (ui.requests.stage ? chapter.stage == *ui.requests.stage : isRunning(ui, chapter.stage))
            return &chapter;
    return nullptr;
}

void follow(const Ui& ui, const lesson::Action& action) {
    const Chapter* chapter = shownChapter(ui);
    if (chapter == nullptr) return;
    if (!action.mistakes.empty() && isInForce(ui, action)) {
        switchMistakes(ui, {});
        return;
    }
    if (!isRunning(ui, action.stage)) ui.requests.stage = action.stage;
    ui.requests.options.insert(ui.requests.options.end(), action.options.begin(), action.options.end());
    if (action.changesTheStage()) switchMistakes(ui, action.mistakes);
    showAndSelect(ui, *chapter, action);
}

bool isInForce(const Ui& ui, const lesson::Action& action) {
    const auto isSet = [&](const auto& setting) {
        return std::ranges::any_of(ui.view.options, [&](const OptionControl& control) {
            return control.option.key == setting.first && isSameValue(control.value, setting.second);
        });
    };
    const auto isOn = [&](const std::string& id) {
        return std::ranges::count(ui.course->mistakesOn, id) != 0;
    };
    return action.changesTheStage() && isRunning(ui, action.stage) && !quizIsRunning(ui) &&
           std::ranges::all_of(action.options, isSet) && std::ranges::all_of(action.mistakes, isOn);
}

void goToPage(const Ui& ui, std::size_t page) {
    if (Chapter* chapter = shownChapter(ui)) moveTo(ui, *chapter, page);
}

bool canTurnPage(const Ui& ui, bool forwards) {
    const Chapter* chapter = shownChapter(ui);
    return chapter != nullptr &&
           (!isAtEdge(*chapter, forwards) || neighbourOf(ui, *chapter, forwards) != nullptr);
}

void turnPage(const Ui& ui, bool forwards) {
    if (!canTurnPage(ui, forwards)) return;
    Chapter& chapter = *shownChapter(ui);
    if (isAtEdge(chapter, forwards)) {
        Chapter& next = *neighbourOf(ui, chapter, forwards);
        next.page = forwards ? 0 : next.lesson.pages.size() - 1;
        moveTo(ui, next, next.page);
    } else {
        moveTo(ui, chapter, forwards ? chapter.page + 1 : chapter.page - 1);
    }
}

void scrollLesson(const Ui& ui, bool down) {
    if (ui.course != nullptr) ui.course->scroll += down ? 0.4F : -0.4F;
}

void revealAnswer(const Ui& ui) {
    if (ui.course != nullptr) ui.course->reveal = ui.state.sideTab == SideTab::Lesson;
}

void setPresenting(const Ui& ui, bool on) {
    if (ui.course == nullptr || std::exchange(ui.state.presenting, on) == on) return;
    if (on) ui.course->fullScreenBefore = ui.state.fullScreen;
    ui.requests.fullScreen = on || ui.course->fullScreenBefore;
}

void advanceCourse(const Ui& ui) {
    if (ui.course == nullptr) return;
    Course& course = *ui.course;
    ui.state.revealing = std::max(ui.state.revealing - 1, 0);
    if (ui.state.revealing > 0) ui.requests.redraw = true;
    if (const auto page = std::exchange(course.wantedPage, std::nullopt)) goToPage(ui, *page);
    if (!course.pending || course.pending->outdated == ui.view.capture) return;

    const Course::Pending pending = *std::exchange(course.pending, std::nullopt);
    const lesson::Action& action = pending.action;
    if (!isRunning(ui, action.stage) || ui.capture().frame.commands.empty()) return;
    if (const ObjectId object = findObject(ui.capture(), action.object);
        !action.object.empty() && object != ObjectId::None)
        ui.select(object);
    if (const auto place = action.command ? findCommand(ui.capture(), *action.command) : std::nullopt)
        ui.selectCommand(place->index, place->inSetup);
    ui.state.selection.member = action.member;
    ui.state.revealing = 4; // ImGui scrolls no further than the last frame's contents reached
    ui.requests.redraw = true;
    for (const std::string& missing : missingFrom(ui.capture(), action))
        ui.requests.notices.push_back(
            {capture::Severity::Note, lesson::describe(pending.file.filename(), {action.line, missing})});
}

} // namespace vkstages::ui
