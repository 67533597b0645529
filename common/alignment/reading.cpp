#include "alignment/reading.hpp"

#include "alignment/scalars.hpp"

#include <bit>
#include <cmath>
#include <fmt/format.h>
#include <utility>

namespace vkstages::alignment {
namespace {

constexpr std::uint64_t elementsRead = 16;

double fromHalf(std::uint64_t bits) {
    const int exponent = static_cast<int>(bits >> 10 & 31);
    const auto fraction = static_cast<double>(bits & 1023);
    double value = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
    if (exponent == 31) value = fraction == 0 ? HUGE_VAL : std::nan("");
    return bits & 0x8000 ? -value : value;
}

Reading readScalar(const DataType& type, std::span<const std::byte> bytes, std::uint64_t offset) {
    const std::uint32_t size = type.scalarSize;
    if (size == 0 || size > 8 || offset > bytes.size() || size > bytes.size() - offset) return {.text = "?"};
    std::uint64_t bits = 0;
    for (std::uint32_t index = 0; index < size; ++index)
        bits |= std::to_integer<std::uint64_t>(bytes[offset + index]) << 8 * index;

    switch (type.scalar) {
    case DataType::Scalar::Bool: return {bits ? 1.0 : 0.0, bits ? "true" : "false"};
    case DataType::Scalar::Uint: // one so large is an address, or a mask
        return {static_cast<double>(bits),
                bits > UINT32_MAX ? fmt::format("{:#x}", bits) : std::to_string(bits)};
    case DataType::Scalar::Int: {
        const std::uint32_t spare = 64 - 8 * size;
        const std::int64_t value = static_cast<std::int64_t>(bits << spare) >> spare;
        return {static_cast<double>(value), std::to_string(value)};
    }
    case DataType::Scalar::Float: break;
    }
    const double value = size == 8   ? std::bit_cast<double>(bits)
                         : size == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                     : fromHalf(bits);
    return {value, fmt::format("{:.4g}", value == 0 ? 0.0 : value)};
}

Reading gathered(std::vector<Reading> parts, std::string_view brackets, bool more = false) {
    std::string text(1, brackets[0]);
    for (const Reading& part : parts)
        text.append(text.size() > 1 ? ", " : "").append(part.text);
    if (more) text += ", …";
    return {.text = text + brackets[1], .parts = std::move(parts)};
}

// `budget` counts the scalars still to be read, so that arrays of arrays stay cheap.
Reading readWithin(const DataType& type, std::span<const std::byte> bytes, std::uint64_t offset,
                   int& budget) {
    std::vector<Reading> parts;
    if (isNumeric(type)) {
        std::vector<Reading> column;
        for (const ScalarPlace& scalar : scalarsOf(type)) {
            --budget;
            column.push_back(readScalar(type, bytes, offset + scalar.offset));
            if (type.kind == Kind::Scalar) return column.front();
            if (column.size() == type.rows) parts.push_back(gathered(std::exchange(column, {}), "()"));
        }
        return type.kind == Kind::Vector ? parts.front() : gathered(std::move(parts), "[]");
    }
    if (type.kind == Kind::Array) {
        const std::uint64_t room =
            offset < bytes.size() && type.stride ? (bytes.size() - offset) / type.stride : 0;
        const std::uint64_t count = type.count ? type.count : room;
        while (parts.size() < std::min(count, elementsRead) && budget > 0)
            parts.push_back(
                readWithin(elementOf(type), bytes, offset + parts.size() * type.stride, --budget));
        const bool more = parts.size() < count;
        return gathered(std::move(parts), "[]", more);
    }
    for (const DataMember& member : type.members)
        parts.push_back(readWithin(member.type, bytes, offset + member.offset, budget));
    return gathered(std::move(parts), "{}");
}

} // namespace

Reading readValue(const DataType& type, std::span<const std::byte> bytes, std::uint64_t offset) {
    int budget = 320;
    return bytes.empty() ? Reading{} : readWithin(type, bytes, offset, budget);
}

} // namespace vkstages::alignment
