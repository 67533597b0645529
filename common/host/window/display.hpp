#pragma once

#include "host/arguments.hpp"
#include "host/window/input.hpp"
#include "host/window/presenter.hpp"

namespace vkstages::host {

// The window, and all of Vulkan that draws to it. After a fault, the surface, the device and the presenter
// are made again in their places, so the window stays open and references to them stay good.
class Display {
public:
    explicit Display(const Arguments& arguments);

    Window& window() { return window_; }
    Input& input() { return input_; }
    const Instance& instance() const { return *instance_; }
    Device& device() { return *device_; }
    Presenter& presenter() { return *presenter_; }

    // Nothing else that was made on the device may be alive, and the UI's textures are gone afterwards.
    // Returns what to tell the user. Throws where faults keep coming, and can then only be destroyed.
    std::string recover(const VulkanError& fault);
    bool isLastChance() const; // the next fault ends the program, unless a few frames come first
    void noteFrameDrawn();

private:
    void connect();

    std::string wantedGpu_;
    std::optional<Instance>
        instance_; // outlives the window, whose connection may still point into the driver
    Window window_;
    Input input_;
    std::optional<Surface> surface_;
    std::optional<Device> device_;
    std::optional<Presenter> presenter_;
    int faultsInARow_ = 0;
    int framesSinceFault_ = 0;
};

} // namespace vkstages::host
