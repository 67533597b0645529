#pragma once

#include "analysis/hazards/barrier_list.hpp"

namespace vkstages::analysis {

void addWords(const capture::Capture& capture, BarrierEntry& entry); // its title and its sentence

// Who makes it, and why.
std::string transitionSentence(const capture::Capture& capture, const Step& step,
                               const capture::Transition& transition);

} // namespace vkstages::analysis
