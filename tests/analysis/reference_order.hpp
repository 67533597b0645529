#pragma once

#include "analysis/hazards/barrier_list.hpp"
#include "analysis/hazards/dependencies.hpp"

namespace vkstages::test {

// A second opinion on hazards, worked out from the specification with none of the solver's code or tables.
// From the analysis it takes only what was recorded: which command touches which memory, and the masks that
// the program wrote. It knows just the work that RandomWork records: one command buffer, one barrier to a
// call, each event set right before its wait, and passes whose subpasses all draw to every attachment.
class ReferenceOrder {
public:
    ReferenceOrder(std::span<const analysis::Touch> touches,
                   std::span<const analysis::BarrierEntry> barriers);

    // The earlier touches that this one has to follow, and for which no dependency says so.
    std::vector<std::size_t> racesOf(std::size_t touch) const;
    std::optional<std::size_t> firstRacingCommand() const;

private:
    // One side of a dependency. Its commands are those from `first` to `last`.
    struct Side {
        std::size_t first = 0;
        std::size_t last = SIZE_MAX;
        VkFlags64 stages = 0;
        VkFlags64 access = 0;
    };

    struct Dependency {
        Side src;
        Side dst;
        const analysis::BarrierEntry* barrier = nullptr; // null for a render pass's dependency
        std::vector<std::size_t> transitions;            // the touches that happen between its two sides
    };

    void addBarrier(const analysis::BarrierEntry& entry);
    void addPass(std::size_t begin, std::span<const analysis::BarrierEntry> barriers);

    std::vector<std::size_t> predecessorsOf(std::size_t touch) const;
    bool startsChain(const Dependency& dependency, std::size_t touch) const;
    bool endsChain(const Dependency& dependency, std::size_t touch, bool afterWrite) const;
    bool chained(std::size_t first, std::size_t second) const;

    std::span<const analysis::Touch> touches_;
    std::vector<Dependency> dependencies_;
};

} // namespace vkstages::test
