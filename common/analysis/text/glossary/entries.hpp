#pragma once

#include <span>
#include <string_view>

namespace vkstages::analysis {

struct GlossaryEntry {
    std::string_view name;
    std::string_view sentence;
};

std::span<const GlossaryEntry> callEntries();   // calls and handle types
std::span<const GlossaryEntry> memberEntries(); // members and arguments
std::span<const GlossaryEntry> syncEntries();   // layouts, stages, accesses and passes
std::span<const GlossaryEntry> stateEntries();  // every other constant

} // namespace vkstages::analysis
