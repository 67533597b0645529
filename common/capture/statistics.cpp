#include "capture/statistics.hpp"

#include <algorithm>

namespace vkstages::capture {

const DrawStatistics* statisticsOf(std::span<const DrawStatistics> draws, std::size_t command) {
    const auto found = std::ranges::lower_bound(draws, command, {}, &DrawStatistics::command);
    return found == draws.end() || found->command != command ? nullptr : &*found;
}

Value toValue(std::span<const DrawStatistics> draws) {
    const auto orNull = [](const auto& figure) { return figure ? Value(*figure) : Value(); };
    std::vector<Value> items;
    for (const DrawStatistics& draw : draws)
        items.push_back(Value::record({{"command", draw.command},
                                       {"vertices", orNull(draw.vertices)},
                                       {"primitives", orNull(draw.primitives)},
                                       {"primitivesAfterClipping", orNull(draw.primitivesAfterClipping)},
                                       {"fragmentInvocations", orNull(draw.fragmentInvocations)},
                                       {"samplesPassed", orNull(draw.samplesPassed)},
                                       {"samplesExact", draw.samplesExact},
                                       {"milliseconds", orNull(draw.milliseconds)}}));
    return items;
}

} // namespace vkstages::capture
