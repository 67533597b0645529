#include "capture/submits.hpp"

#include "capture/typed.hpp"
#include <algorithm>

namespace vkstages::capture {
namespace {

// False for a binary semaphore.
Typed<VkSemaphoreTypeCreateInfo> timelineOf(const Objects& objects, ObjectId semaphore) {
    const auto type = infoAs<VkSemaphoreCreateInfo>(objects, semaphore).chained<VkSemaphoreTypeCreateInfo>();
    return type.semaphoreType() == VK_SEMAPHORE_TYPE_TIMELINE ? type : Typed<VkSemaphoreTypeCreateInfo>();
}

class TimelineWalk {
public:
    explicit TimelineWalk(const Capture& capture) : capture_(capture) {}

    void run(const Frame& frame) {
        for (const Command& command : frame.commands) {
            if (command.isRecorded()) continue;
            if (const auto info = Typed<args::vkSignalSemaphore>(command.args).pSignalInfo())
                signal(info.semaphore(), info.value());
            for (const Batch& batch : batchesOf(capture_.objects, command)) {
                for (const SyncUse& use : batch.waits)
                    wait(use.object, use.value);
                for (const SyncUse& use : batch.signals)
                    signal(use.object, use.value);
            }
        }
    }

    void skipUnseenFrames() {
        signalled_.clear();
        unexplained_.clear();
        fromTheStart_ = false;
    }

    ObjectId late() const { return late_; }

private:
    void wait(ObjectId semaphore, std::uint64_t value) {
        if (value <= timelineOf(capture_.objects, semaphore).initialValue()) return;
        const auto known = signalled_.find(semaphore);
        if (known != signalled_.end() ? known->second < value : fromTheStart_) late_ = semaphore;
        if (known == signalled_.end()) unexplained_[semaphore] = value;
    }

    // A wait that nothing explained may be for a frame that was not kept, unless its value comes only now.
    void signal(ObjectId semaphore, std::uint64_t value) {
        if (const auto waited = unexplained_.find(semaphore);
            waited != unexplained_.end() && value <= waited->second)
            late_ = semaphore;
        signalled_[semaphore] = std::max(signalled_[semaphore], value);
    }

    const Capture& capture_;
    std::map<ObjectId, std::uint64_t> signalled_;
    std::map<ObjectId, std::uint64_t> unexplained_;
    bool fromTheStart_ = true;
    ObjectId late_{};
};

} // namespace

std::vector<Batch> batchesOf(const Objects& objects, const Command& submit) {
    // Vulkan ignores a value that comes with a binary semaphore.
    const auto useOf = [&](ObjectId semaphore, std::uint64_t value, VkPipelineStageFlags2 stages) {
        return SyncUse{semaphore, timelineOf(objects, semaphore) ? value : 0, stages};
    };
    std::vector<Batch> batches;
    for (const auto info : Typed<args::vkQueueSubmit>(submit.args).pSubmits()) {
        Batch& batch = batches.emplace_back(Batch{.commandBuffers = info.pCommandBuffers().copied()});
        const auto values = info.chained<VkTimelineSemaphoreSubmitInfo>();
        for (std::size_t index = 0; index < info.pWaitSemaphores().size(); ++index)
            batch.waits.push_back(useOf(info.pWaitSemaphores()[index], values.pWaitSemaphoreValues()[index],
                                        info.pWaitDstStageMask()[index]));
        for (std::size_t index = 0; index < info.pSignalSemaphores().size(); ++index)
            batch.signals.push_back(useOf(info.pSignalSemaphores()[index],
                                          values.pSignalSemaphoreValues()[index],
                                          VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT));
    }
    for (const auto info : Typed<args::vkQueueSubmit2>(submit.args).pSubmits()) {
        Batch& batch = batches.emplace_back();
        for (const auto wait : info.pWaitSemaphoreInfos())
            batch.waits.push_back(useOf(wait.semaphore(), wait.value(), wait.stageMask()));
        for (const auto buffer : info.pCommandBufferInfos())
            batch.commandBuffers.push_back(buffer.commandBuffer());
        for (const auto signal : info.pSignalSemaphoreInfos())
            batch.signals.push_back(useOf(signal.semaphore(), signal.value(), signal.stageMask()));
    }
    return batches;
}

ObjectId signalledAfterItsWait(const Capture& capture) {
    const auto isTimeline = [&](const auto& entry) {
        return static_cast<bool>(timelineOf(capture.objects, entry.first));
    };
    if (std::ranges::none_of(capture.objects, isTimeline)) return ObjectId::None;
    TimelineWalk walk(capture);
    walk.run(capture.setup);
    if (capture.frame.number != capture.earlier.size()) walk.skipUnseenFrames();
    for (const auto& frame : capture.earlier)
        walk.run(*frame);
    walk.run(capture.frame);
    return walk.late();
}

} // namespace vkstages::capture
