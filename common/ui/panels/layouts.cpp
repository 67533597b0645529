#include "analysis/analysis.hpp"
#include "ui/timeline/lanes.hpp"
#include "ui/widgets/long_list.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

namespace vkstages::ui {
namespace {

void drawLayoutChange(const Ui& ui, const analysis::LayoutChange& change) {
    const capture::Transition& transition = change.transition;
    const bool byBarrier = transition.cause == capture::Transition::Cause::Barrier;
    text(byBarrier ? "◆" : "◇");
    objectLinkAfter(ui, transition.range.image);
    after(subresourceText(ui.capture(), transition.range), Font::Body, palette().muted);
    sameLineIfFits(px(200));
    commandLink(ui, change.command, ui.state.showSetup);
    layoutChange(transition.from, transition.to);
    if (transition.from != VK_IMAGE_LAYOUT_UNDEFINED && transition.was != transition.from) {
        text("✗ It really was in", Font::Bold, palette().error);
        layoutChip(transition.was);
    }
    paragraph(change.sentence);
}

} // namespace

void drawLayouts(const Ui& ui) {
    const std::vector<analysis::LayoutChange>& changes = ui.timeline().layouts.changes;
    muted(changes.empty() ? "No image changes its layout here."
                          : "◆ made by a barrier   ◇ made by a render pass");
    drawCards(
        ui, changes.size(), [&](std::size_t index) { return changes[index].command; },
        [&](std::size_t index) {
            const analysis::LayoutChange& change = changes[index];
            if (card([&] { drawLayoutChange(ui, change); }, ui.state.selection.command == change.command))
                ui.selectCommand(change.command, ui.state.showSetup);
        });
}

} // namespace vkstages::ui
