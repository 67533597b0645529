#include "host/window/inspection.hpp"

#include <algorithm>

namespace vkstages::host {

void Inspection::clear() {
    replaceCapture({});
    restart();
}

void Inspection::restart() {
    framesSinceRestart_ = 0;
    touch();
}

void Inspection::touch() {
    settled_ = false;
    ++changes_;
}

void Inspection::replaceCapture(capture::Capture capture) {
    frame_ = AnalysedFrame(std::move(capture));
}

void Inspection::afterFrame(const RunningStage& stage, const Frame& frame, bool paused) {
    // A swapchain may hand out its images in any order, so the same one may never come with slot 0.
    constexpr std::uint64_t patience = 12;
    // What goes wrong between frames shows only after this many.
    constexpr std::uint64_t history = 5;

    const Clock::time_point start = Clock::now();
    const bool first = framesSinceRestart_++ == 0;
    settled_ = false;
    if (!first && !paused && start < due_) return;
    const bool usual = frame.slot == 0 && (frame.imageIndex == image_ || framesPassedOver_ >= patience);
    ++framesPassedOver_;
    if (!first && !usual) return;

    capture::Capture capture = stage.capture();
    // Draws are measured now and then. In between, the last figures stand for a frame with the same calls.
    if (!first && std::ranges::equal(capture.frame.commands, frame_.capture->frame.commands, {},
                                     &capture::Command::call, &capture::Command::call))
        capture.statistics = frame_.capture->statistics;
    replaceCapture(std::move(capture));
    if (usual) image_ = frame.imageIndex;
    framesPassedOver_ = 0;
    settled_ = paused && framesSinceRestart_ > history;
    // However long the frame is, inspecting it takes no more than a twentieth of the time.
    due_ = start + std::max<Clock::duration>(std::chrono::milliseconds(100), 20 * (Clock::now() - start));
    if (!usual) due_ = start; // a first frame in the other slot makes way at once
}

} // namespace vkstages::host
