#include "analysis/hazards/signals.hpp"

#include "analysis/trace/bound_state.hpp"

namespace vkstages::analysis {
using capture::Value;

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
    // A value that comes with a binary semaphore is ignored.
    const auto found = known.contains(0) ? known.begin() : known.lower_bound(value);
    if (found == known.end()) return;
    at.kind = kind;
    at.object = object;
    history_->add({found->second, scope, at});
}

void Signals::beginBatch(const Value& batch, Agent queue, Tick tick, Link at) {
    const Value& values = batch.chained("VkTimelineSemaphoreSubmitInfo")["pWaitSemaphoreValues"];
    for (std::size_t index = 0; index < batch["pWaitSemaphores"].items().size(); ++index)
        wait(batch["pWaitSemaphores"][index].id(), values[index].u64(),
             workFrom(queue, tick, batch["pWaitDstStageMask"][index].u64()), at, Link::Kind::Semaphore);
    for (const Value& info : batch["pWaitSemaphoreInfos"].items())
        wait(info["semaphore"].id(), info["value"].u64(), workFrom(queue, tick, info["stageMask"].u64()), at,
             Link::Kind::Semaphore);
}

void Signals::endBatch(const Value& batch, Agent queue, Tick tick) {
    const Value& values = batch.chained("VkTimelineSemaphoreSubmitInfo")["pSignalSemaphoreValues"];
    for (std::size_t index = 0; index < batch["pSignalSemaphores"].items().size(); ++index)
        signal(batch["pSignalSemaphores"][index].id(), values[index].u64(), workUntil(queue, tick));
    for (const Value& info : batch["pSignalSemaphoreInfos"].items())
        signal(info["semaphore"].id(), info["value"].u64(), workUntil(queue, tick, info["stageMask"].u64()));
}

void Signals::endSubmit(const capture::Command& submit, Tick tick) {
    signal(submit.args["fence"].id(), 0, workUntil(agentOf(submit.queue), tick));
}

void Signals::hostCall(const capture::Command& command, Agent engine, Tick tick, Link at) {
    const std::string_view call = command.call;
    const Value& args = command.args;
    const SyncScope afterwards = workFrom(Agent::Everyone, tick);
    if (isPresent(command)) {
        for (const Value& semaphore : args["pPresentInfo"]["pWaitSemaphores"].items())
            wait(semaphore.id(), 0, workFrom(engine, tick), at, Link::Kind::Semaphore);
    } else if (isAcquire(command)) {
        for (const char* member : {"semaphore", "fence"})
            signal((args["pAcquireInfo"].isNull() ? args : args["pAcquireInfo"])[member].id(), 0,
                   workUntil(engine, forEver));
    } else if (command.result != VK_SUCCESS) {
        return; // a wait that timed out
    } else if (call == "vkWaitForFences" || call == "vkGetFenceStatus") {
        // Which fence ended a wait for any of several, the call does not say.
        if (args["pFences"].items().size() > 1 && !args["waitAll"].as<bool>()) complete_ = false;
        capture::forEachObject(args,
                               [&](ObjectId fence) { wait(fence, 0, afterwards, at, Link::Kind::Fence); });
    } else if (call == "vkWaitSemaphores") {
        const Value& info = args["pWaitInfo"];
        if (info["pSemaphores"].items().size() > 1 && (info["flags"].u32() & VK_SEMAPHORE_WAIT_ANY_BIT) != 0)
            complete_ = false;
        for (std::size_t index = 0; index < info["pSemaphores"].items().size(); ++index)
            wait(info["pSemaphores"][index].id(), info["pValues"][index].u64(), afterwards, at,
                 Link::Kind::Semaphore);
    } else if (call == "vkGetSemaphoreCounterValue") {
        const std::map<std::uint64_t, SyncScope>& known = signals_[args["semaphore"].id()];
        if (const auto next = known.upper_bound(args["pValue"].u64()); next != known.begin())
            wait(args["semaphore"].id(), std::prev(next)->first, afterwards, at, Link::Kind::Semaphore);
    } else if (call == "vkSignalSemaphore") {
        signal(args["pSignalInfo"]["semaphore"].id(), args["pSignalInfo"]["value"].u64(),
               workUntil(Agent::Cpu, tick));
    } else if (call == "vkQueueWaitIdle" || call == "vkDeviceWaitIdle") {
        at.kind = Link::Kind::Idle;
        at.object = command.queue;
        history_->add(
            {workUntil(call == "vkQueueWaitIdle" ? agentOf(command.queue) : Agent::EveryQueue, tick),
             afterwards, at});
    }
}

} // namespace vkstages::analysis
