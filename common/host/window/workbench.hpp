#pragma once

#include "host/window/display.hpp"
#include "host/window/stored_settings.hpp"

namespace vkstages::host {

// What the window's loop, its source and its features share. Making one opens the window. It outlives them.
struct Workbench {
    explicit Workbench(const Arguments& given) : arguments(given), display(given) {}

    const Arguments& arguments;
    Display display;
    Notices notices;
    StoredSettings stored{notices};
    ui::State state{.settings = stored.settings()};
};

} // namespace vkstages::host
