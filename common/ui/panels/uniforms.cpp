#include "analysis/analysis.hpp"
#include "ui/shell/capture_file.hpp"
#include "ui/widgets/byte_map.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <numeric>

namespace vkstages::ui {
namespace {

void drawBoundBlock(const Ui& ui, const analysis::BoundBlock& bound, bool openAtFirst) {
    const alignment::Comparison& comparison = bound.comparison;
    const shader::Block& block = comparison.block;
    const std::string_view sign = !comparison.host ? "" : comparison.ok ? "  ✓" : "  ✗";
    if (!fold("block", fmt::format("{} · {}{}", block.type.name, alignment::placeOf(block), sign),
              openAtFirst))
        return;

    muted(fmt::format("{}, {},", alignment::nameOf(comparison.packing), alignment::sizeText(block.type)));
    if (bound.buffer != ObjectId::None) {
        after(bound.offset == 0 ? "in" : fmt::format("from byte {} of", bound.offset), Font::Body,
              palette().muted);
        objectLinkAfter(ui, bound.buffer);
    } else {
        after("pushed for", Font::Body, palette().muted);
        sameLineIfFits(widthOf(ui.capture().frame.commands[bound.command].calledAs, Font::Mono) + px(30));
        commandLink(ui, bound.command, false);
    }
    if (!comparison.ok) drawVerdict(comparison);
    drawByteMap(comparison, alignment::byteMapOf(comparison));
    for (const analysis::AddressLink& link : bound.addresses) {
        text(link.pointer->path, Font::Mono);
        after(link.to.offset == 0 ? "points to" : fmt::format("points to byte {} of", link.to.offset),
              Font::Body, palette().muted);
        objectLinkAfter(ui, link.to.buffer);
    }
    drawMismatches(comparison);
    if (!comparison.host) muted("No C++ struct is described for this block, so nothing is compared.");
    if (fold("members", "Members and offsets", false, Font::Body)) drawMemberList(comparison);
    ImGui::Dummy({0, px(4)});
}

} // namespace

void drawUniforms(const Ui& ui) {
    constexpr std::size_t openBlocks = 6;
    const std::vector<analysis::BoundBlock>& blocks = ui.analysis().blocks;
    if (blocks.empty()) muted("No shader in this frame has a uniform, storage or push-constant block.");

    std::vector<std::size_t> order(blocks.size());
    std::iota(order.begin(), order.end(), 0);
    // What is selected comes first, unless a block is wrong. A click in this panel moves nothing.
    static Selection selection;
    static Selection lastLeft;
    if (ui.state.selection.object != lastLeft.object || ui.state.selection.command != lastLeft.command)
        selection = ui.state.selection;
    std::stable_partition(order.begin(), order.end(), [&](std::size_t index) {
        const analysis::BoundBlock& block = blocks[index];
        if (block.buffer != ObjectId::None) return block.buffer == selection.object;
        return selection.command && block.command >= *selection.command;
    });
    std::stable_partition(order.begin(), order.end(),
                          [&](std::size_t index) { return !blocks[index].comparison.ok; });
    for (std::size_t place = 0; place < order.size(); ++place) {
        const WithId id(order[place]);
        drawBoundBlock(ui, blocks[order[place]], place < openBlocks);
    }
    lastLeft = ui.state.selection;
    if (!showsFile(ui) &&
        clickableText("Try your own structs in the alignment lab", Font::Body, palette().link))
        ui.showPanel("lab");
}

} // namespace vkstages::ui
