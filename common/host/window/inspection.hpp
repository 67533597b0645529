#pragma once

#include "host/plugins/running_stage.hpp"
#include "host/window/analysed_frame.hpp"

#include <chrono>

namespace vkstages::host {

// The frame that the panels show. Successive frames use other slots and backbuffers, and names that changed
// sixty times a second could not be read, so it takes only frames that use the same ones, a few times a
// second.
class Inspection {
public:
    void clear();
    void restart(); // the stage or its size is new: take the very next frame
    void touch();   // the next frames will differ, even in a pause
    std::uint64_t changes() const { return changes_; } // how often either was called

    bool restarted() const { return framesSinceRestart_ == 0; } // and no frame was drawn since

    void afterFrame(const RunningStage& stage, const Frame& frame, bool paused);
    void replaceCapture(capture::Capture capture); // with more known of the same frame

    // In a pause: the last frame drawn is the one shown, and no more need be drawn.
    bool settled() const { return settled_; }

    const AnalysedFrame& frame() const { return frame_; }

private:
    using Clock = std::chrono::steady_clock;

    AnalysedFrame frame_;
    std::uint32_t image_ = 0;
    std::uint64_t framesSinceRestart_ = 0;
    std::uint64_t framesPassedOver_ = 0;
    std::uint64_t changes_ = 0;
    Clock::time_point due_;
    bool settled_ = false;
};

} // namespace vkstages::host
