#include "alignment/scalars.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::alignment {
namespace {

ScalarPlace within(ScalarPlace place, const DataMember& member) {
    place.offset += member.offset;
    place.path.insert(0, '.' + member.name);
    place.member.insert(0, '.' + member.name);
    return place;
}

ScalarPlace within(ScalarPlace place, const DataType& array, std::uint64_t index) {
    place.offset += index * array.stride;
    place.path.insert(0, fmt::format("[{}]", index));
    return place;
}

ScalarPlace componentOf(const DataType& type, std::uint32_t column, std::uint32_t row) {
    ScalarPlace place{.size = type.scalarSize, .kind = type.scalar};
    place.offset = type.rowMajor ? row * type.stride + column * type.scalarSize
                                 : column * type.stride + row * type.scalarSize;
    if (type.kind == Kind::Matrix) place.path = fmt::format("[{}]", column);
    if (type.kind != Kind::Scalar)
        place.path += row < 4 ? fmt::format(".{}", "xyzw"[row]) : fmt::format("[{}]", row);
    return place;
}

ScalarPlace opaquePlace(const DataType& type) {
    return {.size = static_cast<std::uint32_t>(type.size), .opaque = true};
}

} // namespace

const DataType& innermostOf(const DataType& type) {
    return type.kind == Kind::Array ? innermostOf(elementOf(type)) : type;
}

DataType vectorOf(const DataType& matrix) {
    const std::uint32_t length = matrix.rowMajor ? matrix.columns : matrix.rows;
    return {.kind = Kind::Vector,
            .size = std::uint64_t{length} * matrix.scalarSize,
            .scalar = matrix.scalar,
            .scalarSize = matrix.scalarSize,
            .rows = length};
}

std::vector<ScalarPlace> scalarsOf(const DataType& numeric) {
    std::vector<ScalarPlace> places;
    for (std::uint32_t column = 0; column < numeric.columns; ++column)
        for (std::uint32_t row = 0; row < numeric.rows; ++row)
            places.push_back(componentOf(numeric, column, row));
    return places;
}

ScalarPlace firstScalarOf(const DataType& type) {
    if (isNumeric(type)) return componentOf(type, 0, 0);
    if (type.members.empty()) return opaquePlace(type);
    const DataMember& first = type.members.front();
    return type.kind == Kind::Array ? within(firstScalarOf(first.type), type, 0)
                                    : within(firstScalarOf(first.type), first);
}

std::optional<ScalarPlace> scalarAt(const DataType& type, std::uint64_t byte) {
    switch (type.kind) {
    case Kind::Opaque: return byte < type.size ? std::optional(opaquePlace(type)) : std::nullopt;
    case Kind::Array: {
        if (type.stride == 0) return std::nullopt;
        const std::uint64_t index = byte / type.stride;
        if (type.count != 0 && index >= type.count) return std::nullopt;
        const auto place = scalarAt(elementOf(type), byte % type.stride);
        return place ? std::optional(within(*place, type, index)) : std::nullopt;
    }
    case Kind::Struct:
        for (const DataMember& member : type.members) {
            if (byte < member.offset) continue;
            if (const auto place = scalarAt(member.type, byte - member.offset)) return within(*place, member);
        }
        return std::nullopt;
    default: {
        const bool matrix = type.kind == Kind::Matrix;
        if (type.scalarSize == 0 || (matrix && type.stride == 0)) return std::nullopt;
        std::uint64_t column = matrix ? byte / type.stride : 0;
        std::uint64_t row = (matrix ? byte % type.stride : byte) / type.scalarSize;
        if (type.rowMajor) std::swap(column, row);
        if (column >= type.columns || row >= type.rows) return std::nullopt;
        return componentOf(type, static_cast<std::uint32_t>(column), static_cast<std::uint32_t>(row));
    }
    }
}

std::uint64_t sizeWith(const DataType& type, std::uint64_t elements) {
    if (type.kind == Kind::Array) return type.count == 0 ? elements * type.stride : type.size;
    if (type.members.empty()) return type.size;
    return std::max(type.size, type.members.back().offset + sizeWith(type.members.back().type, elements));
}

} // namespace vkstages::alignment
