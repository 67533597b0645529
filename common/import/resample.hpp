#pragma once

#include "import/model.hpp"

#include <algorithm>

namespace vkstages::importing {

// A box filter. Each byte is `mean(sum, count)` over the source's texels that its pixel covers, where
// `measure(texel, channel)` is what is summed.
// stb's resizer comes in two versions with different interfaces, and systems have one or the other.
template <class Measure, class Mean>
Pixels resampled(const Pixels& source, std::uint32_t width, std::uint32_t height, Measure measure,
                 Mean mean) {
    const auto footprint = [](std::size_t at, std::size_t from, std::size_t to) {
        return std::pair{at * from / to, std::max((at + 1) * from / to, at * from / to + 1)};
    };
    Pixels result{width, height, std::vector<std::uint8_t>(std::size_t{4} * width * height)};
    for (std::size_t index = 0; index < std::size_t{width} * height; ++index) {
        const auto [left, right] = footprint(index % width, source.width, width);
        const auto [top, bottom] = footprint(index / width, source.height, height);
        std::array<std::size_t, 4> sums{};
        for (std::size_t y = top; y < bottom; ++y)
            for (std::size_t x = left; x < right; ++x)
                for (std::size_t channel = 0; channel < 4; ++channel)
                    sums[channel] += measure(&source.rgba[4 * (y * source.width + x)], channel);
        for (std::size_t channel = 0; channel < 4; ++channel)
            result.rgba[4 * index + channel] =
                static_cast<std::uint8_t>(mean(sums[channel], (right - left) * (bottom - top)));
    }
    return result;
}

} // namespace vkstages::importing
