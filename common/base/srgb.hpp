#pragma once

#include <cmath>
#include <concepts>

// The sRGB transfer function, both ways, for one channel from 0 to 1.
namespace vkstages {

template <std::floating_point Real>
Real linearOfSrgb(Real encoded) {
    return encoded <= Real(0.04045) ? encoded / Real(12.92)
                                    : std::pow((encoded + Real(0.055)) / Real(1.055), Real(2.4));
}

template <std::floating_point Real>
Real srgbOfLinear(Real linear) {
    return linear <= Real(0.0031308) ? linear * Real(12.92)
                                     : Real(1.055) * std::pow(linear, 1 / Real(2.4)) - Real(0.055);
}

} // namespace vkstages
