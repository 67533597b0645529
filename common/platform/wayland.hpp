#pragma once

namespace vkstages::platform {

// Whether a Wayland compositor answers, and has no seat: no place for a keyboard or a pointer.
bool waylandLacksSeat();

} // namespace vkstages::platform
