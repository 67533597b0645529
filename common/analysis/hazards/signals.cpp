#include "analysis/hazards/signals.hpp"

namespace vkstages::analysis {

namespace {

constexpr Stages everyStage = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;

// Semaphores and fences cover all memory accesses of the work that they order.
SyncScope withAllAccess(SyncScope scope) {
    scope.named = scope.execution;
    scope.access = ~Accesses{};
    return scope;
}

SyncScope workUntil(Agent agent, Tick tick, Stages stages = everyStage) {
    return withAllAccess(firstScope(agent, 0, tick, stages, 0));
}

SyncScope workFrom(Agent agent, Tick tick, Stages stages = everyStage) {
    return withAllAccess(secondScope(agent, tick, forEver, stages, 0));
}

} // namespace

void Signals::signal(ObjectId object, std::uint64_t value, const SyncScope& scope) {
    if (object == ObjectId::None) return;

    signals_[object][value] = scope;
}

void Signals::wait(ObjectId object, std::uint64_t value, const SyncScope& scope, Link at, Link::Kind kind) {
    const std::map<std::uint64_t, SyncScope>& known = signals_[object];
    const auto found = known.lower_bound(value);
    if (found == known.end()) return;
    at.kind = kind;
    at.object = object;
    history_->add({found->second, scope, at});
}

void Signals::beginBatch(const capture::Batch& batch, Agent queue, Tick tick, Link at) {
    for (const capture::SyncUse& use : batch.waits)
        wait(use.object, use.value, workFrom(queue, tick, use.stages), at, Link::Kind::Semaphore);
}

void Signals::endBatch(const capture::Batch& batch, Agent queue, Tick tick) {
    for (const capture::SyncUse& use : batch.signals)
        signal(use.object, use.value, workUntil(queue, tick, use.stages));
}

void Signals::endSubmit(ObjectId fence, Agent queue, Tick tick) {
    signal(fence, 0, workUntil(queue, tick));
}

void Signals::hostCall(const capture::Command& command, const cmd::Any& decoded, Agent engine, Tick tick,
                       Link at) {
    const SyncScope afterwards = workFrom(Agent::Everyone, tick);
    if (const auto* present = std::get_if<cmd::Present>(&decoded))
        for (const ObjectId semaphore : present->waits)
            wait(semaphore, 0, workFrom(engine, tick), at, Link::Kind::Semaphore);
    if (const auto* acquire = std::get_if<cmd::Acquire>(&decoded))
        for (const ObjectId signalled : {acquire->semaphore, acquire->fence})
            signal(signalled, 0, workUntil(engine, forEver));
    if (command.result != VK_SUCCESS) return; // a wait that timed out

    std::visit(Cases{[&](const cmd::Wait& waits) {
                         // Which of several ended a wait for any, the call does not say.
                         if (waits.forAny && waits.awaited.size() > 1) complete_ = false;
                         for (const capture::SyncUse& use : waits.awaited)
                             wait(use.object, use.value, afterwards, at,
                                  waits.fences ? Link::Kind::Fence : Link::Kind::Semaphore);
                     },
                     [&](const cmd::ReadCounter& read) {
                         const std::map<std::uint64_t, SyncScope>& known = signals_[read.reached.object];
                         if (const auto next = known.upper_bound(read.reached.value); next != known.begin())
                             wait(read.reached.object, std::prev(next)->first, afterwards, at,
                                  Link::Kind::Semaphore);
                     },
                     [&](const cmd::Signal& host) {
                         signal(host.signalled.object, host.signalled.value, workUntil(Agent::Cpu, tick));
                     },
                     [&](const cmd::WaitIdle&) {
                         at.kind = Link::Kind::Idle;
                         at.object = command.queue;
                         history_->add({workUntil(command.queue != ObjectId::None ? agentOf(command.queue)
                                                                                  : Agent::EveryQueue,
                                                  tick),
                                        afterwards, at});
                     },
                     [](const auto&) {}},
               decoded);
}

} // namespace vkstages::analysis
