// The mistakes' switches, and the strip that keeps what is broken in sight.
#include "base/text.hpp"
#include "ui/experiments/experiments_state.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

void drawMistakeSwitch(const Ui& ui, const OfferedMistake& offered) {
    const Mistake& mistake = *offered.mistake;
    Breakage& breakage = ui.experiments->breakage;
    const bool wasOn = std::ranges::count(breakage.mistakes, mistake.id) != 0;
    const bool disabled = !offered.whyDisabled.empty();
    bool on = wasOn;
    ImGui::BeginGroup();
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
    ImGui::BeginDisabled(disabled);
    ImGui::Checkbox("##on", &on);
    ImGui::EndDisabled();
    ImGui::PopStyleVar();
    ImGui::SameLine();
    if (disabled)
        muted(mistake.title);
    else if (clickableText(mistake.title, Font::Body, wasOn ? palette().warning : palette().text))
        on = !on;
    ImGui::EndGroup();
    if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled))
        showTooltip("--mistake " + mistake.id, disabled ? offered.whyDisabled : mistake.symptom);
    if (on == wasOn) return;

    std::erase(breakage.mistakes, mistake.id);
    breakage.suspended = false;
    if (!on) return;
    breakage.mistakes.push_back(mistake.id);
    ui.showPanel("experiments");
}

std::vector<std::string> activeLabels(const Experiments& experiments) {
    if (experiments.quiz) return {"Quiz: something is wrong"};
    std::vector<std::string> labels;
    for (const std::string& id : experiments.breakage.mistakes)
        if (const Mistake* mistake = experiments.find(id)) labels.push_back(mistake->title);
    for (const OwnEdit& own : experiments.breakage.edits)
        labels.push_back(own.label);
    return labels;
}

} // namespace

const Mistake* Experiments::find(std::string_view id) const {
    for (const OfferedMistake& each : offered)
        if (each.mistake->id == id) return each.mistake;
    return nullptr;
}

void switchMistakes(const Ui& ui, std::span<const std::string> ids) {
    if (ui.experiments == nullptr) return;
    ui.experiments->breakage = {.mistakes = {ids.begin(), ids.end()}};
    ui.experiments->mistakesAskedFor = true;
    ui.experiments->quiz.reset();
}

void undoExperiments(const Ui& ui) {
    switchMistakes(ui, {});
}

void compareWithCorrect(const Ui& ui) {
    if (ui.experiments == nullptr) return;
    Breakage& breakage = ui.experiments->breakage;
    breakage.suspended = breakage.any() && !breakage.suspended;
}

bool quizIsRunning(const Ui& ui) {
    return ui.experiments != nullptr && ui.experiments->quiz;
}

bool quizHidesFindings(const Experiments& experiments) {
    return experiments.quiz && !experiments.quiz->findingsShown;
}

bool findingsAreHidden(const Ui& ui) {
    return ui.experiments != nullptr && quizHidesFindings(*ui.experiments);
}

std::string_view whyStopped(capture::Stop stop) {
    switch (stop) {
    case capture::Stop::Invalid: return "Stopped before the driver: it is invalid.";
    case capture::Stop::Dependent: return "Stopped before the driver: it needs something that was stopped.";
    case capture::Stop::WithSubmit: return "Stopped before the driver: its submit was refused.";
    case capture::Stop::None: break;
    }
    return {};
}

void drawMistakeList(const Ui& ui) {
    if (ui.experiments == nullptr || ui.experiments->offered.empty()) return;
    Experiments& experiments = *ui.experiments;
    ImGui::PushID("mistakes");
    if (clickableText(experiments.quiz ? "Back to the quiz" : "Quiz me: hide one of these", Font::Body,
                      palette().link)) {
        experiments.startQuiz = !experiments.quiz;
        ui.showPanel("experiments");
    }
    tooltip("One of these is switched on in secret, for you to find with the inspector.");
    for (std::size_t index = 0; !experiments.quiz && index < experiments.offered.size(); ++index) {
        const WithId id(index);
        drawMistakeSwitch(ui, experiments.offered[index]);
    }
    ImGui::PopID();
}

void drawActiveExperiments(const Ui& ui, const ImRect& picture) {
    if (ui.experiments == nullptr || !ui.experiments->breakage.any()) return;
    const bool suspended = ui.experiments->breakage.suspended;
    const std::vector<std::string> labels = activeLabels(*ui.experiments);
    const ImU32 colour = suspended ? palette().good : palette().warning;
    const float margin = px(4);
    const float height = ImGui::GetFrameHeight() + 2 * margin;

    ImGui::SetCursorScreenPos({picture.Min.x, picture.Max.y - height});
    ImGui::PushStyleColor(ImGuiCol_ChildBg, mix(palette().card, colour, 0.15F));
    if (ImGui::BeginChild("active experiments", {picture.GetWidth(), height}, 0,
                          ImGuiWindowFlags_NoScrollbar)) {
        const float buttons = buttonWidth("Compare") + buttonWidth("Undo") + 2 * margin;
        const std::string count = labels.size() > 1 ? fmt::format("{} on: ", labels.size()) : "";
        const std::string words = suspended ? "✓ The correct picture" : "⚠ " + count + join(labels, "; ");
        ImGui::SetCursorPos({2 * margin, margin + ImGui::GetStyle().FramePadding.y});
        if (clickableText(fitted(words, roomLeft() - buttons - margin, Font::Bold), Font::Bold, colour))
            ui.showPanel("experiments");
        tooltip(join(labels, "\n"));
        ImGui::SetCursorPos({picture.GetWidth() - buttons, margin});
        if (button("compare", "Compare", suspended)) compareWithCorrect(ui);
        tooltip("C: show the correct picture here, and back again.");
        ImGui::SameLine(0, margin);
        if (button("undo", "Undo")) undoExperiments(ui);
        tooltip("U: switch every mistake and edited call off.");
    }
    ImGui::EndChild();
    ImGui::PopStyleColor();
}

} // namespace vkstages::ui
