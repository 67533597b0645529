// The lesson or the code, and under them a drawer with the options and the mistakes.
#include "base/files.hpp"
#include "ui/course/code.hpp"
#include "ui/course/course.hpp"
#include "ui/experiments/experiments.hpp"
#include "ui/shell/shell.hpp"
#include "ui/widgets/widgets.hpp"

#include <fmt/format.h>

namespace vkstages::ui {
namespace {

constexpr std::pair<const char*, std::string_view> lessonLanguages[] = {{"en", "English"},
                                                                        {"fr", "Français"}};

// On the last item's line, with no fill until it is pointed at.
bool quietButtonAtRight(const char* id, std::string_view label) {
    ImGui::SameLine();
    const std::string shown = fitted(label, roomLeft() - buttonWidth({}), Font::Bold);
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + roomLeft() - buttonWidth(shown));
    return tab(id, shown, false);
}

void drawLanguageMenu(const Ui& ui) {
    std::string_view current = lessonLanguages[0].second;
    for (const auto& [code, name] : lessonLanguages)
        if (code == ui.course->language) current = name;
    if (quietButtonAtRight("language", fmt::format("{} ▼", current))) ImGui::OpenPopup("languages");
    ImGui::SetNextWindowSize({px(130), 0});
    if (!ImGui::BeginPopup("languages")) return;
    for (const auto& [code, name] : lessonLanguages)
        if (listRow(code, name, {}, name == current)) {
            ui.course->chosenLanguage = code;
            ImGui::CloseCurrentPopup();
        }
    ImGui::EndPopup();
}

void drawSideTabs(const Ui& ui) {
    SideTab& chosen = ui.state.sideTab;
    if (tab("lesson", "Lesson", chosen == SideTab::Lesson)) chosen = SideTab::Lesson;
    ImGui::SameLine(0, px(4));
    if (tab("code", ui.course->code->edited.empty() ? "Code" : "Code ●", chosen == SideTab::Code))
        chosen = SideTab::Code;
    tooltip(ui.course->code->edited.empty() ? "" : "You have edited a shader of this stage.");
    if (chosen != SideTab::Lesson || ui.state.presenting) return;
    if (!ui.course->own) {
        drawLanguageMenu(ui);
        return;
    }
    if (quietButtonAtRight("close", "× " + utf8Of(ui.course->own->file.filename()))) ui.course->own.reset();
    tooltip("Close this lesson, and go back to the stages' own.");
}

// The line above the drawer, which can be dragged.
void drawDrawerEdge(Course& course, bool open) {
    const ImVec2 from = ImGui::GetCursorScreenPos();
    const float width = roomLeft();
    ImGui::InvisibleButton("edge", {width, px(5)});
    const bool lit = open && (ImGui::IsItemHovered() || ImGui::IsItemActive());
    if (lit) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeNS);
    if (const float below = ImGui::GetWindowPos().y + ImGui::GetWindowHeight() - ImGui::GetMousePos().y;
        open && ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1))
        course.drawerPart = ImClamp((below - px(36)) / ImGui::GetWindowHeight(), 0.06F, 0.7F);
    ImGui::GetWindowDrawList()->AddRectFilled(from + ImVec2(0, px(2)),
                                              from + ImVec2(width, px(2) + (lit ? px(2) : 1)),
                                              lit ? palette().accent : palette().border);
    ImGui::SetCursorScreenPos(from + ImVec2(0, px(5)));
}

void drawDrawer(const Ui& ui, bool& open) {
    Course& course = *ui.course;
    drawDrawerEdge(course, open);
    for (const bool mistakes : {false, true}) {
        const WithId id(mistakes ? 1 : 0);
        const bool chosen = open && course.drawerHasMistakes == mistakes;
        if (mistakes) ImGui::SameLine(0, px(4));
        if (!tab("drawer", mistakes ? "Break it" : "Options", chosen)) continue;
        open = !chosen;
        course.drawerHasMistakes = mistakes;
    }
    if (quietButtonAtRight("fold", open ? "▼" : "▲")) open = !open;
    tooltip(open ? "Fold away" : "Unfold");
    if (!open) return;
    if (ImGui::BeginChild(course.drawerHasMistakes ? "mistakes" : "options"))
        course.drawerHasMistakes ? drawMistakeList(ui) : drawOptions(ui);
    ImGui::EndChild();
}

} // namespace

void drawSideColumn(const Ui& ui) {
    if (ui.course == nullptr || !ui.view.stage) return;
    Course& course = *ui.course;
    drawSideTabs(ui);

    const bool code = ui.state.sideTab == SideTab::Code;
    bool& open = course.drawerOpen[code || ui.state.presenting ? 1 : 0];
    const float spacing = ImGui::GetStyle().ItemSpacing.y;
    // Whatever it holds, or links and the Next button would move under the pointer.
    const float contents = ImMax(ImGui::GetWindowHeight() * course.drawerPart, px(20)) + spacing;
    const float drawer = px(5) + ImGui::GetFrameHeight() + px(2) + spacing + (open ? ImFloor(contents) : 0);
    if (ImGui::BeginChild("above", {0, -drawer}, 0,
                          ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse)) {
        if (!code) drawShaderFaults(ui, 1);
        code ? drawCode(ui) : drawLesson(ui);
    }
    ImGui::EndChild();
    drawDrawer(ui, open);
}

} // namespace vkstages::ui
