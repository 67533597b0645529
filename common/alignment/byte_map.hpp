#pragma once

#include "alignment/compare.hpp"

namespace vkstages::alignment {

inline constexpr std::uint64_t rowBytes = 16; // one vec4

// A scalar, or a stretch of padding, within one row.
struct ByteRange {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
    bool padding = false;
    std::string scalar; // in its own side's names: "lights[1].colour.x"
    std::string member; // the Member::path that it belongs to; empty where the block has no such member
    int ordinal = -1;   // of that member among all the block's, to choose a colour by
    bool ok = true;
    std::optional<double> value; // on the shader's side, where the bytes are known
    std::string hex;             // the same, of a 64-bit one that is better read so
};

struct ByteRow {
    std::uint64_t offset = 0;
    std::uint64_t skipped = 0;     // bytes left out before this row, where a long array only repeats
    std::vector<ByteRange> shader; // a side has no ranges past its end
    std::vector<ByteRange> host;
};

struct ByteMap {
    std::vector<ByteRow> rows;
    bool continues = false; // an array sized at run time, or a very large block, goes on below the last row
};

// Both sides of a comparison, byte for byte. The cost does not depend on the lengths of arrays.
ByteMap byteMapOf(const Comparison& comparison);

} // namespace vkstages::alignment
