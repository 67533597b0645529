// How the inspector scales with the length of a frame, on the stage in assets/crowd.
#include "base/timing.hpp"
#include "host/bench/bench_window.hpp"
#include "host/bench/figures.hpp"
#include "platform/system.hpp"
#include "ui/panels/panels.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace {

// Moves everything that scrolls to this part of its length.
void scrollAllTo(float part) {
    for (ImGuiWindow* window : ImGui::GetCurrentContext()->Windows) {
        ImGui::SetScrollX(window, part * window->ScrollMax.x);
        ImGui::SetScrollY(window, part * window->ScrollMax.y);
    }
}

void setPaused(BenchWindow& window, bool paused) {
    window.timeFrames(1, [&](ui::Ui& ui) { ui.requests.paused = paused; });
}

// A frame of the panel that takes longest.
std::pair<double, std::string_view> slowestScroll(BenchWindow& window) {
    std::pair<double, std::string_view> slowest;
    for (const ui::Panel& panel : ui::panels()) {
        constexpr int stops = 9;
        float part = 0;
        const auto scroll = [&](ui::Ui& ui) {
            ui.showPanel(panel.id);
            scrollAllTo(part += 0.9F / stops);
        };
        slowest =
            std::max(slowest, {medianOf(stops, [&] { return window.timeFrames(1, scroll); }), panel.id});
    }
    return slowest;
}

struct CrowdCost {
    double frame = 0;    // recorded by the layer, validated, drawn, copied out and analysed
    double analysis = 0; // the last two alone
};

CrowdCost costOfCrowd(BenchWindow& window, const std::string& draws) {
    window.timeFrames(1, [&](ui::Ui& ui) {
        ui.showPanel(ui::panels().front().id);
        ui.requests.options = {{"draws", draws}};
        ui.requests.paused = true;
    });
    window.settle(); // the history of earlier frames is full
    setPaused(window, false);
    Player& player = window.sandbox().player();
    return {medianOf(7,
                     [&] {
                         player.inspection().restart();
                         return window.timeFrames(1);
                     }),
            medianMilliseconds(7, [&] { analysis::analyse(player.stage()->capture()); })};
}

} // namespace

std::vector<Figure> measureDraws(const Arguments& arguments) {
    Arguments crowd = arguments;
    crowd.pluginFolders.push_back(platform::libraryFolder() / "bench");
    crowd.stage = "crowd";
    crowd.time = 0;
    BenchWindow window(crowd);
    const CrowdCost few = costOfCrowd(window, "1000");
    setPaused(window, true);
    window.settle();
    const double scrollingFew = slowestScroll(window).first;
    const CrowdCost many = costOfCrowd(window, "10000");
    const auto [scrolling, panel] = slowestScroll(window);
    return {
        {"A frame of 10,000 draws, captured and analysed", "1,000 draws", "ms", many.frame, few.frame, 12},
        {"Copying it out and analysing it", "1,000 draws", "ms", many.analysis, few.analysis, 12},
        {fmt::format("Scrolling as it runs, slowest panel ({})", panel), "1,000 draws, paused", "ms",
         scrolling, scrollingFew, 1.5}};
}

} // namespace vkstages::host
