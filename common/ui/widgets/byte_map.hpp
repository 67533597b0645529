#pragma once

#include "alignment/byte_map.hpp"

namespace vkstages::ui {

// The shader's bytes beside C++'s, 16 to a row, as wide as the panel. Where the comparison has values, the
// shader's side shows them. Hovering a member gives its rule.
void drawByteMap(const alignment::Comparison& comparison, const alignment::ByteMap& map);

void drawVerdict(const alignment::Comparison& comparison);    // one line: agrees, or how many members do not
void drawMismatches(const alignment::Comparison& comparison); // each explained, and the notes
void drawMemberList(const alignment::Comparison& comparison); // names, types and offsets

} // namespace vkstages::ui
