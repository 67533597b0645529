// Time and memory in the real window.
#include "base/files.hpp"
#include "base/timing.hpp"
#include "host/bench/bench_window.hpp"
#include "host/bench/figures.hpp"
#include "host/log.hpp"
#include "ui/panels/panels.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace {

int framesInOneSecond(Sandbox& sandbox) {
    int frames = 0;
    for (double time = 0; time < 1000;)
        time += millisecondsOf([&] { frames += sandbox.turn() ? 1 : 0; });
    return frames;
}

double mebibytesOf(std::uint64_t bytes) {
    return static_cast<double>(bytes) / mebibyte;
}

} // namespace

// In the order of the course, so each switch also stops the stage before it.
std::vector<Figure> measureSwitches(const Arguments& arguments) {
    const double cube = medianOf(11, [] { return costOfCube({"--c", "1"}).milliseconds; });
    BenchWindow window(arguments);
    constexpr int rounds = 11;
    std::map<std::string, std::vector<double>> extra;
    for (int round = 0; round <= rounds; ++round)
        for (const std::string& stage : window.stageIds()) {
            const double switching = window.timeSwitch(stage);
            const double frame = medianOf(3, [&] { return window.timeFrames(1); });
            if (round > 0) extra[stage].push_back(switching - frame);
        }
    std::vector<Figure> figures;
    for (const std::string& stage : window.stageIds())
        figures.push_back({"A switch to " + stage + ", beyond a frame", "vkcube --c 1", "ms",
                           medianOf(extra[stage]), cube, 0.25});
    return figures;
}

// A sample is a run of frames, so that it has its share of what is done only a few times a second.
std::vector<Figure> measurePanels(const Arguments& arguments) {
    constexpr int frames = 10;
    BenchWindow window(arguments);
    const std::string stage = window.stageIds().back();
    window.timeSwitch(stage);
    const auto frameTime = [&] { return medianOf(3, [&] { return window.timeFrames(frames) / frames; }); };

    Figure slowest{.baselineName = "--no-ui", .unit = "ms", .target = 1.3};
    for (const ui::Panel& panel : ui::panels()) {
        window.timeFrames(1, [&](ui::Ui& ui) { ui.showPanel(panel.id); });
        if (const double time = frameTime(); time > slowest.ours) {
            slowest.ours = time;
            slowest.name = fmt::format("A frame of {}, slowest panel ({})", stage, panel.id);
        }
    }
    window.showUi(false);
    slowest.baseline = frameTime();
    return {slowest};
}

std::vector<Figure> measureRest(const Arguments& arguments) {
    BenchWindow window(arguments);
    Sandbox& sandbox = window.sandbox();
    window.timeSwitch(window.stageIds().back());
    const auto rate = [&] { return medianOf(3, [&] { return framesInOneSecond(sandbox); }); };
    const double running = rate();

    window.timeFrames(1, [](ui::Ui& ui) { ui.requests.paused = true; });
    window.settle();
    std::vector<Figure> figures{{"A second of a pause", "a second of running", "frames", rate(), running, 0}};

    window.timeFrames(1, [](ui::Ui& ui) { ui.requests.paused = false; });
    sandbox.window().minimise();
    framesInOneSecond(sandbox);
    if (sandbox.window().framebufferSize().width == 0)
        figures.push_back({"A second minimised", "a second of running", "frames", rate(), running, 0});
    else
        log("minimising is not measured: it takes a window manager, and Wayland does not tell of it.");
    return figures;
}

std::vector<Figure> measurePeakMemory(const Arguments& arguments) {
    // First: on Linux, a child's peak is never below its parent's.
    const double cube = costOfCube({"--c", "100", "--validate"}).mebibytes;
    BenchWindow window(arguments);
    for (const std::string& stage : window.stageIds()) {
        window.timeSwitch(stage);
        window.timeFrames(15); // past the measuring of its draws
    }
    return {{"Peak memory after every stage", "vkcube --validate", "MiB",
             mebibytesOf(platform::ownPeakMemory()), cube, 2.5}};
}

// Each figure is the median over the last round of stages, since it depends on which one runs.
std::vector<Figure> measureGrowth(const Arguments& arguments) {
    BenchWindow window(arguments);
    const std::vector<std::string> stages = window.stageIds();
    std::vector<double> resident;
    const auto after = [&](std::size_t switches) {
        while (resident.size() < switches) {
            window.timeSwitch(stages[(resident.size() + 1) % stages.size()]);
            resident.push_back(mebibytesOf(platform::ownResidentMemory()));
        }
        return medianOf(
            {resident.end() - std::min(std::ssize(stages), std::ssize(resident)), resident.end()});
    };
    const double early = after(100);
    return {{"Resident memory after 1,000 switches", "after 100", "MiB", after(1000), early, 1.05}};
}

} // namespace vkstages::host
