#include "alignment/packing.hpp"

#include "alignment/compare.hpp"
#include "alignment/scalars.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::alignment {
namespace {
using shader::Packing;

// The bytes that the next member must stay clear of.
std::uint64_t extentOf(const DataType& type, Packing packing) {
    if (packing != Packing::Scalar)
        return type.kind == Kind::Struct ? roundUp(type.size, alignmentOf(type, packing)) : type.size;
    if (type.kind == Kind::Array && type.count > 0)
        return (type.count - 1) * type.stride + extentOf(elementOf(type), packing);
    if (type.kind == Kind::Struct && !type.members.empty())
        return type.members.back().offset + extentOf(type.members.back().type, packing);
    return type.size;
}

std::uint64_t endBefore(const DataType& parent, std::size_t index, Packing packing) {
    if (index == 0) return 0;
    const DataMember& previous = parent.members[index - 1];
    return previous.offset + extentOf(previous.type, packing);
}

bool follows(const DataType& type, Packing packing, bool allowExplicitOffsets) {
    const std::uint64_t alignment = alignmentOf(type, packing);
    if (type.kind == Kind::Matrix) return type.stride == roundUp(vectorOf(type).size, alignment);
    if (type.kind == Kind::Array)
        return type.stride == roundUp(extentOf(elementOf(type), packing), alignment) &&
               follows(elementOf(type), packing, allowExplicitOffsets);
    for (std::size_t index = 0; index < type.members.size(); ++index) {
        const DataMember& member = type.members[index];
        const std::uint64_t start = allowExplicitOffsets ? member.offset : endBefore(type, index, packing);
        if (member.offset != roundUp(start, alignmentOf(member.type, packing))) return false;
        if (!follows(member.type, packing, false)) return false;
    }
    return true;
}

std::string withArticle(const std::string& type) {
    return (type.starts_with('i') ? "an " : "a ") + type;
}

std::string ruleOfType(const DataType& type, Packing packing) {
    const std::uint64_t alignment = alignmentOf(type, packing);
    const std::string_view layout = packing == Packing::Scalar ? "scalar layout" : nameOf(packing);
    const bool rounded = packing == Packing::Std140 && alignment != alignmentOf(type, Packing::Std430);
    switch (type.kind) {
    case Kind::Vector:
        if (packing == Packing::Scalar)
            return fmt::format("In scalar layout {} aligns like one component, to {}", withArticle(type.name),
                               alignment);
        if (type.rows == 3)
            return fmt::format("In {} {} aligns to {} but fills only {} bytes", layout,
                               withArticle(type.name), alignment, type.size);
        return fmt::format("In {} {} aligns to its size, {}", layout, withArticle(type.name), alignment);
    case Kind::Matrix:
        return fmt::format("In {} {} is {} {}, {} bytes apart, and aligns to {}", layout,
                           withArticle(type.name), vectorCount(type), type.rowMajor ? "rows" : "columns",
                           type.stride, alignment);
    case Kind::Array:
        return fmt::format(
            "In {} an array aligns like its element{} to {}, and these elements are {} bytes apart", layout,
            rounded ? ", rounded up" : ",", alignment, type.stride);
    case Kind::Struct:
        return fmt::format("In {} a struct aligns like its most aligned member{} to {}", layout,
                           rounded ? ", rounded up" : ",", alignment);
    default:
        return fmt::format("In a block {} takes {} bytes and aligns to {}", withArticle(type.name), type.size,
                           alignment);
    }
}

} // namespace

std::uint64_t alignmentOf(const DataType& type, Packing packing) {
    std::uint64_t alignment = std::max(type.scalarSize, 1U);
    if (type.kind == Kind::Scalar) return alignment;
    if (type.kind == Kind::Vector)
        return packing == Packing::Scalar ? alignment : alignment * (type.rows == 2 ? 2 : 4);
    if (type.kind == Kind::Matrix) alignment = alignmentOf(vectorOf(type), packing);
    for (const DataMember& member : type.members)
        alignment = std::max(alignment, alignmentOf(member.type, packing));
    return packing == Packing::Std140 ? roundUp(alignment, 16) : alignment;
}

Packing packingOf(const shader::Block& block) {
    if (block.packing) return *block.packing;
    const Packing usual = block.kind == shader::BlockKind::Uniform ? Packing::Std140 : Packing::Std430;
    for (const bool allowExplicitOffsets : {false, true})
        for (const Packing packing : {usual, Packing::Std430, Packing::Std140, Packing::Scalar})
            if (follows(block.type, packing, allowExplicitOffsets)) return packing;
    return Packing::Scalar; // the loosest
}

std::string ruleFor(const DataType& parent, std::size_t index, std::uint64_t base, Packing packing) {
    const DataMember& member = parent.members[index];
    const std::string rule = ruleOfType(member.type, packing);
    const std::uint64_t end = endBefore(parent, index, packing);
    const std::uint64_t at = base + member.offset;
    if (member.offset != roundUp(end, alignmentOf(member.type, packing)))
        return fmt::format("{}; the shader itself sets this one's offset to {}.", rule, at);
    if (index == 0) return fmt::format("{}; it comes first, at {}.", rule, at);
    const std::string& previous = parent.members[index - 1].name;
    const DataMember& before = parent.members[index - 1];
    if (member.offset == end && end > before.offset + before.type.size)
        return fmt::format("{}; {} is padded to its own alignment, so this follows at {}.", rule, previous,
                           at);
    if (member.offset == end) return fmt::format("{}; it follows {} directly, at {}.", rule, previous, at);
    return fmt::format("{}; {} ends at {}, so it moves on to {}.", rule, previous, base + end, at);
}

} // namespace vkstages::alignment
