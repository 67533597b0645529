#pragma once

#include "host/window/stage_source.hpp"
#include "host/window/window_loop.hpp"

namespace vkstages::host {

// The window on the stages, put together.
class Sandbox {
public:
    explicit Sandbox(const Arguments& arguments);

    // Until the window is closed, or --frames are drawn. Returns false where those ended with no stage
    // running.
    bool run();

    using Act = WindowLoop::Act;
    bool turn(const Act& act = {}) { return loop_.turn(act); }

    const Catalogue& catalogue() const { return catalogue_; }
    const Device& device() { return bench_.display.device(); }
    Window& window() { return bench_.display.window(); }
    Player& player() { return source_.player(); }
    Notices& notices() { return bench_.notices; }
    Display& display() { return bench_.display; }

private:
    Catalogue catalogue_;
    Workbench bench_;
    StageSource source_;
    WindowLoop loop_;
};

} // namespace vkstages::host
