#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace vkstages {

// The number that is the whole text, whatever the locale. Nothing where it is none, or does not fit the type.
template <class Number>
std::optional<Number> parseNumber(std::string_view text) {
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

// Apple's library has no std::from_chars for these before macOS 26.
template <>
std::optional<float> parseNumber(std::string_view text);
template <>
std::optional<double> parseNumber(std::string_view text);

} // namespace vkstages
