#pragma once

#include "support/display.hpp"

#include <map>

namespace vkstages::test {

using Tally = std::map<std::string, int>; // what was done, and what came of it

// Random actions in a window of this process. A leak, or a validation message while nothing is broken on
// purpose, fails the test. An action that takes two minutes ends the process.
Tally soak(int actions, std::uint32_t seed, const XServer* server);

} // namespace vkstages::test
