#include "base/text.hpp"
#include "ui/course/code.hpp"
#include "ui/course/course.hpp"
#include "ui/experiments/experiments.hpp"
#include "ui/shell/capture_file.hpp"
#include "ui/shell/model_import.hpp"
#include "ui/shell/shell.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <cmath>

namespace vkstages::ui {
namespace {

void stepBy(const Ui& ui, bool forwards) {
    const std::size_t count = ui.commands().size();
    if (count == 0) return;
    const std::optional<std::size_t> from = ui.state.step ? ui.state.step : ui.state.selection.command;
    if (!from)
        ui.stepTo(forwards ? 0 : count - 1);
    else
        ui.stepTo(forwards ? std::min(*from + 1, count - 1) : std::max<std::size_t>(*from, 1) - 1);
}

struct Shortcut {
    std::string_view
        keys; // names as in KeyPress, with "ctrl " before them where it is held, joined by commas
    std::string_view shown;
    std::string_view meaning;
    void (*act)(const Ui& ui, const KeyPress& key);
};

constexpr Shortcut shortcuts[] = {
    {"digit", "1, 2, 3 …", "Choose a stage",
     [](const Ui& ui, const KeyPress& key) {
         const auto index = static_cast<std::size_t>(key.digit - 1);
         if (index >= ui.view.stages.size()) return;
         ui.requests.stage = ui.view.stages[index].id;
         ui.state.workspace = Workspace::Stage;
     }},
    {"pageup,pagedown", "Page Up, Page Down", "The lesson's previous or next step",
     [](const Ui& ui, const KeyPress& key) { turnPage(ui, key.name == "pagedown"); }},
    {"up,down", "↑ ↓", "Scroll the lesson",
     [](const Ui& ui, const KeyPress& key) { scrollLesson(ui, key.name == "down"); }},
    {"enter", "Enter", "Show the answer", [](const Ui& ui, const KeyPress&) { revealAnswer(ui); }},
    {"f5", "F5", "Present: full screen, with large type",
     [](const Ui& ui, const KeyPress&) { setPresenting(ui, !ui.state.presenting); }},
    {"ctrl s", "Ctrl S", "Save the shader in the Code tab",
     [](const Ui& ui, const KeyPress&) { saveCode(ui); }},
    {"space", "Space", "Pause, or run again",
     [](const Ui& ui, const KeyPress&) { ui.requests.paused = !ui.view.paused; }},
    {"left,right", "← →", "Step through the frame's commands",
     [](const Ui& ui, const KeyPress& key) { stepBy(ui, key.name == "right"); }},
    {"", "Drag, wheel", "Turn the camera, and move it closer", nullptr},
    {"r", "R", "Put the camera back", [](const Ui& ui, const KeyPress&) { ui.requests.resetCamera = true; }},
    {"u", "U", "Undo every mistake and edited call",
     [](const Ui& ui, const KeyPress&) { undoExperiments(ui); }},
    {"c", "C", "Compare with the correct picture",
     [](const Ui& ui, const KeyPress&) { compareWithCorrect(ui); }},
    {"a", "A", "The alignment lab", [](const Ui& ui, const KeyPress&) { ui.showPanel("lab"); }},
    {"t", "T", "Light or dark theme",
     [](const Ui& ui, const KeyPress&) { ui.state.settings.light = !ui.state.settings.light; }},
    {"ctrl +,ctrl =,ctrl -", "Ctrl + −", "Make everything larger or smaller",
     [](const Ui& ui, const KeyPress& key) { zoomBy(ui.state.settings, key.name == "-" ? -1 : 1); }},
    {"ctrl digit", "Ctrl 0", "The usual size",
     [](const Ui& ui, const KeyPress& key) {
         if (key.digit == 0) ui.state.settings.zoom = 1;
     }},
    {"ctrl o", "Ctrl O", "Open a model or a texture",
     [](const Ui& ui, const KeyPress&) {
         if (ui.modelImport != nullptr) ui.modelImport->browsing = true;
     }},
    {"ctrl q", "Ctrl Q", "Quit", [](const Ui& ui, const KeyPress&) { ui.requests.quit = true; }},
    {"f11", "F11", "Full screen",
     [](const Ui& ui, const KeyPress&) { ui.requests.fullScreen = !ui.state.fullScreen; }},
    {"f12", "F12", "Save a screenshot", [](const Ui& ui, const KeyPress&) { ui.requests.screenshot = true; }},
    {"f1", "F1", "This list", [](const Ui& ui, const KeyPress&) { ui.state.showKeys = !ui.state.showKeys; }},
    {"escape", "Esc", "Close a menu, this list or a message; stop stepping, or presenting",
     [](const Ui& ui, const KeyPress&) {
         if (!ImGui::GetCurrentContext()->OpenPopupStack.empty())
             ImGui::ClosePopupToLevel(0, true);
         else if (ui.state.showKeys)
             ui.state.showKeys = false;
         else if (ui.modelImport != nullptr && ui.modelImport->browsing)
             ui.modelImport->browsing = false;
         else if (!ui.view.notices.empty())
             ui.requests.dismissNotice = ui.view.notices.size() - 1;
         else if (ui.state.presenting && !ui.state.step)
             setPresenting(ui, false);
         else
             ui.state.step = ui.state.selection.command = std::nullopt;
     }},
};

bool applies(const Ui& ui, const Shortcut& shortcut) {
    constexpr std::string_view withoutStage[] = {
        "left,right", "t", "ctrl +,ctrl =,ctrl -", "ctrl digit", "ctrl q", "f11", "f12", "f1", "escape"};
    return !showsFile(ui) || std::ranges::count(withoutStage, shortcut.keys) != 0;
}

const Shortcut* shortcutNamed(const std::string& name) {
    const Shortcut* found = std::ranges::find_if(shortcuts, [&](const Shortcut& shortcut) {
        return shortcut.act != nullptr && std::ranges::count(split(shortcut.keys, ','), name) != 0;
    });
    return found != std::end(shortcuts) ? found : nullptr;
}

} // namespace

void handleShortcuts(const Ui& ui) {
    advanceCourse(ui);
    for (const KeyPress& key : ui.keys) {
        // By name first: on a French keyboard, the minus is on the key of the 6.
        const std::string held = key.ctrl ? "ctrl " : "";
        const Shortcut* shortcut = shortcutNamed(held + key.name);
        if (shortcut == nullptr && key.digit >= 0) shortcut = shortcutNamed(held + "digit");
        if (shortcut != nullptr && applies(ui, *shortcut)) shortcut->act(ui, key);
    }
}

void zoomBy(Settings& settings, int steps) {
    settings.zoom = ImClamp(std::round(settings.zoom * 10 + static_cast<float>(steps)) / 10, 0.6F, 2.5F);
}

void drawKeyList(const Ui& ui) {
    if (!ui.state.showKeys) return;
    ImGui::SetNextWindowPos(ImGui::GetIO().DisplaySize * 0.5F, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::Begin("Keys", &ui.state.showKeys,
                 ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoCollapse | ImGuiWindowFlags_NoMove);
    for (const Shortcut& shortcut : shortcuts) {
        if (!applies(ui, shortcut)) continue;
        text(shortcut.shown, Font::Bold);
        ImGui::SameLine(px(170));
        text(shortcut.meaning);
    }
    ImGui::End();
}

} // namespace vkstages::ui
