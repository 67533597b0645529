#pragma once

#include "capture/texels.hpp"

// Texels as colours for a screen.
namespace vkstages::analysis {

using capture::TexelFormat;
using capture::Texels;

struct ValueRange {
    double low = 0;  // is shown as black
    double high = 1; // and this as white

    bool operator==(const ValueRange&) const = default;
};

// Normalised numbers are shown as they are stored. Floating-point colours are taken to be linear.
struct Look {
    std::optional<std::size_t> channel;  // that one alone, in grey
    std::optional<std::uint32_t> sample; // otherwise their mean, as a resolve takes it
    ValueRange range;

    bool operator==(const Look&) const = default;
};

// Every `stride`th texel of a rectangle. Its width and height count those that are taken.
struct TexelGrid {
    std::uint32_t x = 0;
    std::uint32_t y = 0;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t stride = 1;

    bool operator==(const TexelGrid&) const = default;
};

inline TexelGrid wholeGrid(const Texels& texels, std::uint32_t stride = 1) {
    return {0, 0, (texels.width + stride - 1) / stride, (texels.height + stride - 1) / stride, stride};
}

using Rgba = std::array<std::uint8_t, 4>; // sRGB, and opaque

std::array<double, 4> meanOfSamples(const Texels& texels, const TexelFormat& format, std::uint32_t x,
                                    std::uint32_t y);

Rgba colourOf(const TexelFormat& format, const std::array<double, 4>& values, const Look& look);

// The stripes that stand for undefined contents.
Rgba undefinedColourAt(std::uint32_t x, std::uint32_t y);

// In an image that was written in part: whether that pixel is still undefined, or an area large enough to
// see.
bool isUnwritten(const Texels& texels, const TexelFormat& format, std::uint32_t x, std::uint32_t y);
bool hasUnwritten(const Texels& texels);

// Four bytes for each point of the grid, which lies inside the texels. Unwritten pixels are striped.
std::vector<std::uint8_t> coloursOf(const Texels& texels, const TexelGrid& grid, const Look& look = {});

// A pixel near (x, y) whose samples differ clearly. Nothing where none differ.
std::optional<std::array<std::uint32_t, 2>> nearestEdge(const Texels& texels, std::uint32_t x,
                                                        std::uint32_t y);

// A range in which the contents can be told apart. For depth it leaves out 0 and 1, which clears write;
// for integers and signed numbers it is what they span; otherwise it is 0 to 1.
ValueRange usefulRange(const Texels& texels);

} // namespace vkstages::analysis
