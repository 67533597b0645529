#include "layer/edits/guard.hpp"

#include "layer/edits/editing.hpp"

#include <algorithm>
#include <cstdio>
#include <utility>

namespace vkstages::layer {
namespace {

// Null for a call that is neither a stage's nor the end of its frame.
Run* findRunFor(Call& call) {
    Editing* editing = call.device.editing.get();
    if (editing == nullptr) return nullptr;
    Scope scope = call.device.activity.scope;
    const bool endsFrame = call.id() == CallId::vkEndCommandBuffer || call.id() == CallId::vkQueueSubmit ||
                           call.id() == CallId::vkQueuePresentKHR;
    if (scope == Scope::FrameLoop && endsFrame && editing->frame) scope = editing->frame->stage;
    const auto run = editing->runs.find(scope);
    if (run == editing->runs.end()) return nullptr;
    call.stage = scope;
    return &run->second;
}

ObjectId newestObject(const Device& device) {
    return device.objects.all().empty() ? ObjectId::None : device.objects.all().rbegin()->first;
}

void markObjectsMade(const Call& call, Run& run, ObjectId newestBefore, bool phantoms) {
    ObjectTable& objects = call.device.objects;
    std::uint32_t item = 0;
    for (auto made = objects.all().upper_bound(newestBefore); made != objects.all().end(); ++made) {
        Object& object = *objects.find(made->first);
        if (!object.origin.call.empty()) continue; // another thread's
        object.origin = call.origin;
        object.origin.item = item++;
        object.stopped = call.stopped;
        if (call.stopped != Stop::None) run.unusable.insert(object.id);
        if (phantoms) run.phantoms.insert(object.id);
    }
}

// Validation never sees this submit, so without a line here `render` would give black and no reason.
void stopForWrongLayout(Call& submit, Run& run) {
    const std::optional<std::string> fault = wrongLayoutIn(submit);
    if (!fault) return;
    submit.stopped = Stop::Invalid;
    if (!std::exchange(run.toldOfLayout, true))
        std::fputs(("vkstages: a submit was stopped before the driver. " + *fault + ".\n").c_str(), stderr);
}

} // namespace

VkResult Call::down() {
    if (stage == Scope::Host) return invoke(device.next, arguments);
    const VkResult result =
        stopped == Stop::None ? invoke(device.next, arguments) : VK_ERROR_VALIDATION_FAILED_EXT;

    const std::lock_guard lock(device.mutex);
    // Where an edit has made the pool too small, the stage is not to blame, and must go on.
    if (result == VK_ERROR_OUT_OF_POOL_MEMORY && !device.editing->runs[stage].edits.empty())
        stopped = Stop::Invalid;
    // Validation finds a few faults only after the driver has had the call.
    if (result >= VK_SUCCESS && name() == "vkQueueSubmit") stopped = Stop::None;
    if (stopped == Stop::None || (result >= VK_SUCCESS && !name().starts_with("vkGet"))) return result;
    return standInFor(*this, *device.editing);
}

VkResult guard(Call& call, Handler handler) {
    Device& device = call.device;
    std::unique_lock lock(device.mutex);
    Run* run = findRunFor(call);
    if (run == nullptr) {
        lock.unlock();
        return handler(call);
    }
    Editing& editing = *device.editing;
    const bool ofFrameLoop = device.activity.scope == Scope::FrameLoop;
    const bool submit = call.id() == CallId::vkQueueSubmit;
    const bool present = call.id() == CallId::vkQueuePresentKHR;
    const args::vkQueueSubmit unedited = submit ? call.as<args::vkQueueSubmit>() : args::vkQueueSubmit{};

    call.origin = {.call = call.name(), .moment = run->moment, .nth = run->counts[call.name()]++};
    const Applied applied = ofFrameLoop && editing.frame->rescued ? Applied{} : applyEdits(call, *run);
    if (applied.dropped) {
        noteDropped(call, *run);
        return VK_SUCCESS;
    }
    if (needsWhatWasStopped(call, *run)) call.stopped = Stop::Dependent;
    if (submit && call.stopped == Stop::None) stopForWrongLayout(call, *run);
    call.refusable = !present;
    const bool editsSubmits = std::ranges::count(run->edits, "vkQueueSubmit", &Edit::call) != 0;
    const ObjectId newestBefore = newestObject(device);
    const std::uint64_t phantomsBefore = editing.phantomsMade;
    lock.unlock();

    VkResult result = handler(call);
    // The capture does not show this wait. It makes harmless a semaphore that is used again too early.
    // Not just before the submit: older validation crashes on a wait between an acquire and its submit.
    if (present && editsSubmits) static_cast<void>(device.next.vkDeviceWaitIdle(device.handle));
    if (submit && call.stopped != Stop::None) {
        call.as<args::vkQueueSubmit>() = unedited;
        call.refusable = !ofFrameLoop;
        result = rescueSubmit(call);
    } else if (ofFrameLoop && call.stopped != Stop::None) {
        // The frame's command buffer could not be ended, and as it is, it could not be begun again.
        result = device.next.vkResetCommandBuffer(call.as<VkCommandBuffer>(), 0);
    }

    lock.lock();
    markObjectsMade(call, *run, newestBefore, editing.phantomsMade != phantomsBefore);
    noteOutcome(call, *run);
    if (ofFrameLoop && present) editing.frame.reset();
    return result;
}

} // namespace vkstages::layer
