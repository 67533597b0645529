#pragma once

#include "analysis/analysis.hpp"

namespace vkstages::analysis {

// What `vkstages inspect` prints, with and without --json.
capture::Value jsonReport(const capture::Capture& capture, const Analysis& analysis);
std::string textReport(const capture::Capture& capture, const Analysis& analysis);

// The last section of textReport, which is all that `vkstages record` prints.
std::string findingsReport(const capture::Capture& capture, const Analysis& analysis);

// A command's telling arguments, with objects by name: "3 vertices", "set 0: camera set[1]".
std::string summaryOf(const capture::Capture& capture, const Analysis& analysis, std::size_t command,
                      bool inSetup = false);
std::string_view nameOf(capture::Severity severity); // "error", "warning", "note"

} // namespace vkstages::analysis
