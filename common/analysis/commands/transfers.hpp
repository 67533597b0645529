#pragma once

#include "analysis/commands/commands.hpp"

namespace vkstages::analysis {

// A copy, blit, resolve, clear, fill or update. Unmodelled for any other call.
cmd::Any decodeTransfer(const capture::Objects& objects, const capture::Command& command);

} // namespace vkstages::analysis
