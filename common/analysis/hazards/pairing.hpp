#pragma once

#include "analysis/commands/infos.hpp"
#include "analysis/hazards/ordering.hpp"

#include <deque>

namespace vkstages::analysis {

// Remembers the last writes and the reads since, for each subresource and each range of bytes, and pairs
// each new operation with them.
class Pairing {
public:
    Pairing(const Infos& infos, SyncHistory& history) : infos_(&infos), history_(&history) {}

    // Where it only extends a run of like operations, that one's number.
    std::optional<std::size_t> add(Operation operation);
    void extend(std::size_t operation, std::size_t command, Tick tick);
    Dependencies finish();

private:
    struct Cell {
        std::vector<std::size_t> writes; // several, where they are to different texels
        std::vector<std::size_t> reads;
        bool flushed = false;                      // a read has seen the writes through a memory dependency
        std::optional<std::size_t> overrun;        // a write that the last layout transition did not wait for
        std::vector<std::size_t> behindTransition; // the accesses that the last transitions waited for
    };

    struct Resource {
        std::map<std::uint64_t, Cell> cells{{0, {}}}; // each from its address up to the next
        std::size_t version = 0;                      // counts the writes that end a run of like touches
        std::map<std::array<std::uint64_t, 6>, std::pair<std::size_t, std::size_t>>
            runs; // operation and version
    };

    std::optional<std::size_t> runOf(Resource& resource, const Operation& operation);
    void visitCells(Resource& resource, std::uint64_t first, std::uint64_t count, Spot spot);
    void read(Cell& cell, Spot spot);
    void write(Cell& cell, Spot spot);
    const Pair* pairWith(std::size_t first, Spot spot);

    const Infos* infos_;
    SyncHistory* history_;
    std::deque<Operation> operations_;
    std::map<ObjectId, Resource> resources_;
    std::map<std::size_t, Pair> newPairs_; // those of the newest operation, by their first
    Pair latest_;
    Dependencies result_;
};

} // namespace vkstages::analysis
