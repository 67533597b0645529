#pragma once

#include "import/model.hpp"

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>

namespace vkstages::importing {

// Both throw InputError, naming the file and the cause.
Pixels loadImage(const std::filesystem::path& file);
void writePng(const std::filesystem::path& file, const Pixels& pixels);

// Each pixel is the mean, in light, of those that it covers. Never larger than the original.
Pixels shrunk(const Pixels& pixels, std::uint32_t longerSide);

inline constexpr std::string_view imageEndings[]{".png", ".jpg", ".jpeg", ".tga", ".bmp"};
bool isImageName(const std::filesystem::path& file); // tells a dropped texture from a dropped model

// For an image file's bytes. These throw InputError too, with `name` for the file.
std::uint64_t countPixels(std::span<const std::byte> encoded, std::string_view name); // from the header
Pixels decodeImage(std::span<const std::byte> encoded, std::string_view name);

} // namespace vkstages::importing
