#include "base/numbers.hpp"

#include <cmath>
#include <fast_float/fast_float.h>

namespace vkstages {
namespace {

template <class Real>
std::optional<Real> realIn(std::string_view text) {
    Real number{};
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    // Before version 4, fast_float rounds what is out of range to infinity or zero, and reports nothing.
    const std::string_view digits = text.substr(0, text.find_first_of("eE"));
    if ((std::isinf(number) || number == 0) && digits.find_first_of("123456789") != digits.npos)
        return std::nullopt;
    return number;
}

} // namespace

template <>
std::optional<float> parseNumber(std::string_view text) {
    return realIn<float>(text);
}

template <>
std::optional<double> parseNumber(std::string_view text) {
    return realIn<double>(text);
}

} // namespace vkstages
