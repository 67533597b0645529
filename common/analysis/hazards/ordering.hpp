#pragma once

#include "analysis/hazards/dependencies.hpp"

// The specification's model of synchronisation: each command that orders work has a first and a second
// scope, and two of them form a chain where the second scope of one meets the first scope of the next.
namespace vkstages::analysis {

// A position in submission order, finer than commands.
using Tick = std::uint64_t;
inline constexpr Tick forEver = UINT64_MAX;

// Who does the work: a queue (by its id), the CPU, or the presentation engine for one acquire or present.
enum class Agent : std::uint64_t { Cpu = 1ULL << 32, EveryQueue, Everyone, FirstPresentation };

struct SyncScope {
    Agent agent = Agent::Everyone;
    Tick from = 0;
    Tick until = forEver;
    Stages execution = 0; // with the logically earlier or later stages
    Stages named = 0;     // those whose accesses it covers
    Accesses access = 0;
};

SyncScope firstScope(Agent agent, Tick from, Tick until, Stages stages, Accesses access);
SyncScope secondScope(Agent agent, Tick from, Tick until, Stages stages, Accesses access);

struct Sync {
    SyncScope first;
    SyncScope second;
    Link link;
    // The memory that its access scopes are limited to: None for all of it.
    ObjectId object{};
    capture::ImageRange range;
    VkDeviceSize offset = 0;
    VkDeviceSize size = 0;
};

// A touch, placed in the model.
struct Operation {
    Touch touch;
    Agent agent = Agent::Cpu;
    Tick tick = 0;
    std::size_t syncsBefore = 0;
    std::uint64_t pass = 0; // numbers the pass instances from 1
    // A layout transition lies inside dependencies: after the first scopes of `entries`, and before the
    // second scopes of `exits`.
    std::vector<Sync> entries;
    std::vector<Sync> exits;
};

struct Outcome {
    Gap gap = Gap::Execution;
    std::vector<Link> chain;
};

// One subresource or one byte, which stands for all that two operations share.
struct Spot {
    VkImageAspectFlags aspect = 0;
    std::uint32_t mip = 0;
    std::uint32_t layer = 0;
    VkDeviceSize offset = 0;
};

class SyncHistory {
public:
    void add(const Sync& sync);
    std::size_t size() const { return syncs_.size(); }

    // `second` is the newest operation. Nothing once a capture has used up its allowance of long searches.
    std::optional<Outcome> order(const Operation& first, const Operation& second, Spot spot);

private:
    std::optional<Outcome> findChain(const Operation& first, const Operation& second, Spot spot);

    std::vector<Sync> syncs_;
    std::map<ObjectId, std::vector<std::size_t>> byObject_;
    std::size_t longSearches_ = 0;
};

} // namespace vkstages::analysis
