#pragma once

#include "capture/capture.hpp"

namespace vkstages::capture {

// A timeline semaphore for which a submit waits before the call that signals that value has been made. Work
// then runs in another order than it is listed in. None where there is no such semaphore.
ObjectId signalledAfterItsWait(const Capture& capture);

} // namespace vkstages::capture
