#pragma once

#include "capture/render_pass.hpp"

namespace vkstages::analysis {

// vkCmdBeginRendering as the render pass that it amounts to: one subpass, and no layout ever changes.
capture::PassInstance renderingBegunBy(const capture::Objects& objects, const capture::Command& begin);

VkRect2D rectOf(const capture::Value& rect);

} // namespace vkstages::analysis
