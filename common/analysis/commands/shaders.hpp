#pragma once

#include "capture/capture.hpp"
#include "shader/reflect.hpp"

namespace vkstages::analysis {

using Code = std::vector<std::uint32_t>;
using Shaders = std::vector<std::shared_ptr<const shader::Reflection>>;

struct Reflected {
    std::shared_ptr<const shader::Reflection> reflection;
    std::string problem; // why that is null
};

// Each is reflected once for as long as its code lives.
Reflected reflectionOf(const std::shared_ptr<const Code>& code, std::string_view entryPoint,
                       VkShaderStageFlagBits stage);

const shader::Reflection* findShader(const Shaders& shaders, VkShaderStageFlagBits stage);

} // namespace vkstages::analysis
