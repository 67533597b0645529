#include "ui/experiments/experiments.hpp"
#include "ui/image_viewer/stepping.hpp"
#include "ui/shell/shell.hpp"
#include "ui/widgets/widgets.hpp"

namespace vkstages::ui {
namespace {

void moveCamera(const Ui& ui, ImVec2 size) {
    const ImGuiIO& io = ImGui::GetIO();
    // The click that starts a drag may come with a jump of the pointer, as on a touch screen.
    if (ImGui::IsItemActive() && !ImGui::IsItemActivated()) ui.requests.orbit = io.MouseDelta / size.y;
    if (ImGui::IsItemHovered()) ui.requests.zoom = io.MouseWheel;
}

} // namespace

void drawPicture(const Ui& ui) {
    const ImVec2 size = ImFloor(ImGui::GetContentRegionAvail());
    const ImVec2 pixels = size * ImGui::GetIO().DisplayFramebufferScale;
    ui.requests.pictureSize =
        VkExtent2D{static_cast<std::uint32_t>(pixels.x), static_cast<std::uint32_t>(pixels.y)};

    if (ui.view.picture == ImTextureID{}) {
        if (ui.view.whyNoPicture.empty()) return;
        ImGui::SetCursorPos({0, size.y * 0.25F});
        card([&] { paragraph(ui.view.whyNoPicture); }, false, palette().error);
        return;
    }
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    if (drawEnlargedViewer(ui, {corner, corner + size})) return;
    if (!drawSteppedPicture(ui, {corner, corner + size}))
        ImGui::GetWindowDrawList()->AddImage(ui.view.picture, corner, corner + size);

    ImGui::InvisibleButton("camera", size);
    if (ui.view.orbitCamera) moveCamera(ui, size);
    drawActiveExperiments(ui, {corner, corner + size});
}

} // namespace vkstages::ui
