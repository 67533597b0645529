#include "host/window/display.hpp"

#include "base/error.hpp"

#include <fmt/format.h>
#include <thread>

namespace vkstages::host {
namespace {

constexpr int mostFaultsInARow = 3;
constexpr int framesThatEndARow = 10; // more than can be in flight when one of them hangs the GPU

std::string recoveryMessage(const VulkanError& fault) {
    if (fault.result() == VK_ERROR_DEVICE_LOST) return "the device was lost, and has been made again.";
    if (fault.result() == VK_ERROR_SURFACE_LOST_KHR)
        return "the window's surface was lost, and has been made again.";
    return fmt::format("{}, so the device has been made again.", fault.what());
}

} // namespace

Display::Display(const Arguments& arguments)
    : wantedGpu_(arguments.gpu), window_(arguments.size), input_(window_) {
    instance_.emplace(arguments.validation, Window::instanceExtensions());
    connect();
}

void Display::connect() {
    presenter_.reset();
    device_.reset();
    surface_.emplace(instance_->handle(), window_);
    device_.emplace(*instance_, surface_->handle(), wantedGpu_);
    presenter_.emplace(*device_, surface_->handle());
    // What the stages' options offer was asked of this device, so no other may take its place.
    wantedGpu_ = std::to_string(device_->choice().index);
}

std::string Display::recover(const VulkanError& fault) {
    framesSinceFault_ = 0;
    while (faultsInARow_++ < mostFaultsInARow) {
        try {
            connect();
            return recoveryMessage(fault);
        } catch (const VulkanError&) {
            std::this_thread::sleep_for(std::chrono::milliseconds(500)); // the GPU may still be resetting
        }
    }
    throw MachineError(fmt::format("{}, and making the device again did not help. `vkstages doctor` lists "
                                   "other devices to try with --gpu.",
                                   fault.what()));
}

bool Display::isLastChance() const {
    return faultsInARow_ >= mostFaultsInARow;
}

void Display::noteFrameDrawn() {
    if (faultsInARow_ > 0 && ++framesSinceFault_ == framesThatEndARow) faultsInARow_ = 0;
}

} // namespace vkstages::host
