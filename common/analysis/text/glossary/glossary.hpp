#pragma once

#include <string_view>

namespace vkstages::analysis {

// One plain sentence on a constant ("VK_IMAGE_LAYOUT_GENERAL"), a call ("vkCmdDraw"), a handle type
// ("VkFence") or a member ("loadOp"). Empty where there is none.
std::string_view explain(std::string_view name);

} // namespace vkstages::analysis
