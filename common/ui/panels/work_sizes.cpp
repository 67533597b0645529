// How much work a draw or a dispatch asks for.
#include "ui/panels/pipeline_parts.hpp"
#include "ui/widgets/widgets.hpp"

#include <fmt/format.h>

namespace vkstages::ui {

void drawIndirect(const analysis::IndirectTable& table) {
    if (!table.whyUnknown.empty()) return muted(fmt::format("They are not known: {}.", table.whyUnknown));
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        text(fmt::format("[{}]", row), Font::Mono, palette().muted);
        for (std::size_t column = 0; column < table.columns.size(); ++column)
            after(fmt::format("{}={}", table.columns[column], table.rows[row][column]), Font::Mono);
    }
    if (table.count != table.rows.size() || table.count == 0) muted(fmt::format("{} in all.", table.count));
}

void drawWorkGroups(const analysis::cmd::Dispatch& dispatch,
                    const std::optional<analysis::IndirectTable>& indirect,
                    const analysis::Pipeline& pipeline) {
    using Sides = std::array<std::uint64_t, 3>;
    const auto row = [](std::string_view label, const Sides& sides) {
        field(label, px(110), [&] { paragraph(fmt::format("{} × {} × {}", sides[0], sides[1], sides[2])); });
    };
    const bool known = dispatch.groups || (indirect && !indirect->rows.empty());
    Sides groups{};
    Sides each{};
    Sides all{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (known)
            groups[axis] = dispatch.groups ? (*dispatch.groups)[axis]
                                           : static_cast<std::uint64_t>(indirect->rows[0][axis]);
        each[axis] = pipeline.localSize[axis];
        all[axis] = groups[axis] * each[axis];
    }
    if (known) row("groups", groups);
    if (each[0] == 0 || each[1] == 0 || each[2] == 0) return muted("The size of a group is not known.");
    row("each of", each);
    if (known) row("invocations", all);
}

} // namespace vkstages::ui
