#pragma once

#include "analysis/rules/rule.hpp"

namespace vkstages::analysis {

struct Cure {
    std::string words;
    std::string code;
};

// The barrier or dependency that would order a pair.
Cure cureOf(const Evidence& evidence, const Pair& pair);

} // namespace vkstages::analysis
