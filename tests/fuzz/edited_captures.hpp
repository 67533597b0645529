#pragma once

#include "capture/value.hpp"

// Random bytes are almost never JSON, let alone a capture. So they are read as edits to the tree of a real
// one: the first byte chooses a file of seeds/, and each `editSize` bytes after it change one value.
namespace vkstages::test {

inline constexpr std::size_t editSize = 6;

capture::Value editedCapture(std::string_view edits);
const capture::Value& seedCapture(std::string_view name); // "msaa", for seeds/msaa.capture

} // namespace vkstages::test
