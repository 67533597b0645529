#pragma once

#include "analysis/trace/trace.hpp"

namespace vkstages::analysis {

// Fills Draw::loss for the draws of the capture's frame.
void addLosses(const capture::Capture& capture, const Infos& infos, Trace& trace);

} // namespace vkstages::analysis
