#include "analysis/analysis.hpp"
#include "base/text.hpp"
#include "ui/course/course.hpp"
#include "ui/experiments/experiments.hpp"
#include "ui/shell/capture_file.hpp"
#include "ui/shell/model_import.hpp"
#include "ui/shell/shell.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

struct Badge {
    std::string label;
    ImU32 colour;
};

Badge findingsBadge(const Ui& ui) {
    const auto count = [&](capture::Severity severity) {
        return static_cast<std::uint64_t>(
            std::ranges::count_if(ui.analysis().findings, [&](const analysis::Finding& finding) {
                return finding.severity == severity && !finding.cause;
            }));
    };
    if (findingsAreHidden(ui)) return {"? quiz", palette().warning};
    if (const auto errors = count(capture::Severity::Error))
        return {"✗ " + counted(errors, "error"), palette().error};
    if (const auto warnings = count(capture::Severity::Warning))
        return {"⚠ " + counted(warnings, "warning"), palette().warning};
    if (ui.capture().frame.commands.empty()) return {"○ no frame", palette().muted};
    if (!ui.view.whyNoValidation.empty()) return {"○ no validation", palette().warning};
    if (const auto notes = count(capture::Severity::Note))
        return {"● " + counted(notes, "note"), palette().link};
    return {"✓ no findings", palette().good};
}

void drawStageTabs(const Ui& ui, float room) {
    const std::vector<StageLabel>& stages = ui.view.stages;
    const auto labelOf = [&](std::size_t index) {
        return fmt::format("{} {}", index + 1, fitted(stages[index].title, px(180)));
    };
    float needed = 0;
    for (std::size_t index = 0; index < stages.size(); ++index)
        needed += buttonWidth(labelOf(index)) + ImGui::GetStyle().ItemSpacing.x;

    for (std::size_t index = 0; index < stages.size(); ++index) {
        const WithId id(index);
        const bool chosen = ui.view.stage == index && ui.state.workspace == Workspace::Stage;
        // Short of room, only the chosen stage keeps its title.
        if (button("stage", chosen || needed <= room ? labelOf(index) : std::to_string(index + 1), chosen)) {
            ui.requests.stage = stages[index].id;
            ui.state.workspace = Workspace::Stage;
        }
        if (!chosen) tooltip(stages[index].title + ": " + stages[index].summary);
        ImGui::SameLine();
    }
}

void drawMenu(const Ui& ui) {
    if (!ImGui::BeginPopup("menu")) return;
    State& state = ui.state;
    if (ui.modelImport != nullptr && ImGui::MenuItem("Open a model…", "Ctrl O"))
        ui.modelImport->browsing = true;
    ImGui::MenuItem("Light theme", "T", &state.settings.light);
    if (ImGui::MenuItem("Larger", "Ctrl +")) zoomBy(state.settings, 1);
    if (ImGui::MenuItem("Smaller", "Ctrl −")) zoomBy(state.settings, -1);
    if (ImGui::MenuItem("Full screen", "F11", state.fullScreen)) ui.requests.fullScreen = !state.fullScreen;
    if (!showsFile(ui) && ImGui::MenuItem("Present", "F5", state.presenting))
        setPresenting(ui, !state.presenting);
    if (ImGui::MenuItem("Reset the arrangement")) {
        const Settings fresh;
        state.settings.left = fresh.left;
        state.settings.right = fresh.right;
        state.settings.bottom = fresh.bottom;
        state.settings.zoom = fresh.zoom;
    }
    ImGui::Separator();
    if (ImGui::MenuItem("Save a screenshot", "F12")) ui.requests.screenshot = true;
    ImGui::MenuItem("Keys", "F1", &state.showKeys);
    ImGui::EndPopup();
}

void drawBadge(const Ui& ui, const Badge& badge) {
    if (ImGui::InvisibleButton("findings", {buttonWidth(badge.label), ImGui::GetFrameHeight()}))
        ui.showPanel("findings");
    drawCentred({ImGui::GetItemRectMin(), ImGui::GetItemRectMax()}, badge.label, Font::Bold, badge.colour);
    if (ImGui::IsItemHovered()) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    tooltip(ui.view.whyNoValidation.empty() ? "Validation is on, with its synchronisation checks."
                                            : ui.view.whyNoValidation);
}

} // namespace

void drawCaptureBar(const Ui& ui) {
    const Badge badge = findingsBadge(ui);
    const float room = roomLeft() - buttonWidth(badge.label) - buttonWidth("Menu") - px(4);
    ImGui::AlignTextToFramePadding();
    text(fitted(ui.view.file->name, room, Font::Bold), Font::Bold);
    ImGui::SameLine(room);
    drawBadge(ui, badge);
    ImGui::SameLine(0, px(4));
    if (button("open menu", "Menu")) ImGui::OpenPopup("menu");
    drawMenu(ui);
}

void drawTopBar(const Ui& ui) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(4), px(4)});
    const Badge badge = findingsBadge(ui);
    const std::string_view pause = ui.view.paused ? "▶ Run" : "■ Pause";
    const float controls = buttonWidth(badge.label) + buttonWidth(pause) + buttonWidth("Menu") + 2 * px(4);
    const float width = roomLeft();

    drawStageTabs(ui, width - controls - buttonWidth("Lab") - px(4));
    if (button("lab", "Lab", ui.state.workspace == Workspace::Lab)) ui.showPanel("lab");
    tooltip("The alignment lab: check any C++ struct against any shader block.");
    ImGui::SameLine();
    ImGui::SetCursorPosX(ImMax(ImGui::GetCursorPosX(), width - controls));
    drawBadge(ui, badge);
    ImGui::SameLine();
    if (button("pause", pause, ui.view.paused)) ui.requests.paused = !ui.view.paused;
    tooltip("Space");
    ImGui::SameLine();
    if (button("open menu", "Menu")) ImGui::OpenPopup("menu");
    ImGui::PopStyleVar();
    drawMenu(ui);
}

} // namespace vkstages::ui
