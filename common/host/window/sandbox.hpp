#pragma once

// The window, put together. In each turn of its loop:
//     events → the UI draws a View and leaves Requests → they are carried out → the stage and the UI are
//     drawn.
// What the window can do besides running stages is in a Feature each (feature.hpp).

#include "host/window/display.hpp"
#include "host/window/feature.hpp"
#include "host/window/stored_settings.hpp"
#include "host/window/styling.hpp"

namespace vkstages::host {

class Sandbox {
public:
    explicit Sandbox(const Arguments& arguments);

    // Until the window is closed, or --frames are drawn. Returns false where those ended with no stage
    // running.
    bool run();

    // One turn of the loop; returns whether a frame was drawn. The benchmark and the soak test stand in for
    // the user with `act`, which counts as input, and is called just before the UI is drawn.
    using Act = std::function<void(ui::Ui&)>;
    bool turn(const Act& act = {});

    const Catalogue& catalogue() const { return catalogue_; }
    const Device& device() const { return device_; }
    Window& window() { return window_; }
    Player& player() { return player_; }
    Notices& notices() { return notices_; }
    Display& display() { return display_; }

private:
    void chooseFirstStage();
    bool tryTurn(const Act& act);
    void recover(const VulkanError& fault);
    ui::View view();
    ui::Requests drawUi(Input::Events& events, const Act& act);
    void carryOut(const ui::Requests& requests);

    const Arguments& arguments_;
    Catalogue catalogue_;
    Display display_;
    Window& window_ = display_.window();
    const Instance& instance_ = display_.instance();
    Device& device_ = display_.device();
    Input& input_ = display_.input();
    Presenter& presenter_ = display_.presenter();
    Notices notices_;
    StoredSettings stored_;
    ui::State state_;
    Player player_;
    std::vector<std::unique_ptr<Feature>> features_;

    VkPresentModeKHR presentMode_;
    std::optional<Style> style_;
    VkExtent2D pictureSize_{};
    bool pictureInSight_ = true;
    int framesOwed_ = 1; // ImGui takes a few frames to come to rest after an event
};

} // namespace vkstages::host
