#pragma once

#include "analysis/hazards/ordering.hpp"

namespace vkstages::analysis {

// Semaphores, fences and idling: each signal is remembered, and makes a Sync when it is waited for.
class Signals {
public:
    explicit Signals(SyncHistory& history) : history_(&history) {}

    // `at` says where the wait stands.
    void beginBatch(const capture::Batch& batch, Agent queue, Tick tick, Link at);
    void endBatch(const capture::Batch& batch, Agent queue, Tick tick);
    void endSubmit(ObjectId fence, Agent queue, Tick tick);

    // Any call of the host but a submit. `engine` is the agent of an acquire or a present.
    void hostCall(const capture::Command& command, const cmd::Any& decoded, Agent engine, Tick tick, Link at);

    // False after a wait for any of several fences or semaphores, which is not modelled.
    bool complete() const { return complete_; }

private:
    void signal(ObjectId object, std::uint64_t value, const SyncScope& scope);
    void wait(ObjectId object, std::uint64_t value, const SyncScope& scope, Link at, Link::Kind kind);

    SyncHistory* history_;
    std::map<ObjectId, std::map<std::uint64_t, SyncScope>> signals_; // by value; 0 for binary ones and fences

    bool complete_ = true;
};

inline Agent agentOf(ObjectId queue) {
    return static_cast<Agent>(queue);
}

} // namespace vkstages::analysis
