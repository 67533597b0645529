#include "ui/widgets/long_list.hpp"

#include "ui/widgets/widgets.hpp"

namespace vkstages::ui {

void drawCards(const Ui& ui, std::size_t count, const std::function<std::size_t(std::size_t)>& commandOf,
               const std::function<void(std::size_t)>& draw) {
    // Each item's height when it was last drawn; until then, a guess.
    static std::map<ImGuiID, std::vector<float>> heightsByList;
    const ImGuiID list = ImGui::GetID("cards");
    std::vector<float>& heights = heightsByList[list];
    heights.resize(count, px(120));

    const std::optional<std::size_t> selected = ui.state.selection.command;
    int& revealed = *ImGui::GetStateStorage()->GetIntRef(list, -1);
    bool reveal = selected && revealed != static_cast<int>(*selected);
    revealed = selected ? static_cast<int>(*selected) : -1;

    const ImRect view = ImGui::GetCurrentWindow()->InnerRect;
    ImVec2 at = ImGui::GetCursorScreenPos();
    constexpr std::size_t alwaysDrawn = 100; // so that in a short list no height is a guess
    for (std::size_t index = 0; index < count; at.y += heights[index++]) {
        if (count <= alwaysDrawn || (at.y + heights[index] >= view.Min.y && at.y <= view.Max.y)) {
            const WithId id(index);
            ImGui::SetCursorScreenPos(at);
            draw(index);
            heights[index] = ImGui::GetCursorScreenPos().y - at.y;
        }
        if (!reveal || commandOf(index) != *selected) continue;
        reveal = false;
        const bool clickedHere = ImGui::IsWindowHovered() && ImGui::IsMouseDown(ImGuiMouseButton_Left);
        if (!clickedHere && (at.y < view.Min.y || at.y + heights[index] > view.Max.y))
            ImGui::SetScrollFromPosY(at.y - ImGui::GetWindowPos().y, 0);
    }
    ImGui::SetCursorScreenPos(at);
    ImGui::Dummy({0, 0});
}

} // namespace vkstages::ui
