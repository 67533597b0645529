#include "analysis/views/frame_sync.hpp"

#include "analysis/trace/bound_state.hpp"
#include "capture/images.hpp"

namespace vkstages::analysis {
namespace {

void addBatch(const capture::Value& batch, SyncCall& call) {
    const auto addTo = [](std::vector<ObjectId>& ids) { return [&ids](ObjectId id) { ids.push_back(id); }; };
    std::size_t index = 0;
    for (const capture::Value& semaphore : batch["pWaitSemaphores"].items())
        call.waits.push_back({semaphore.id(), batch["pWaitDstStageMask"][index++]});
    for (const capture::Value& wait : batch["pWaitSemaphoreInfos"].items())
        call.waits.push_back({wait["semaphore"].id(), wait["stageMask"]});
    for (const char* member : {"pCommandBuffers", "pCommandBufferInfos"})
        capture::forEachObject(batch[member], addTo(call.subjects));
    for (const char* member : {"pSignalSemaphores", "pSignalSemaphoreInfos"})
        capture::forEachObject(batch[member], addTo(call.signals));
}

std::optional<SyncCall> syncCallOf(const capture::Objects& objects, const capture::Command& command) {
    const capture::Value& args = command.args;
    SyncCall call{.simulated = command.simulated};
    const auto signal = [&](ObjectId id) { call.signals.push_back(id); };
    if (command.call == "vkWaitForFences" || command.call == "vkWaitSemaphores") {
        call.verb = "wait";
        capture::forEachObject(args, [&](ObjectId id) { call.waits.push_back({id}); });
    } else if (isAcquire(command)) {
        const capture::Value& info = args["pAcquireInfo"].isNull() ? args : args["pAcquireInfo"];
        call.verb = "acquire";
        call.subjects = {capture::swapchainImage(objects, info["swapchain"].id(), args["pImageIndex"].u32())};
        capture::forEachObject(info["semaphore"], signal);
        capture::forEachObject(info["fence"], signal);
    } else if (isSubmit(command)) {
        call.verb = "submit";
        for (const capture::Value& batch : args["pSubmits"].items())
            addBatch(batch, call);
        capture::forEachObject(args["fence"], signal);
    } else if (isPresent(command)) {
        const capture::Value& info = args["pPresentInfo"];
        call.verb = "present";
        addBatch(info, call);
        for (const capture::Value& swapchain : info["pSwapchains"].items())
            call.subjects.push_back(capture::swapchainImage(
                objects, swapchain.id(), info["pImageIndices"][call.subjects.size()].u32()));
    } else {
        return std::nullopt;
    }
    return call;
}

} // namespace

std::vector<SyncCall> syncCallsOf(const capture::Capture& capture, std::size_t framesBefore) {
    std::vector<SyncCall> calls;
    std::map<ObjectId, std::size_t> lastSignal;
    for (std::size_t back = std::min(framesBefore, capture.earlier.size()) + 1; back-- > 0;) {
        const capture::Frame& frame =
            back == 0 ? capture.frame : *capture.earlier[capture.earlier.size() - back];
        for (std::size_t index = 0; index < frame.commands.size(); ++index) {
            std::optional<SyncCall> call = syncCallOf(capture.objects, frame.commands[index]);
            if (!call) continue;
            call->frame = -static_cast<int>(back);
            call->command = index;
            for (SyncCall::Wait& wait : call->waits)
                if (const auto found = lastSignal.find(wait.object); found != lastSignal.end())
                    wait.signaller = found->second;
            for (const ObjectId signalled : call->signals)
                lastSignal[signalled] = calls.size();
            calls.push_back(std::move(*call));
        }
    }
    return calls;
}

} // namespace vkstages::analysis
