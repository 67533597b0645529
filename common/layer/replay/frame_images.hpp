#pragma once

#include "capture/capture.hpp"

namespace vkstages::layer {

// How a frame uses one image.
struct FrameImage {
    std::size_t firstCommand = 0;
    bool changed = false;        // in its contents or its layout
    bool discardedFirst = false; // so what it held before the frame does not matter
};

using FrameImages = std::map<capture::ObjectId, FrameImage>;

// Those that the frame's commands name, or reach through framebuffers and descriptor sets.
FrameImages imagesOfFrame(const capture::Capture& capture);

// Whether a replay sends this command. It sends only what reached the driver in the frame itself.
bool isReplayed(const capture::Command& command);
// Whether all that it does can be done again from what was recorded, and on twins.
bool canBeReplayed(const capture::Command& command);

} // namespace vkstages::layer
