#include "capture/signal_order.hpp"

namespace vkstages::capture {
namespace {

class TimelineWalk {
public:
    explicit TimelineWalk(const Capture& capture) : capture_(capture) {}

    void run(const Frame& frame) {
        for (const Command& command : frame.commands) {
            if (command.isRecorded()) continue;
            if (const Value& info = command.args["pSignalInfo"]; !info.isNull())
                signal(info["semaphore"].id(), info["value"].u64());
            for (const Value& batch : command.args["pSubmits"].items()) {
                forEachUse(batch, "pWait", &TimelineWalk::wait);
                forEachUse(batch, "pSignal", &TimelineWalk::signal);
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
    void forEachUse(const Value& batch, const std::string& side,
                    void (TimelineWalk::*use)(ObjectId, std::uint64_t)) {
        const Value& values = batch.chained("VkTimelineSemaphoreSubmitInfo")[side + "SemaphoreValues"];
        std::size_t index = 0;
        for (const Value& semaphore : batch[side + "Semaphores"].items())
            (this->*use)(semaphore.id(), values[index++].u64());
        for (const Value& info : batch[side + "SemaphoreInfos"].items())
            (this->*use)(info["semaphore"].id(), info["value"].u64());
    }

    void wait(ObjectId semaphore, std::uint64_t value) {
        const Value& type = capture_.info(semaphore).chained("VkSemaphoreTypeCreateInfo");
        if (type["semaphoreType"].u32() != VK_SEMAPHORE_TYPE_TIMELINE || value <= type["initialValue"].u64())
            return;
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

ObjectId signalledAfterItsWait(const Capture& capture) {
    TimelineWalk walk(capture);
    walk.run(capture.setup);
    if (capture.frame.number != capture.earlier.size()) walk.skipUnseenFrames();
    for (const auto& frame : capture.earlier)
        walk.run(*frame);
    walk.run(capture.frame);
    return walk.late();
}

} // namespace vkstages::capture
