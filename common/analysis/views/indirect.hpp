#pragma once

#include "analysis/analysis.hpp"

namespace vkstages::analysis {

// The arguments that an indirect draw or dispatch reads from its buffer.
struct IndirectTable {
    std::span<const std::string_view> columns;   // as Vulkan's struct names them
    std::vector<std::vector<std::int64_t>> rows; // the first ones
    std::uint32_t count = 0;                     // of all
    std::string_view whyUnknown;                 // where there are no rows for that reason
};

// Nothing for a command that is not indirect.
std::optional<IndirectTable> indirectTableOf(const Infos& infos, const Trace& trace,
                                             const capture::Frame& frame, std::size_t command,
                                             std::size_t mostRows);

} // namespace vkstages::analysis
