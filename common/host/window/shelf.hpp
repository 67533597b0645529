#pragma once

#include "host/plugins/running_stage.hpp"

namespace vkstages::host {

// Stages that were left, and are kept so that coming back need not upload the model and blit its mip levels
// again. On a software rasteriser, that is nearly all the time of a switch. The device must be idle.
class Shelf {
public:
    // Where the stage is worth keeping, resizes it to one pixel, which frees its attachments, and says so.
    static bool pack(RunningStage& stage, const Swapchain& swapchain);
    void put(std::unique_ptr<RunningStage> packed) { stages_.push_back(std::move(packed)); }

    // The run of this recipe's stage, where it was made from just the same; it still has to be resized. One
    // that was not is stopped, and so is any that shows another model.
    std::unique_ptr<RunningStage> take(const StageRecipe& recipe);

private:
    std::vector<std::unique_ptr<RunningStage>> stages_;
};

} // namespace vkstages::host
