// How the inspector scales with the length of a frame, on the stage in assets/crowd.
#include "base/timing.hpp"
#include "host/bench/bench_window.hpp"
#include "host/bench/figures.hpp"
#include "platform/system.hpp"
#include "ui/panels.hpp"

#include <fmt/core.h>

namespace vkstages::host {
namespace {

// Moves everything that scrolls to this part of its length.
void scrollAllTo(float part) {
    for (ImGuiWindow* window : ImGui::GetCurrentContext()->Windows) {
        ImGui::SetScrollX(window, part * window->ScrollMax.x);
        ImGui::SetScrollY(window, part * window->ScrollMax.y);
    }
}

struct CrowdCost {
    double capturing = 0;
    double scrolling = 0; // a frame of the slowest panel
    std::string_view panel;
};

CrowdCost costOfCrowd(BenchWindow& window, const std::string& draws) {
    window.timeFrames(1, [&](ui::Ui& ui) { ui.requests.options = {{"draws", draws}}; });
    window.settle();
    CrowdCost cost;
    for (const ui::Panel& panel : ui::panels()) {
        window.timeFrames(1, [&](ui::Ui& ui) { ui.showPanel(panel.id); });
        window.settle();
        constexpr int stops = 9;
        float part = 0;
        const double time = medianOf(
            stops, [&] { return window.timeFrames(1, [&](ui::Ui&) { scrollAllTo(part += 0.9F / stops); }); });
        if (time > cost.scrolling) cost = {.scrolling = time, .panel = panel.id};
    }
    // Drawing is part of it, because that is when the layer records.
    window.timeFrames(1, [](ui::Ui& ui) {
        ui.showPanel(ui::panels().front().id);
        ui.requests.paused = false;
    });
    cost.capturing = medianOf(7, [&] {
        window.sandbox().player().inspection().restart();
        return window.timeFrames(1);
    });
    window.timeFrames(1, [](ui::Ui& ui) { ui.requests.paused = true; });
    return cost;
}

} // namespace

std::vector<Figure> measureDraws(const Arguments& arguments) {
    Arguments crowd = arguments;
    crowd.pluginFolders.push_back(platform::libraryFolder() / "bench");
    crowd.stage = "crowd";
    crowd.time = 0;
    BenchWindow window(crowd);
    const CrowdCost few = costOfCrowd(window, "1000");
    const CrowdCost many = costOfCrowd(window, "10000");
    return {{"Capturing and analysing 10,000 draws", "1,000 draws", "ms", many.capturing, few.capturing, 12},
            {fmt::format("Scrolling through them, slowest panel ({})", many.panel), "1,000 draws", "ms",
             many.scrolling, few.scrolling, 1.5}};
}

} // namespace vkstages::host
