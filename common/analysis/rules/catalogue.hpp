#pragma once

#include "analysis/rules/rule.hpp"

namespace vkstages::analysis {

std::span<const Rule> allRules(); // in the order of RuleId

// Runs every rule, adds validation's messages, and folds consequences under their causes.
std::vector<Finding> findingsOf(const capture::Capture& capture, const Analysis& analysis);

} // namespace vkstages::analysis
