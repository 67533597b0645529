#pragma once

#include "host/window/notices.hpp"

namespace vkstages::host {

// Writes vkstages-NAME-N.png in the working directory, with the first free N, and says where it went.
void saveScreenshot(const Pixels& pixels, std::string_view name, Notices& notices);

} // namespace vkstages::host
