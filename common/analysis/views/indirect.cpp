#include "analysis/views/indirect.hpp"

#include "capture/raw_memory.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

constexpr std::string_view drawColumns[]{"vertexCount", "instanceCount", "firstVertex", "firstInstance"};
constexpr std::string_view indexedColumns[]{"indexCount", "instanceCount", "firstIndex", "vertexOffset",
                                            "firstInstance"};
constexpr std::string_view dispatchColumns[]{"x", "y", "z"};
constexpr std::size_t signedColumn = offsetof(VkDrawIndexedIndirectCommand, vertexOffset) / 4;

} // namespace

std::optional<IndirectTable> indirectTableOf(const Infos& infos, const Trace& trace,
                                             const capture::Frame& frame, std::size_t command,
                                             std::size_t mostRows) {
    const auto* draw = trace.steps[command].as<cmd::Draw>();
    const auto* dispatch = trace.steps[command].as<cmd::Dispatch>();
    const std::optional<cmd::Indirect> indirect = draw != nullptr       ? draw->indirect
                                                  : dispatch != nullptr ? dispatch->indirect
                                                                        : std::nullopt;
    if (!indirect) return std::nullopt;
    const bool indexed = draw != nullptr && draw->indexed;
    IndirectTable table{.columns = dispatchColumns, .count = indirect->count};
    if (draw != nullptr) table.columns = drawColumns;
    if (indexed) table.columns = indexedColumns;

    // Even a mapping shows only what the buffer held before the submit.
    if (trace.bytes.writtenByShader(indirect->place.buffer) ||
        trace.bytes.writtenByShader(indirect->countPlace.buffer)) {
        table.whyUnknown = "a shader writes them";
        return table;
    }
    const std::span<const std::byte> bytes = trace.bytes.at(infos, frame.commands[command], indirect->place);
    const std::span<const std::byte> count =
        trace.bytes.at(infos, frame.commands[command], indirect->countPlace);
    const bool countKnown = indirect->countPlace.buffer == ObjectId::None || count.size() >= 4;
    if (count.size() >= 4) table.count = std::min(table.count, capture::load<std::uint32_t>(count.data()));
    for (std::size_t at = 0; countKnown && table.rows.size() < std::min<std::size_t>(table.count, mostRows) &&
                             at + 4 * table.columns.size() <= bytes.size();
         at += indirect->stride) {
        std::vector<std::int64_t>& row = table.rows.emplace_back();
        for (std::size_t column = 0; column < table.columns.size(); ++column)
            row.push_back(indexed && column == signedColumn
                              ? std::int64_t{capture::load<std::int32_t>(&bytes[at + 4 * column])}
                              : std::int64_t{capture::load<std::uint32_t>(&bytes[at + 4 * column])});
    }
    if (table.rows.empty() && table.count > 0) table.whyUnknown = "the buffer's contents were not seen";
    return table;
}

} // namespace vkstages::analysis
