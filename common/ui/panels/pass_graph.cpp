// A render pass: its subpasses from left to right with the dependencies arching over them, and under them a
// row for each attachment, from its load through its role in each subpass to its store.
#include "analysis/analysis.hpp"
#include "ui/panels/pipeline_parts.hpp"
#include "ui/widgets/gutter.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <array>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

// Before the pass, each subpass, after the pass.
std::vector<ImRect> passColumns(std::size_t subpasses) {
    const float width = roomLeft();
    ImGui::Dummy({width, ImGui::GetTextLineHeight() + px(4)});
    const ImRect all{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    const float each = (width + px(8)) / static_cast<float>(subpasses + 2);
    std::vector<ImRect> cells;
    for (std::size_t column = 0; column < subpasses + 2; ++column) {
        const float left = all.Min.x + static_cast<float>(column) * each;
        cells.emplace_back(left, all.Min.y, left + each - px(8), all.Max.y);
    }
    return cells;
}

void drawSubpassRow(const Ui& ui, const capture::PassInstance& instance,
                    std::optional<std::uint32_t> current) {
    const capture::RenderPass& pass = instance.pass;
    if (!pass.dependencies.empty()) ImGui::Dummy({0, px(pass.subpasses.size() > 1 ? 34 : 20)});
    const std::vector<ImRect> cells = passColumns(pass.subpasses.size());
    for (std::size_t column = 0; column < cells.size(); ++column) {
        const bool outside = column == 0 || column + 1 == cells.size();
        const bool lit = !outside && current == column - 1;
        if (!outside)
            ImGui::GetWindowDrawList()->AddRectFilled(cells[column].Min, cells[column].Max,
                                                      lit ? palette().accent : palette().control, px(3));
        drawCentred(cells[column], outside ? "EXTERNAL" : fmt::format("subpass {}", column - 1),
                    outside ? Font::Mono : Font::Bold,
                    lit       ? palette().onAccent
                    : outside ? palette().muted
                              : palette().text);
    }
    for (std::size_t index = 0; index < pass.dependencies.size(); ++index) {
        const capture::RenderPass::Dependency& dependency = pass.dependencies[index];
        const std::size_t from =
            dependency.srcSubpass >= pass.subpasses.size() ? 0 : dependency.srcSubpass + 1;
        const std::size_t to = std::min<std::size_t>(dependency.dstSubpass, pass.subpasses.size()) + 1;
        const float reach = static_cast<float>(std::max(from, to) - std::min(from, to));
        const ImVec2 start{cells[from].GetCenter().x + px(22) / (1 + reach), cells[from].Min.y};
        const ImVec2 end{cells[to].GetCenter().x - px(22) / (1 + reach), cells[to].Min.y};
        const float height = ImMin(px(6) + px(14) * reach, px(36));
        const bool hovered = isHovered({ImMin(start.x, end.x), start.y - height - px(4),
                                        ImMax(start.x, end.x), start.y - height + px(12)});
        drawArc(start, end, height, hovered ? palette().text : palette().link);
        for (const analysis::BarrierEntry& entry : ui.analysis().frame.barriers) {
            if (!hovered || entry.object != instance.renderPass || entry.dependencyIndex != index) continue;
            showTooltip(entry.title, entry.sentence);
            if (!ImGui::IsMouseClicked(ImGuiMouseButton_Left)) break;
            ui.selectCommand(entry.command, false);
            ui.showPanel("barriers");
            break;
        }
    }
}

void drawOperation(const ImRect& cell, const capture::Value& operation, std::string_view when,
                   VkImageLayout layout) {
    ImGui::GetWindowDrawList()->AddRectFilled(cell.Min, cell.Max, palette().control, px(3));
    ImGui::GetWindowDrawList()->AddRectFilled({cell.Min.x, cell.Max.y - px(3)}, cell.Max, colourOf(layout));
    drawCentred(cell, shortName(operation), Font::Mono, palette().constant);
    if (isHovered(cell))
        showTooltip(toText(operation),
                    fmt::format("{} is {}.", when, capture::nameOf("VkImageLayout", layout)));
}

void drawAttachmentRow(const Ui& ui, const capture::PassInstance& instance, std::uint32_t index) {
    const VkAttachmentDescription& description = instance.pass.attachments[index].description;
    text(std::to_string(index), Font::Bold);
    objectLinkAfter(ui, instance.images[index].image);
    after(fmt::format("{}×", static_cast<std::uint32_t>(description.samples)), Font::Body, palette().muted);
    after(shortName(capture::Value::named("VkFormat", description.format)), Font::Mono, palette().muted);

    const bool dynamic = instance.renderPass == ObjectId::None;
    const std::vector<ImRect> cells = passColumns(instance.pass.subpasses.size());
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddLine(cells.front().GetCenter(), cells.back().GetCenter(), palette().muted, px(1));
    drawOperation(cells.front(), capture::Value::named("VkAttachmentLoadOp", description.loadOp),
                  dynamic ? "imageLayout" : "initialLayout", description.initialLayout);
    drawOperation(cells.back(), capture::Value::named("VkAttachmentStoreOp", description.storeOp),
                  dynamic ? "imageLayout" : "finalLayout", description.finalLayout);
    for (std::size_t subpass = 0; subpass < instance.pass.subpasses.size(); ++subpass)
        for (const capture::RenderPass::Reference& reference : instance.pass.subpasses[subpass]) {
            if (reference.attachment != index) continue;
            constexpr std::array roles{"input", "colour", "resolve", "depth", "resolve"};
            const ImRect& cell = cells[subpass + 1];
            draw.AddRectFilled(cell.Min, cell.Max, colourOf(reference.layout), px(3));
            drawCentred(cell, roles.at(static_cast<std::size_t>(reference.role)), Font::Body, inkOnFill);
            if (isHovered(cell))
                showTooltip(capture::nameOf("VkImageLayout", reference.layout),
                            dynamic ? "Its layout while rendering." : "Its layout during this subpass.");
        }
}

} // namespace

void drawPassGraph(const Ui& ui, const capture::PassInstance& instance,
                   std::optional<std::uint32_t> subpass) {
    card([&] {
        text(instance.renderPass != ObjectId::None ? "Render pass" : "Dynamic rendering", Font::Bold);
        if (instance.renderPass != ObjectId::None) objectLinkAfter(ui, instance.renderPass);
        if (instance.renderPass != ObjectId::None)
            drawSubpassRow(ui, instance, subpass);
        else
            muted("It changes no layout and has no dependencies: barriers before and after it do both.");
        for (std::uint32_t index = 0; index < instance.pass.attachments.size(); ++index)
            drawAttachmentRow(ui, instance, index);
    });
}

} // namespace vkstages::ui
