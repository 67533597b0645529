#include "analysis/views/frame_sync.hpp"

namespace vkstages::analysis {
namespace {

SyncCall syncCallOf(const cmd::Submit& submit) {
    SyncCall call{.kind = SyncCall::Kind::Submit};
    for (const capture::Batch& batch : submit.batches) {
        for (const capture::SyncUse& wait : batch.waits)
            call.waits.push_back({.object = wait.object,
                                  .stages = submit.synchronization2
                                                ? capture::Value::named("VkPipelineStageFlags2", wait.stages)
                                                : capture::Value::named("VkPipelineStageFlags", wait.stages),
                                  .value = wait.value});
        call.subjects.insert(call.subjects.end(), batch.commandBuffers.begin(), batch.commandBuffers.end());
        call.signals.insert(call.signals.end(), batch.signals.begin(), batch.signals.end());
    }
    call.signals.push_back({submit.fence});
    return call;
}

std::optional<SyncCall> syncCallOf(const capture::Command& command, const cmd::Any& decoded) {
    if (const auto* submit = std::get_if<cmd::Submit>(&decoded)) return syncCallOf(*submit);
    if (const auto* acquire = std::get_if<cmd::Acquire>(&decoded))
        return SyncCall{.kind = SyncCall::Kind::Acquire,
                        .subjects = {acquire->acquired.image},
                        .signals = {{acquire->semaphore}, {acquire->fence}}};
    if (const auto* present = std::get_if<cmd::Present>(&decoded)) {
        SyncCall call{.kind = SyncCall::Kind::Present};
        for (const ObjectId semaphore : present->waits)
            call.waits.push_back({semaphore});
        for (const cmd::SwapchainImage& presented : present->images)
            call.subjects.push_back(presented.image);
        return call;
    }
    if (const auto* signal = std::get_if<cmd::Signal>(&decoded))
        return SyncCall{.kind = SyncCall::Kind::Signal, .signals = {signal->signalled}};
    const auto* wait = std::get_if<cmd::Wait>(&decoded);
    if (wait == nullptr || categoryOf(command) != capture::Category::Wait) return std::nullopt; // or a poll
    SyncCall call{.kind = SyncCall::Kind::Wait};
    for (const capture::SyncUse& use : wait->awaited)
        call.waits.push_back({.object = use.object, .value = use.value});
    return call;
}

} // namespace

std::vector<SyncCall> syncCallsOf(const capture::Capture& capture, const Analysis& analysis,
                                  int framesBefore) {
    std::vector<SyncCall> calls;
    // By value, which is 0 for all but a timeline semaphore: the call, where it is one of those shown.
    std::map<ObjectId, std::map<std::uint64_t, std::optional<std::size_t>>> signals;
    for (const HostCall& host : analysis.hostCalls) {

        const capture::Command& command =
            (host.frame == 0 ? capture.frame : *capture.earlier.end()[host.frame]).commands[host.command];
        std::optional<SyncCall> call = syncCallOf(command, host.decoded);
        if (!call) continue;
        call->frame = host.frame;
        call->command = host.command;
        call->simulated = command.simulated;
        std::erase_if(call->signals,
                      [](const capture::SyncUse& use) { return use.object == ObjectId::None; });
        // The first signal to reach the value ends the wait. With none below it in sight, an older one may
        // have.
        for (SyncCall::Wait& wait : call->waits) {
            const auto& known = signals[wait.object];
            if (const auto first = known.lower_bound(wait.value);
                first != known.end() && (first->first == wait.value || first != known.begin()))
                wait.signaller = first->second;
        }
        const bool shown = -host.frame <= framesBefore;
        for (const capture::SyncUse& use : call->signals)
            signals[use.object][use.value] = shown ? std::optional(calls.size()) : std::nullopt;
        if (shown) calls.push_back(std::move(*call));
    }
    return calls;
}

std::string_view verbOf(SyncCall::Kind kind) {
    constexpr std::string_view verbs[] = {"wait", "acquire", "submit", "present", "signal"};
    return verbs[static_cast<std::size_t>(kind)];
}

} // namespace vkstages::analysis
