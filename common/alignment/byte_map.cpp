#include "alignment/byte_map.hpp"

#include "alignment/pairing.hpp"
#include "alignment/reading.hpp"
#include "alignment/scalars.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace vkstages::alignment {
namespace {

constexpr std::size_t rowLimit = 256;
constexpr std::uint64_t shortArrayBytes = 256; // an array up to this size is drawn whole
constexpr std::uint64_t leadingElements = 3;

void addRows(std::uint64_t offset, std::uint64_t size, std::set<std::uint64_t>& rows) {
    for (std::uint64_t row = offset / rowBytes; row * rowBytes < offset + size && rows.size() < rowLimit;
         ++row)
        rows.insert(row);
}

void chooseRows(const DataType& type, std::uint64_t offset, std::set<std::uint64_t>& rows) {
    if (rows.size() >= rowLimit) return;
    if (type.size <= shortArrayBytes && sizeWith(type, 1) == type.size)
        return addRows(offset, type.size, rows);
    if (type.kind != Kind::Array) {
        addRows(offset, 1, rows);
        for (const DataMember& member : type.members)
            chooseRows(member.type, offset + member.offset, rows);
    } else {
        for (std::uint64_t index = 0;
             index < std::min(type.count ? type.count : leadingElements, leadingElements); ++index)
            chooseRows(elementOf(type), offset + index * type.stride, rows);
    }
    if (type.size > 0) addRows(offset + type.size - 1, 1, rows);
}

struct Owner {
    const Member* member;
    int ordinal;
};
using Owners = std::map<std::string, Owner>; // by path on one side

void listOwners(const std::vector<Member>& members, Owners& shader, Owners& host, int& next) {
    for (const Member& member : members) {
        const Owner owner{&member, member.members.empty() ? next++ : next};
        shader.emplace(member.path, owner);
        if (member.host) host.emplace(member.host->path, owner);
        listOwners(member.members, shader, host, next);
    }
}

ByteRange rangeOf(const ScalarPlace& scalar, const Owners& owners) {
    ByteRange range{.scalar = scalar.path.substr(1)};
    std::string path = scalar.member.substr(1);
    range.padding = !owners.contains(path) && isPaddingName(path.substr(path.rfind('.') + 1));
    // The C++ side may go deeper than the block, as a struct of x, y and z does for a vec3.
    while (!owners.contains(path) && path.find('.') != path.npos)
        path.erase(path.rfind('.'));
    if (const auto found = owners.find(path); found != owners.end() && !range.padding) {
        range.member = found->second.member->path;
        range.ordinal = found->second.ordinal;
        range.ok = found->second.member->ok;
    }
    return range;
}

std::vector<ByteRange> rangesOf(const DataType& type, std::uint64_t start, const Owners& owners,
                                std::span<const std::byte> bytes = {}) {
    std::vector<ByteRange> ranges;
    const std::uint64_t end = std::min(start + rowBytes, sizeWith(type, leadingElements));
    for (std::uint64_t byte = start; byte < end;) {
        const auto scalar = scalarAt(type, byte);
        ByteRange range = scalar ? rangeOf(*scalar, owners) : ByteRange{.padding = true};
        range.offset = byte;
        if (scalar) {
            const Reading reading =
                readValue({.kind = Kind::Scalar, .scalar = scalar->kind, .scalarSize = scalar->size}, bytes,
                          scalar->offset);
            range.value = reading.number;
            if (reading.text.starts_with("0x")) range.hex = reading.text;
        }
        range.size = scalar ? std::clamp(scalar->offset + scalar->size, byte + 1, end) - byte : 1;
        byte += range.size;
        if (range.padding && !ranges.empty() && ranges.back().padding && ranges.back().scalar == range.scalar)
            ranges.back().size += range.size;
        else
            ranges.push_back(std::move(range));
    }
    return ranges;
}

} // namespace

ByteMap byteMapOf(const Comparison& comparison) {
    const DataType& block = comparison.block.type;
    std::set<std::uint64_t> rows;
    chooseRows(block, 0, rows);
    if (comparison.host) chooseRows(*comparison.host, 0, rows);

    Owners shaderOwners;
    Owners hostOwners;
    int ordinal = 0;
    listOwners(comparison.members, shaderOwners, hostOwners, ordinal);

    ByteMap map{.continues = rows.size() >= rowLimit || sizeWith(block, 1) != block.size};
    std::uint64_t next = 0;
    for (const std::uint64_t row : rows) {
        const std::uint64_t offset = row * rowBytes;
        map.rows.push_back({.offset = offset,
                            .skipped = offset - next,
                            .shader = rangesOf(block, offset, shaderOwners, comparison.bytes)});
        if (comparison.host) map.rows.back().host = rangesOf(*comparison.host, offset, hostOwners);
        next = offset + rowBytes;
    }
    return map;
}

} // namespace vkstages::alignment
