#pragma once

#include "capture/names.hpp"

#include <iterator>
#include <optional>

namespace vkstages::capture {

// Its place among schema::allTypes(). An alias gives the type that it stands for.
constexpr std::optional<std::uint32_t> typeIndexOf(std::string_view name) {
    std::size_t low = 0;
    for (std::size_t high = std::size(schema::typeIndices); low < high;) {
        const std::size_t middle = (low + high) / 2;
        const int order = schema::typeIndices[middle].name.compare(name);
        if (order == 0) return schema::typeIndices[middle].index;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return std::nullopt;
}

// The name of a Vulkan type, written in our source: "VkImageLayout". A misspelt one does not compile.
struct TypeName {
    consteval TypeName(const char* name) : index(typeIndexOf(name).value()) {}

    std::uint32_t index;
};

} // namespace vkstages::capture
