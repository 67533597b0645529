#pragma once

#include "support/program.hpp"

namespace vkstages::test {

// Makes the calls of a file, in that folder, and expects each to end as its line says. A line is the outcome
// and then the arguments: "1 inspect clear --mistake not-presentable". The outcome is an exit status, or
// for `render`, the colour in the middle of the picture: red, green or blue.
// Returns the JSON that the calls printed or recorded.
std::vector<capture::Value> expectCallsToHold(const std::filesystem::path& file,
                                              const std::filesystem::path& folder,
                                              const std::string& display = {});

} // namespace vkstages::test
