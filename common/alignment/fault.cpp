#include "alignment/fault.hpp"

#include "alignment/pairing.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::alignment {
namespace {

bool isFloat(const ScalarPlace& scalar) {
    return scalar.kind == DataType::Scalar::Float;
}

// What VKSTAGES_STRUCT gives for a member whose own struct was not described.
bool isUndescribed(const DataType& type) {
    return type.kind == Kind::Opaque && type.name == "(not described)";
}

// A struct around one member and its padding, as is written to give an array a stride, stands for that
// member.
const DataType* unwrapped(const DataType& shader, const DataType& host) {
    if (host.kind != Kind::Struct || host.members.empty() || host.members.front().offset != 0) return &host;
    const bool wraps = std::all_of(host.members.begin() + 1, host.members.end(),
                                   [](const DataMember& member) { return isPaddingName(member.name); });
    const DataType& inner = host.members.front().type;
    if (!wraps || (shader.kind == Kind::Array && inner.kind != Kind::Array)) return &host;
    if (shader.kind != Kind::Struct) return unwrapped(shader, inner);
    return inner.kind == Kind::Struct && inner.name == shader.name ? &inner : &host;
}

bool holdsOnly(const DataType& type, const ScalarPlace& scalar) {
    if (isNumeric(type))
        return type.scalarSize == scalar.size && (type.scalar == DataType::Scalar::Float) == isFloat(scalar);
    return !type.members.empty() &&
           std::all_of(type.members.begin(), type.members.end(),
                       [&](const DataMember& member) { return holdsOnly(member.type, scalar); });
}

std::uint64_t dataBytes(const DataType& type) {
    if (isNumeric(type)) return std::uint64_t{type.scalarSize} * type.rows * type.columns;
    std::uint64_t bytes = 0;
    for (const DataMember& member : type.members)
        bytes += dataBytes(member.type);
    return type.kind == Kind::Array ? bytes * type.count : bytes;
}

// Such as float[8] for vec4[2]: the same bytes, filled with one kind of scalar and grouped another way.
bool isRegrouped(const DataType& shader, const DataType& host) {
    const ScalarPlace scalar = firstScalarOf(shader);
    return shader.size == host.size && dataBytes(host) == host.size && holdsOnly(shader, scalar) &&
           holdsOnly(host, scalar);
}

Fault differentShape(const DataType& shader, const DataType& host) {
    return {fmt::format("The shader has {} here, and C++ has {}.", shader.name, host.name),
            firstScalarOf(shader)};
}

ScalarPlace startOfElement(const DataType& array, std::uint64_t index) {
    ScalarPlace place = firstScalarOf(elementOf(array));
    place.offset += index * array.stride;
    place.path.insert(0, fmt::format("[{}]", index));
    return place;
}

std::optional<Fault> matrixFault(const DataType& shader, const DataType& host) {
    const auto second = scalarAt(shader, shader.stride).value_or(firstScalarOf(shader));
    if (host.kind == Kind::Matrix && shader.rowMajor != host.rowMajor)
        return Fault{fmt::format("The shader reads it by {}, and {} is stored by {}.",
                                 shader.rowMajor ? "rows (row_major)" : "columns", host.name,
                                 host.rowMajor ? "rows" : "columns"),
                     scalarAt(shader, shader.scalarSize).value_or(second)};
    const bool vectors =
        host.kind == Kind::Matrix || (host.kind == Kind::Array && elementOf(host).kind != Kind::Scalar);
    if (vectors && host.stride != shader.stride)
        return Fault{fmt::format("Its {} are {} bytes apart in the shader, and {} in C++.",
                                 shader.rowMajor ? "rows" : "columns", shader.stride, host.stride),
                     second};
    return std::nullopt;
}

std::optional<Fault> numericFault(const DataType& shader, const DataType& host) {
    const ScalarPlace hostFirst = firstScalarOf(host);
    if (shader.kind == Kind::Matrix && hostFirst.size == shader.scalarSize)
        if (auto fault = matrixFault(shader, host)) return fault;

    for (const ScalarPlace& wanted : scalarsOf(shader)) {
        const auto found = scalarAt(host, wanted.offset);
        if (!found || found->opaque || found->offset != wanted.offset)
            return Fault{fmt::format("The shader's {} takes {} bytes, and {} does not fill them.",
                                     shader.name, shader.size, host.name),
                         wanted};
        if (found->size != wanted.size)
            return Fault{fmt::format("{} is {} in the shader, and {} in C++ ({}).",
                                     shader.kind == Kind::Scalar ? "It" : "Each component",
                                     counted(wanted.size, "byte"), found->size, host.name),
                         wanted};
        const bool halfAsBits = isFloat(wanted) && wanted.size == 2; // C++20 has no 16-bit float
        if (isFloat(*found) != isFloat(wanted) && !halfAsBits)
            return Fault{
                fmt::format(
                    "The shader reads {} ({}) where C++ writes {} ({}), and nothing converts the bits.",
                    isFloat(wanted) ? "floating point" : "an integer", shader.name,
                    isFloat(*found) ? "floating point" : "an integer", host.name),
                wanted};
    }
    return std::nullopt;
}

std::optional<Fault> arrayFault(const DataType& shader, const DataType& host) {
    const bool single = host.kind != Kind::Array;
    if ((single || host.count != shader.count) && isRegrouped(shader, host)) return std::nullopt;
    if (single && shader.count > 1) return differentShape(shader, host);

    if (auto fault = faultOf(elementOf(shader), single ? host : elementOf(host))) {
        fault->first.path.insert(0, "[0]");
        return fault;
    }
    const std::uint64_t stride = single ? host.size : host.stride;
    if (shader.count != 1 && stride != shader.stride)
        return Fault{fmt::format("Its elements are {} bytes apart in the shader, and {} in C++.",
                                 shader.stride, stride),
                     startOfElement(shader, 1)};
    if (!single && host.count != 0 && host.count < shader.count)
        return Fault{fmt::format("It has {} in the shader, and {} in C++.", counted(shader.count, "element"),
                                 host.count),
                     startOfElement(shader, host.count)};
    return std::nullopt;
}

} // namespace

std::optional<Fault> faultOf(const DataType& shader, const DataType& wrappedHost) {
    const DataType& host = *unwrapped(shader, wrappedHost);
    if (isUndescribed(host)) return std::nullopt;
    if (host.kind == Kind::Opaque)
        return Fault{
            fmt::format("C++ has {} here, which is not plain data that a shader can read.", host.name),
            firstScalarOf(shader)};
    if (isNumeric(shader)) return numericFault(shader, host);
    if (shader.kind == Kind::Array) return arrayFault(shader, host);
    if (host.kind == Kind::Struct || isRegrouped(shader, host)) return std::nullopt;
    if (shader.members.size() == 1 && !structWithin(shader.members.front().type, host) &&
        !faultOf(shader.members.front().type, host))
        return std::nullopt;
    return differentShape(shader, host);
}

const DataType* structWithin(const DataType& shader, const DataType& wrappedHost) {
    const DataType& host = *unwrapped(shader, wrappedHost);
    if (shader.kind == Kind::Array) {
        if (host.kind == Kind::Array) return structWithin(elementOf(shader), elementOf(host));
        return shader.count <= 1 ? structWithin(elementOf(shader), host) : nullptr;
    }
    return shader.kind == Kind::Struct && host.kind == Kind::Struct ? &host : nullptr;
}

std::string harmlessDifference(const DataType& shader, const DataType& host) {
    if (isUndescribed(innermostOf(host)))
        return "Its C++ type is not described, so only its offset is checked.";
    if (shader.kind == Kind::Array && host.kind == Kind::Array && shader.stride == host.stride &&
        shader.count != 0 && host.count > shader.count)
        return fmt::format("The shader reads only the first {} of its {} elements.", shader.count,
                           host.count);
    const DataType& ours = innermostOf(shader);
    const DataType& theirs = innermostOf(host);
    if (!isNumeric(ours) || !isNumeric(theirs)) return {};
    if (ours.scalar == DataType::Scalar::Uint && theirs.scalar == DataType::Scalar::Int)
        return "It is signed in C++ and unsigned in the shader, which agree unless it is negative.";
    if (ours.scalar == DataType::Scalar::Int && theirs.scalar == DataType::Scalar::Uint)
        return "It is unsigned in C++ and signed in the shader, which agree while the top bit is clear.";
    return {};
}

} // namespace vkstages::alignment
