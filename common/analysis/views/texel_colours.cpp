#include "analysis/views/texel_colours.hpp"

#include "base/srgb.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace vkstages::analysis {
using capture::Channel;
using capture::Numeric;
using capture::Texel;
using capture::texelFormatOf;
using capture::unwrittenMark;

namespace {

std::uint8_t shadeOf(const Channel& channel, double value, const ValueRange& range) {
    const double scaled = (value - range.low) / (range.high - range.low);
    const double level = scaled > 0 ? std::min(scaled, 1.0) : 0; // NaN too is black
    const bool light = channel.name != 'A' && channel.name != 'D' &&
                       (channel.numeric == Numeric::Srgb || channel.numeric == Numeric::Sfloat ||
                        channel.numeric == Numeric::Ufloat);
    return static_cast<std::uint8_t>(std::lround(255 * (light ? srgbOfLinear(level) : level)));
}

bool isScreenFormat(const TexelFormat& format) {
    return format.size == 4 && format.channels.size() == 4 && format.channels[1].offset == 8 &&
           (format.channels[0].numeric == Numeric::Unorm || format.channels[0].numeric == Numeric::Srgb);
}

constexpr std::uint32_t unwrittenWord = 0x5EFF00FF; // unwrittenMark, as RGBA and as BGRA

// Each step of a frame comes this way, so whole words are moved.
void copyScreenColours(const Texels& texels, const TexelGrid& grid, bool blueFirst, std::uint8_t* out) {
    static_assert(std::endian::native == std::endian::little);
    for (std::uint32_t row = 0; row < grid.height; ++row) {
        const std::byte* in =
            texels.bytes.data() + 4 * (std::size_t{grid.y + row * grid.stride} * texels.width + grid.x);
        for (std::uint32_t column = 0; column < grid.width; ++column, out += 4) {
            std::uint32_t word = 0;
            std::memcpy(&word, in + 4 * column * grid.stride, 4);
            if (word == unwrittenWord && texels.premarked)
                word = std::bit_cast<std::uint32_t>(undefinedColourAt(column, row));
            else if (blueFirst)
                word = (word & 0xFF00) | (word >> 16 & 0xFF) | (word & 0xFF) << 16;
            word |= 0xFF000000;
            std::memcpy(out, &word, 4);
        }
    }
}

} // namespace

std::array<double, 4> meanOfSamples(const Texels& texels, const TexelFormat& format, std::uint32_t x,
                                    std::uint32_t y) {
    std::array<double, 4> mean{};
    for (std::uint32_t sample = 0; sample < texels.samples; ++sample) {
        const Texel texel = texelAt(texels, format, x, y, sample);
        for (std::size_t channel = 0; channel < mean.size(); ++channel)
            mean[channel] += texel.values[channel] / texels.samples;
    }
    return mean;
}

Rgba colourOf(const TexelFormat& format, const std::array<double, 4>& values, const Look& look) {
    if (look.channel || format.channels.size() == 1) {
        const std::size_t index = std::min(look.channel.value_or(0), format.channels.size() - 1);
        const std::uint8_t grey = shadeOf(format.channels[index], values[index], look.range);
        return {grey, grey, grey, 255};
    }
    Rgba colour{0, 0, 0, 255};
    for (std::size_t index = 0; index < std::min<std::size_t>(format.channels.size(), 3); ++index)
        colour[index] = shadeOf(format.channels[index], values[index], look.range);
    return colour;
}

Rgba undefinedColourAt(std::uint32_t x, std::uint32_t y) {
    return (x + y) / 12 % 2 == 0 ? Rgba{58, 44, 70, 255} : Rgba{112, 70, 124, 255};
}

bool isUnwritten(const Texels& texels, const TexelFormat& format, std::uint32_t x, std::uint32_t y) {
    if (!texels.premarked) return false;
    const auto [red, green, blue, alpha] = texelAt(texels, format, x, y).values;
    return red == 1 && green == 0 && blue == 1 && std::abs(alpha - unwrittenMark.float32[3]) < 0.002;
}

bool hasUnwritten(const Texels& texels) {
    const std::optional<TexelFormat> format = texelFormatOf(texels.format);
    if (!format || !texels.premarked) return false;
    const std::uint32_t stride = std::max(texels.width, texels.height) / 64 + 1;
    for (std::uint32_t y = 0; y < texels.height; y += stride)
        for (std::uint32_t x = 0; x < texels.width; x += stride)
            if (isUnwritten(texels, *format, x, y)) return true;
    return false;
}

std::vector<std::uint8_t> coloursOf(const Texels& texels, const TexelGrid& grid, const Look& look) {
    std::vector<std::uint8_t> colours(std::size_t{4} * grid.width * grid.height);
    const std::optional<TexelFormat> format = texelFormatOf(texels.format);
    if (!format) return colours;
    if (isScreenFormat(*format) && texels.samples == 1 && look == Look{}) {
        copyScreenColours(texels, grid, format->channels[0].offset != 0, colours.data());
        return colours;
    }

    // Neighbours are often alike, and a comparison is cheaper than decoding.
    const std::size_t pixelSize = std::size_t{format->size} * texels.samples;
    const std::byte* before = nullptr;
    Rgba colour{};
    bool unwritten = false;
    std::uint8_t* out = colours.data();
    for (std::uint32_t row = 0, y = grid.y; row < grid.height; ++row, y += grid.stride)
        for (std::uint32_t column = 0, x = grid.x; column < grid.width; ++column, x += grid.stride) {
            const std::byte* pixel = texels.bytes.data() + (std::size_t{y} * texels.width + x) * pixelSize;
            if (before == nullptr || std::memcmp(before, pixel, pixelSize) != 0) {
                unwritten = isUnwritten(texels, *format, x, y);
                colour = colourOf(
                    *format,
                    look.sample
                        ? texelAt(texels, *format, x, y, std::min(*look.sample, texels.samples - 1)).values
                        : meanOfSamples(texels, *format, x, y),
                    look);
            }
            if (unwritten) colour = undefinedColourAt(column, row);
            before = pixel;
            std::memcpy(out, colour.data(), colour.size());
            out += colour.size();
        }
    return colours;
}

std::optional<std::array<std::uint32_t, 2>> nearestEdge(const Texels& texels, std::uint32_t x,
                                                        std::uint32_t y) {
    const std::optional<TexelFormat> format = texelFormatOf(texels.format);
    if (!format) return std::nullopt;
    const std::size_t rest = std::size_t{format->size} * (texels.samples - 1);
    std::optional<std::array<std::uint32_t, 2>> edge;
    double best = 0;
    for (std::uint32_t row = 0; row < texels.height; ++row)
        for (std::uint32_t column = 0; column < texels.width; ++column) {
            const std::byte* pixel =
                texels.bytes.data() + (std::size_t{row} * texels.width + column) * (rest + format->size);
            if (std::memcmp(pixel, pixel + format->size, rest) == 0) continue;
            const Texel first = texelAt(texels, *format, column, row);
            const std::array<double, 4> mean = meanOfSamples(texels, *format, column, row);
            double contrast = 0;
            for (std::size_t channel = 0; channel < mean.size(); ++channel)
                contrast = std::max(contrast, std::abs(first.values[channel] - mean[channel]));
            // Beyond what is plain to see, only the distance counts.
            const double distance = std::hypot(column - static_cast<double>(x), row - static_cast<double>(y));
            if (const double merit = std::min(contrast, 0.25) / (1 + distance / texels.width); merit > best) {
                best = merit;
                edge = {column, row};
            }
        }
    return edge;
}

ValueRange usefulRange(const Texels& texels) {
    const std::optional<TexelFormat> format = texelFormatOf(texels.format);
    if (!format) return {};
    const Channel& first = format->channels.front();
    const bool depth = first.name == 'D';
    if (first.numeric == Numeric::Snorm) return {-1, 1};
    if (!depth && first.numeric != Numeric::Uint && first.numeric != Numeric::Sint) return {};

    ValueRange range{HUGE_VAL, -HUGE_VAL};
    const std::uint32_t stride = std::max(texels.width, texels.height) / 256 + 1;
    for (std::uint32_t y = 0; y < texels.height; y += stride)
        for (std::uint32_t x = 0; x < texels.width; x += stride) {
            const Texel texel = texelAt(texels, *format, x, y);
            for (const double value : std::span(texel.values).first(format->channels.size()))
                if (!depth || (value > 0 && value < 1))
                    range = {std::min(range.low, value), std::max(range.high, value)};
        }
    if (!(range.low < range.high)) return {0, depth ? 1 : std::max(range.high, 1.0)};
    // Some room, so that the farthest surface stands out from the background.
    if (depth) range.high = std::min(range.high + (range.high - range.low) / 8, 1.0);
    return range;
}

} // namespace vkstages::analysis
