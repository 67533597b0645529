#include "ui/widgets/draw_picker.hpp"

#include "analysis/analysis.hpp"
#include "analysis/text/report.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {

const analysis::Draw* pickDraw(const Ui& ui) {
    const std::vector<analysis::Draw>& draws = ui.analysis().frame.draws;
    if (draws.empty()) {
        muted("This frame has no draw, so no pipeline or shader takes part in it.");
        return nullptr;
    }
    const auto ofPipeline = std::ranges::find(draws, ui.state.selection.object, &analysis::Draw::pipeline);
    const std::size_t byObject = ofPipeline != draws.end() ? ofPipeline->command : 0;
    const std::size_t selected =
        ui.state.showSetup ? byObject : ui.state.selection.command.value_or(byObject);
    const auto next = static_cast<std::size_t>(
        std::ranges::lower_bound(draws, selected, {}, &analysis::Draw::command) - draws.begin());
    const std::size_t index = std::min(next, draws.size() - 1);

    if (draws.size() > 1) {
        if (button("previous draw", "◀"))
            ui.selectCommand(draws[(index + draws.size() - 1) % draws.size()].command, false);
        ImGui::SameLine(0, px(3));
        if (button("next draw", "▶")) ui.selectCommand(draws[(index + 1) % draws.size()].command, false);
        ImGui::SameLine();
        ImGui::AlignTextToFramePadding();
    }
    const auto dispatches = [&](const analysis::Draw& each) {
        return ui.analysis().frame.steps[each.command].is<analysis::cmd::Dispatch>();
    };
    const bool dispatch = dispatches(draws[index]);
    const auto alike = [&](std::size_t count) {
        return std::ranges::count(std::span(draws).first(count), dispatch, dispatches);
    };
    text(alike(draws.size()) > 1 ? fmt::format("{} {} of {}", dispatch ? "Dispatch" : "Draw",
                                               alike(index + 1), alike(draws.size()))
         : dispatch              ? "The dispatch"
                                 : "The draw",
         Font::Bold);
    ImGui::SameLine();
    text(fitted(analysis::summaryOf(ui.capture(), ui.analysis(), draws[index].command), roomLeft()),
         Font::Body, palette().muted);
    return &draws[index];
}

bool hasPipeline(const analysis::Draw& draw) {
    if (draw.pipeline != ObjectId::None) return true;
    if (draw.inDoubt)
        muted("Its shaders were bound by a call that is not modelled.");
    else
        paragraph("✗ No pipeline is bound.", Font::Bold, palette().error);
    return false;
}

} // namespace vkstages::ui
