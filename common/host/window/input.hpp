#pragma once

#include "host/window/window.hpp"
#include "ui/state.hpp"

#include <chrono>
#include <filesystem>

namespace vkstages::host {

// The window's events, and ImGui's context, which takes the mouse and the text from them.
class Input {
public:
    struct Events {
        bool any = false;
        std::vector<ui::KeyPress> keys;
        std::vector<std::filesystem::path> dropped;
    };

    explicit Input(const Window& window);
    ~Input();
    Input(const Input&) = delete;
    Input& operator=(const Input&) = delete;

    Events wait(double seconds); // for the first event, at most this long; 0 only polls
    void beginUiFrame();
    bool scrolling(); // asked in each frame: whether anything has scrolled a moment ago

private:
    Events events_;
    ImVec2 scrolled_;
    std::chrono::steady_clock::time_point scrollEnds_;
};

} // namespace vkstages::host
