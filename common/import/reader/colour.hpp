#pragma once

#include "base/srgb.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <glm/vec3.hpp>

namespace vkstages::importing {

inline std::uint8_t byteOf(float value) {
    return value > 0 ? static_cast<std::uint8_t>(std::lround(std::min(value, 1.0F) * 255)) : 0;
}

// In the programs that write OBJ and FBX, a texture takes the colour's place, and the colour is left at
// that program's default grey, or at black. Only a tint was chosen by somebody.
inline glm::vec3 tintUnderTexture(const glm::vec3& colour) {
    const auto [least, most] = std::minmax({colour.x, colour.y, colour.z});
    return most - least < 0.01F ? glm::vec3(1) : colour;
}

} // namespace vkstages::importing
