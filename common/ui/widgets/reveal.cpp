#include "ui/widgets/reveal.hpp"

#include "ui/widgets/widgets.hpp"

namespace vkstages::ui {
namespace {

void scrollToShow(float top, float bottom) {
    const ImRect& sight = ImGui::GetCurrentWindow()->InnerRect;
    const float down = ImMin(ImMax(bottom - sight.Max.y, 0.0F), top - sight.Min.y);
    if (std::abs(down) >= 1) ImGui::SetScrollY(ImGui::GetScrollY() + down);
}

} // namespace

void scrollToLastItem() {
    scrollToShow(ImGui::GetItemRectMin().y, ImGui::GetItemRectMax().y + px(4));
}

void revealLastItem(const Ui& ui) {
    if (ui.state.revealing > 0) scrollToLastItem();
}

void markMember(const Ui& ui, std::string_view name) {
    if (name != ui.state.selection.member) return;
    const ImVec2 start{ImGui::GetCursorScreenPos().x, ImGui::GetItemRectMin().y};
    const ImRect row{start - ImVec2(px(4), 0), {start.x + roomLeft(), ImGui::GetItemRectMax().y}};
    ImGui::GetWindowDrawList()->AddRect(row.Min, row.Max, palette().accent, px(3), 0, px(1.5F));
    // With its neighbours, which often belong with it.
    if (ui.state.revealing > 0) scrollToShow(row.Min.y - px(60), row.Max.y + px(170));
}

} // namespace vkstages::ui
