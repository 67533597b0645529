#include "ui/shell/shell.hpp"
#include "ui/widgets/widgets.hpp"

namespace vkstages::ui {

// Over the middle of the window, until they are closed: an error must not vanish before it is read.
void drawNotices(const Ui& ui) {
    if (ui.view.notices.empty()) return;
    const ImVec2 window = ImGui::GetIO().DisplaySize;
    const Settings& settings = ui.state.settings;
    const float width =
        ImMin(window.x, ImMax(px(420), window.x * (1 - settings.left - settings.right) - px(24)));
    const float strip = ImGui::GetFrameHeight() + px(8); // of the experiments that are on, with their buttons
    ImGui::SetNextWindowPos({window.x * (1 + settings.left - settings.right) / 2,
                             window.y * (1 - settings.bottom) - strip - px(6)},
                            ImGuiCond_Always, {0.5F, 1});
    ImGui::SetNextWindowSizeConstraints({width, 0}, {width, window.y * 0.5F});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(2), px(2)});
    ImGui::Begin("notices", nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_AlwaysAutoResize |
                     ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::PopStyleVar();
    for (std::size_t index = 0; index < ui.view.notices.size(); ++index) {
        const WithId id(index);
        const Notice& notice = ui.view.notices[index];
        card(
            [&] {
                paragraph(notice.text);
                if (notice.severity == capture::Severity::Note) return; // it goes by itself
                if (button("close", "Close")) ui.requests.dismissNotice = index;
                tooltip("Esc");
            },
            false, colourOf(notice.severity));
    }
    ImGui::End();
}

} // namespace vkstages::ui
