#pragma once

#include "capture/capture.hpp"

namespace vkstages::capture {

// A wait for, or a signal of, a semaphore or a fence.
struct SyncUse {
    ObjectId object{};
    std::uint64_t value = 0; // of a timeline semaphore; 0 for all else
    VkPipelineStageFlags2 stages = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
};

// A VkSubmitInfo or a VkSubmitInfo2.
struct Batch {
    std::vector<SyncUse> waits;
    std::vector<ObjectId> commandBuffers;
    std::vector<SyncUse> signals;
};

std::vector<Batch> batchesOf(const Objects& objects, const Command& submit); // empty for any other command

// A timeline semaphore for which a submit waits before the call that signals that value has been made. Work
// then runs in another order than it is listed in. None where there is no such semaphore.
ObjectId signalledAfterItsWait(const Capture& capture);

} // namespace vkstages::capture
