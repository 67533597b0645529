#pragma once

#include "capture/capture.hpp"
#include "shader/reflect.hpp"

namespace vkstages::analysis {

using Shaders = std::vector<std::shared_ptr<const shader::Reflection>>;

// Null where the code cannot be read. Each is reflected once for as long as its code lives.
std::shared_ptr<const shader::Reflection>
reflectionOf(const std::shared_ptr<const std::vector<std::uint32_t>>& code, std::string_view entryPoint);

const shader::Reflection* findShader(const Shaders& shaders, VkShaderStageFlagBits stage);

} // namespace vkstages::analysis
