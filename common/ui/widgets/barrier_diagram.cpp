#include "ui/widgets/barrier_diagram.hpp"

#include "analysis/text/glossary/glossary.hpp"
#include "analysis/views/barrier_diagram.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <array>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {
using DiagramSide = analysis::BarrierDiagram::Side;

// Stages that a first course does not meet are left out, unless a mask names them.
constexpr analysis::Stages rareStages =
    VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_TESSELLATION_CONTROL_SHADER_BIT |
    VK_PIPELINE_STAGE_TESSELLATION_EVALUATION_SHADER_BIT | VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT |
    VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_HOST_BIT;

void drawScopeCell(const ImRect& cell, const DiagramSide& side, analysis::Stages stage, ImU32 fill,
                   std::string_view implied) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    if ((side.named & stage) != 0) {
        draw.AddRectFilled(cell.Min, cell.Max, fill, px(3));
        drawCentred(cell, "named", Font::Body, inkOnFill);
    } else if ((side.covered & stage) != 0) {
        draw.AddRectFilled(cell.Min, cell.Max, mix(palette().card, fill, 0.25F), px(3));
        drawCentred(cell, implied, Font::Body, palette().text);
    }
}

void drawScopeCommands(const Ui& ui, std::string_view title, const DiagramSide& side,
                       std::string_view beyond) {
    constexpr std::size_t mostShown = 6;
    text(title, Font::Bold);
    for (std::size_t index = 0; index < std::min(side.commands.size(), mostShown); ++index) {
        sameLineIfFits(widthOf(ui.commands()[side.commands[index]].calledAs, Font::Mono) + px(30));
        commandLink(ui, side.commands[index], ui.state.showSetup);
    }
    if (side.commands.size() > mostShown) after(fmt::format("and {} more", side.commands.size() - mostShown));
    if (side.otherFrames)
        after(fmt::format("{}such work in {} submits", side.commands.empty() ? "" : "and ", beyond),
              Font::Body, palette().muted);
    else if (side.commands.empty())
        after("no command", Font::Body, palette().muted);
}

} // namespace

void drawBarrierDiagram(const Ui& ui, std::size_t barrier) {
    const analysis::BarrierDiagram diagram = analysis::diagramOf(
        ui.infos(), ui.state.showSetup ? ui.capture().setup : ui.capture().frame, ui.timeline(), barrier);
    const float width = roomLeft();
    const float side = ImMin(px(82), width / 4);
    const auto row = [&] {
        ImGui::Dummy({width, ImGui::GetTextLineHeight()});
        const ImRect all{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
        return std::array{ImRect(all.Min, {all.Min.x + side, all.Max.y}),
                          ImRect(all.Min + ImVec2(side + px(3), 0), all.Max - ImVec2(side + px(3), 0)),
                          ImRect({all.Max.x - side, all.Min.y}, all.Max)};
    };
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, px(2)});
    const std::array titles = row();
    drawCentred(titles[0], "waits for", Font::Bold, palette().text);
    drawCentred(titles[2], "holds back", Font::Bold, palette().text);
    for (const analysis::StageBox& box : analysis::stageBoxes()) {
        const analysis::Stages named = diagram.waitsFor.named | diagram.holdsBack.named;
        if ((box.stage & rareStages & ~named) != 0) continue;
        // Transfers and compute are pipelines of their own, beside the graphics one.
        if (box.track != analysis::StageBox::Track::Graphics ||
            box.stage == VK_PIPELINE_STAGE_VERTEX_INPUT_BIT)
            ImGui::Dummy({0, px(3)});
        const std::array cells = row();
        drawScopeCell(cells[0], diagram.waitsFor, box.stage, seriesColour(1), "earlier");
        ImGui::GetWindowDrawList()->AddRectFilled(cells[1].Min, cells[1].Max, palette().control, px(3));
        drawCentred(cells[1], box.label, Font::Mono,
                    (box.stage & named) != 0 ? palette().constant : palette().muted);
        drawScopeCell(cells[2], diagram.holdsBack, box.stage, seriesColour(0), "later");
        if (const std::string name = capture::nameOf("VkPipelineStageFlags", box.stage);
            ImGui::IsItemHovered())
            showTooltip(name,
                        fmt::format("{}\n\nWaiting also takes in the stages that are logically earlier or "
                                    "later. The access masks apply only to the stages that are named.",
                                    analysis::explain(name)));
    }
    ImGui::PopStyleVar();
    ImGui::Dummy({0, 0});
    drawScopeCommands(ui, "Waits for", diagram.waitsFor, "earlier");
    drawScopeCommands(ui, "Holds back", diagram.holdsBack, "later");
}

} // namespace vkstages::ui
