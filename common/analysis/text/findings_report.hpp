#pragma once

#include "analysis/analysis.hpp"

namespace vkstages::analysis {

// The last section of textReport, which is all that `vkstages record` prints.
std::string findingsReport(const capture::Capture& capture, const Analysis& analysis);

} // namespace vkstages::analysis
