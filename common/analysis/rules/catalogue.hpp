#pragma once

#include "analysis/rules/rule.hpp"

namespace vkstages::analysis {

std::span<const Rule> allRules(); // in the order of RuleId

// Runs every rule, adds validation's messages, and folds consequences under their causes.
void addFindings(const capture::Capture& capture, Analysis& analysis);

} // namespace vkstages::analysis
