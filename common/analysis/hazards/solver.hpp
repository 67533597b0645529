#pragma once

#include "analysis/hazards/barrier_list.hpp"
#include "analysis/hazards/dependencies.hpp"

namespace vkstages::analysis {

// Finds the pairs of accesses that must be ordered, and what orders each.
class HazardSolver {
public:
    explicit HazardSolver(const Infos& infos);
    ~HazardSolver();

    // Oldest first. `number` counts up to 0, the frame whose dependencies are wanted.
    void add(const capture::Frame& frame, const Trace& trace, std::span<const BarrierEntry> barriers,
             int number);
    Dependencies finish();

private:
    class Walk;
    std::unique_ptr<Walk> walk_;
};

} // namespace vkstages::analysis
