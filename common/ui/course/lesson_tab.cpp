// The Lesson tab: one page, and the way to the others.
#include "base/files.hpp"
#include "base/text.hpp"
#include "ui/course/blocks.hpp"
#include "ui/widgets/widgets.hpp"

#include <fmt/format.h>
#include <utility>

namespace vkstages::ui {
namespace {

// Returns whether one was chosen.
bool drawContents(const Ui& ui, const Chapter& chapter, std::size_t first) {
    bool chosen = false;
    for (std::size_t page = first; page < chapter.lesson.pages.size(); ++page) {
        const WithId id(page);
        const ImVec2 corner = ImGui::GetCursorScreenPos();
        const std::string title = fitted(chapter.lesson.pages[page].title, roomLeft() - px(34));
        if (listRow("step", {}, {}, page == chapter.page)) {
            ui.course->wantedPage = page;
            chosen = true;
        }
        const std::string number = page > 0 ? std::to_string(page) : "";
        drawText(corner + ImVec2(px(22) - widthOf(number), 0), number, Font::Body, palette().muted);
        drawText(corner + ImVec2(px(32), 0), title, Font::Body, palette().text);
    }
    return chosen;
}

void drawProblems(const Chapter& chapter) {
    const std::vector<lesson::Problem>& problems = chapter.lesson.problems;
    if (problems.empty()) return;
    const auto contents = [&] {
        const std::string label =
            counted(problems.size(), "problem") + " in " + utf8Of(chapter.file.filename());
        if (!fold("problems", label, chapter.page == 0, Font::Body)) return;
        for (const lesson::Problem& problem : problems)
            muted(problem.line > 0 ? fmt::format("Line {}: {}", problem.line, problem.message)
                                   : problem.message);
    };
    card(contents, false, palette().warning);
}

void drawPage(const Ui& ui, const Chapter& chapter) {
    const lesson::Page& page = chapter.lesson.pages[chapter.page];
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(8)});
    ImGui::Dummy({0, 0});
    paragraph(page.title, Font::Title);
    drawBlocks(ui, chapter, page, page.blocks);
    ImGui::PopStyleVar();
    if (chapter.page == 0) drawContents(ui, chapter, 1);
    if (!ui.state.presenting) drawProblems(chapter);
    ImGui::Dummy({0, px(4)});
}

// The text fades at the foot where there is more of it.
void fadeWhereCut() {
    if (ImGui::GetScrollY() >= ImGui::GetScrollMaxY() - px(8)) return;
    const ImRect box = ImGui::GetCurrentWindow()->InnerRect;
    const ImU32 clear = palette().window & ~IM_COL32_A_MASK;
    ImGui::GetWindowDrawList()->AddRectFilledMultiColor({box.Min.x, box.Max.y - px(20)}, box.Max, clear,
                                                        clear, palette().window, palette().window);
}

// One mark for each step. Returns whether it was clicked.
bool drawProgress(const Chapter& chapter, float width) {
    const bool clicked = ImGui::InvisibleButton("steps", {ImMax(width, 1.0F), ImGui::GetFrameHeight()});
    const ImRect box{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    if (ImGui::IsItemHovered()) draw.AddRectFilled(box.Min, box.Max, palette().control, px(4));
    tooltip("Choose a step. Choosing this one again sets its state again.");
    const std::size_t steps = chapter.lesson.pages.size() - 1;
    const std::string label = chapter.page > 0 ? fmt::format("{} / {}  ▼", chapter.page, steps) : "";
    drawCentred({box.Min, box.Max - ImVec2(0, px(4))}, label, Font::Body, palette().muted);
    const float each = box.GetWidth() / static_cast<float>(ImMax<std::size_t>(steps, 1));
    for (std::size_t step = 0; step < steps && chapter.page > 0; ++step) {
        const float left = box.Min.x + each * static_cast<float>(step);
        draw.AddRectFilled({ImFloor(left), box.Max.y - px(2)},
                           {ImFloor(left + each - (each > px(6) ? px(2) : 0)), box.Max.y},
                           step < chapter.page ? palette().accent : palette().border);
    }
    return clicked;
}

void drawPageTurner(const Ui& ui, const Chapter& chapter) {
    const bool last = chapter.page + 1 == chapter.lesson.pages.size();
    const std::string_view next = last ? "Next stage ▶" : chapter.page == 0 ? "Start ▶" : "Next ▶";
    const bool backwards = canTurnPage(ui, false);
    const bool forwards = canTurnPage(ui, true);

    if (!backwards)
        ImGui::Dummy({buttonWidth("◀"), 0});
    else if (button("previous", "◀"))
        turnPage(ui, false);
    if (backwards) tooltip("Page Up");
    ImGui::SameLine();
    const float width = roomLeft() - buttonWidth(next) - ImGui::GetStyle().ItemSpacing.x;
    if (chapter.page == 0)
        ImGui::Dummy({width, 0});
    else if (drawProgress(chapter, width))
        ImGui::OpenPopup("step menu");
    if (forwards) {
        ImGui::SameLine();
        if (button("next", next, chapter.page == 0)) turnPage(ui, true);
        tooltip("Page Down");
    }

    ImGui::SetNextWindowSize({px(320), 0});
    if (!ImGui::BeginPopup("step menu")) return;
    if (drawContents(ui, chapter, 0)) ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}

} // namespace

void drawLesson(const Ui& ui) {
    const Chapter* chapter = shownChapter(ui);
    if (chapter == nullptr) return;
    Course& course = *ui.course;
    if (ImGui::BeginChild("page", {0, -ImGui::GetFrameHeightWithSpacing()})) {
        const std::pair shown{chapter, course.visit};
        if (std::exchange(course.lastShown, shown) != shown) {
            ImGui::GetStateStorage()->Clear();
            ImGui::SetScrollY(0);
        }
        if (const float scroll = std::exchange(course.scroll, 0); scroll != 0)
            ImGui::SetScrollY(ImMax(0.0F, ImGui::GetScrollY() + scroll * ImGui::GetWindowHeight()));
        drawPage(ui, *chapter);
        fadeWhereCut();
    }
    ImGui::EndChild();
    course.reveal = false;
    drawPageTurner(ui, *chapter);
}

} // namespace vkstages::ui
