#pragma once

#include "capture/capture.hpp"
#include "shader/reflect.hpp"

namespace vkstages::analysis {

using Shaders = std::vector<std::shared_ptr<const shader::Reflection>>;

// Those of a pipeline's shaders whose code is in the capture and can be read. Each is reflected once for as
// long as its code lives.
Shaders shadersOf(const capture::Capture& capture, capture::ObjectId pipeline);

const shader::Reflection* findShader(const Shaders& shaders, VkShaderStageFlagBits stage);

} // namespace vkstages::analysis
