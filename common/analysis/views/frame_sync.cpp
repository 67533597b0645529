#include "analysis/views/frame_sync.hpp"

namespace vkstages::analysis {
namespace {

SyncCall syncCallOf(const cmd::Submit& submit) {
    SyncCall call{.kind = SyncCall::Kind::Submit};
    for (const capture::Batch& batch : submit.batches) {
        for (const capture::SyncUse& wait : batch.waits)
            call.waits.push_back(
                {wait.object, submit.synchronization2
                                  ? capture::Value::named("VkPipelineStageFlags2", wait.stages)
                                  : capture::Value::named("VkPipelineStageFlags", wait.stages)});
        call.subjects.insert(call.subjects.end(), batch.commandBuffers.begin(), batch.commandBuffers.end());
        for (const capture::SyncUse& signal : batch.signals)
            call.signals.push_back(signal.object);
    }
    call.signals.push_back(submit.fence);
    return call;
}

std::optional<SyncCall> syncCallOf(const capture::Command& command, const cmd::Any& decoded) {
    if (const auto* submit = std::get_if<cmd::Submit>(&decoded)) return syncCallOf(*submit);
    if (const auto* acquire = std::get_if<cmd::Acquire>(&decoded))
        return SyncCall{.kind = SyncCall::Kind::Acquire,
                        .subjects = {acquire->acquired.image},
                        .signals = {acquire->semaphore, acquire->fence}};
    if (const auto* present = std::get_if<cmd::Present>(&decoded)) {
        SyncCall call{.kind = SyncCall::Kind::Present};
        for (const ObjectId semaphore : present->waits)
            call.waits.push_back({semaphore});
        for (const cmd::SwapchainImage& presented : present->images)
            call.subjects.push_back(presented.image);
        return call;
    }
    const auto* wait = std::get_if<cmd::Wait>(&decoded);
    if (wait == nullptr || categoryOf(command) != capture::Category::Wait) return std::nullopt; // or a poll
    SyncCall call{.kind = SyncCall::Kind::Wait};
    for (const capture::SyncUse& use : wait->awaited)
        call.waits.push_back({use.object});
    return call;
}

} // namespace

std::vector<SyncCall> syncCallsOf(const capture::Capture& capture, const Analysis& analysis,
                                  int framesBefore) {
    std::vector<SyncCall> calls;
    std::map<ObjectId, std::size_t> lastSignal;
    for (const HostCall& host : analysis.hostCalls) {
        if (-host.frame > framesBefore) continue;
        const capture::Command& command =
            (host.frame == 0 ? capture.frame : *capture.earlier.end()[host.frame]).commands[host.command];
        std::optional<SyncCall> call = syncCallOf(command, host.decoded);
        if (!call) continue;
        call->frame = host.frame;
        call->command = host.command;
        call->simulated = command.simulated;
        std::erase(call->signals, ObjectId::None);
        for (SyncCall::Wait& wait : call->waits)
            if (const auto found = lastSignal.find(wait.object); found != lastSignal.end())
                wait.signaller = found->second;
        for (const ObjectId signalled : call->signals)
            lastSignal[signalled] = calls.size();
        calls.push_back(std::move(*call));
    }
    return calls;
}

std::string_view verbOf(SyncCall::Kind kind) {
    constexpr std::string_view verbs[] = {"wait", "acquire", "submit", "present"};
    return verbs[static_cast<std::size_t>(kind)];
}

} // namespace vkstages::analysis
