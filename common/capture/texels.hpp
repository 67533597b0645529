#pragma once

#include "capture/value.hpp"

#include <array>
#include <optional>
#include <vulkan/vulkan_core.h>

// What an image holds, and the numbers and colours that its bytes stand for.
namespace vkstages::capture {

// One two-dimensional part of an image.
struct ImagePart {
    ObjectId image{};
    std::uint32_t mip = 0;
    std::uint32_t layer = 0; // of a 3D image, the slice
    bool stencil = false;    // rather than the depth, where the format has both

    auto operator<=>(const ImagePart&) const = default;
};

// `info` is a VkImageCreateInfo.
VkExtent3D extentOfMip(const Value& info, std::uint32_t mip);
std::uint32_t layerCountOfMip(const Value& info, std::uint32_t mip); // or slices

// Top row first, with no gap between rows. The samples of a pixel follow one another.
struct Texels {
    // Of `bytes`. It is the image's own, except that depth and stencil come apart, and that samples are
    // widened to 32 bits unless they are 8-bit colours.
    VkFormat format = VK_FORMAT_UNDEFINED;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t samples = 1;
    Bytes bytes;
    bool premarked = false; // the image held unwrittenMark before the frame's commands ran
};

// A colour that no picture is likely to have, and that 8 bits hold exactly. Where it survives, nothing wrote.
inline constexpr VkClearColorValue unwrittenMark{{1, 0, 1, 94.0F / 255}};

struct ImageContents {
    Texels texels;
    std::string problem; // a sentence, where the part could not be read
};

enum class Numeric { Unorm, Snorm, Srgb, Uint, Sint, Ufloat, Sfloat };

struct Channel {
    char name = 0;            // 'R', 'G', 'B', 'A', 'D' or 'S'
    std::uint32_t offset = 0; // in bits, from the lowest of the texel's first byte
    std::uint32_t bits = 0;
    Numeric numeric = Numeric::Unorm;
};

struct TexelFormat {
    std::uint32_t size = 0;        // in bytes
    std::vector<Channel> channels; // in the order RGBA, whatever their order in memory
    bool sharedExponent = false;
};

// Nothing for a compressed or planar format, nor for depth and stencil together.
std::optional<TexelFormat> texelFormatOf(VkFormat format);

// What vkCmdCopyImageToBuffer writes for one aspect of an image of this format.
VkFormat formatOfAspect(VkFormat format, VkImageAspectFlags aspect);

// For each channel of the format, in its order.
struct Texel {
    std::array<std::uint64_t, 4> stored{}; // the bits
    std::array<double, 4> values{};        // what a shader reads: sRGB is decoded to linear
};

Texel texelAt(const Texels& texels, const TexelFormat& format, std::uint32_t x, std::uint32_t y,
              std::uint32_t sample = 0);

// Where each sample lies in its pixel, from (0, 0) at the top left to (1, 1), on a device with
// standardSampleLocations. Empty for a count that has no standard.
std::vector<std::array<float, 2>> standardSamplePositions(std::uint32_t samples);

} // namespace vkstages::capture
