#pragma once

#include "host/window/feature.hpp"
#include "host/window/player.hpp"

namespace vkstages::host {

// What the features that start, switch and edit stages work with. All of it outlives them.
struct StageBench {
    const Arguments& arguments;
    Catalogue& catalogue;
    const Device& device;
    Presenter& presenter;
    Player& player;
    Notices& notices;
    ui::State& state;
};

} // namespace vkstages::host
