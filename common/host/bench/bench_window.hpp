#pragma once

#include "host/window/sandbox.hpp"

namespace vkstages::host {

// The real window, worked by the benchmark. It presents as fast as the display allows.
class BenchWindow {
public:
    explicit BenchWindow(Arguments arguments);

    // Milliseconds until that many frames are on the screen. `act` is called in each, as input would be.
    double timeFrames(int frames, const Sandbox::Act& act = {});
    double timeSwitch(const std::string& stage);
    void settle(); // until a pause draws no more

    std::vector<std::string> stageIds() const;
    void showUi(bool shown) { arguments_.ui = shown; }
    Sandbox& sandbox() { return sandbox_; }

private:
    Arguments arguments_;
    Sandbox sandbox_;
};

} // namespace vkstages::host
