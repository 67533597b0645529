#pragma once

#include "ui/state.hpp"

#include <filesystem>

namespace vkstages::host {

// The host's side of something that the window can do: it fills its own struct in ui::Ui before the UI is
// drawn, and acts on what the UI left there. Each is made in features.cpp.
class Feature {
public:
    virtual ~Feature() = default;

    // A few times a second even while nothing is drawn. Returns whether there is something new to show.
    virtual bool poll() { return false; }
    virtual bool takeDropped(std::span<const std::filesystem::path> /*files*/) { return false; }

    virtual void beforeUi(ui::View& /*view*/, ui::Ui& /*ui*/) {}
    virtual void afterUi(ui::Requests& /*requests*/) {} // before the loop carries out its own
    virtual void afterFrame() {}

    // After a fault: the UI's textures are gone, and a stage's objects and frames are numbered afresh.
    virtual void afterNewDevice(bool /*oldOneWasLost*/) {}
};

using Features = std::vector<std::unique_ptr<Feature>>;

} // namespace vkstages::host
