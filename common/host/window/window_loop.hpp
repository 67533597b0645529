#pragma once

// In each turn:
//     events → the UI draws a View and leaves Requests → they are carried out → the source presents the UI.
// Whatever else the window does is in a Feature each (feature.hpp).

#include "host/window/frame_source.hpp"
#include "host/window/styling.hpp"
#include "host/window/workbench.hpp"

namespace vkstages::host {

class WindowLoop {
public:
    WindowLoop(Workbench& bench, FrameSource& source);

    void run(); // until the window is closed, or --frames are drawn

    // One turn of the loop; returns whether a frame was drawn. The benchmark and the soak test stand in for
    // the user with `act`, which counts as input, and is called just before the UI is drawn.
    using Act = std::function<void(ui::Ui&)>;
    bool turn(const Act& act = {});

private:
    bool tryTurn(const Act& act);
    void recover(const VulkanError& fault);
    ui::Requests drawUi(Input::Events& events, const Act& act);
    void carryOut(const ui::Requests& requests);

    Workbench& bench_;
    FrameSource& source_;
    Window& window_ = bench_.display.window();
    Input& input_ = bench_.display.input();
    Presenter& presenter_ = bench_.display.presenter();
    Features features_;

    VkPresentModeKHR presentMode_;
    std::optional<Style> style_;
    VkExtent2D pictureSize_{};
    bool pictureInSight_ = true;
    int framesOwed_; // ImGui takes a few frames to come to rest after an event
};

} // namespace vkstages::host
