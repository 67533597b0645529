#include "host/bench/bench_window.hpp"

#include "base/timing.hpp"
#include "host/bench/figures.hpp"

namespace vkstages::host {
namespace {

Arguments forBenchWindow(Arguments arguments) {
    arguments.size = benchWindowSize;
    arguments.presentMode = VK_PRESENT_MODE_IMMEDIATE_KHR;
    arguments.language = "en";
    return arguments;
}

} // namespace

BenchWindow::BenchWindow(Arguments arguments)
    : arguments_(forBenchWindow(std::move(arguments))), sandbox_(arguments_) {
    timeFrames(3);
}

double BenchWindow::timeFrames(int frames, const Sandbox::Act& act) {
    return millisecondsOf([&] {
        for (int drawn = 0; drawn < frames;) {
            if (sandbox_.window().closing()) throw InputError("the window was closed.");
            drawn += sandbox_.turn(act ? act : [](ui::Ui&) {}) ? 1 : 0;
        }
        VK_CHECK(vkQueueWaitIdle(sandbox_.device().gpu().queue));
    });
}

double BenchWindow::timeSwitch(const std::string& stage) {
    const double milliseconds = timeFrames(1, [&](ui::Ui& ui) { ui.requests.stage = stage; });
    if (const RunningStage* running = sandbox_.player().stage();
        running == nullptr || running->info().id != stage)
        throw InputError("the stage " + stage + " did not start.");
    return milliseconds;
}

void BenchWindow::settle() {
    constexpr int patience = 100;
    for (int turn = 0; turn < patience && sandbox_.turn(); ++turn) {
    }
}

std::vector<std::string> BenchWindow::stageIds() const {
    std::vector<std::string> ids;
    for (const std::shared_ptr<const Plugin>& plugin : sandbox_.catalogue().plugins)
        ids.push_back(plugin->info.id);
    return ids;
}

} // namespace vkstages::host
