#pragma once

#include "stage/stage.hpp"

namespace vkstages {

// Makes the reader of the offscreen image wait for the pass that drew it, as the option "sync" says.
class Handover {
public:
    explicit Handover(const Context& context);

    void record(const Frame& frame, VkPipelineStageFlags srcStage, VkPipelineStageFlags dstStage,
                VkImageMemoryBarrier barrier) const;

private:
    bool useEvent_;
    std::array<Owned<VkEvent>, framesInFlight> events_;
};

} // namespace vkstages
