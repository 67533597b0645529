#include "analysis/analysis.hpp"
#include "analysis/views/vertex_table.hpp"
#include "base/text.hpp"
#include "ui/panels/pipeline_parts.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <fmt/format.h>

namespace vkstages::ui {
namespace {

std::string attributeName(const analysis::VertexTable::Attribute& attribute) {
    return attribute.name.empty() ? fmt::format("location {}", attribute.location) : attribute.name;
}

// One element's bytes, with each attribute where it lies. One that is too long runs past the stride's end.
void drawStride(const analysis::VertexTable& table) {
    std::uint32_t bytes = std::max(table.stride, 1U);
    for (const analysis::VertexTable::Attribute& attribute : table.attributes)
        bytes = std::max(bytes, attribute.offset + attribute.size);
    ImGui::Dummy({roomLeft(), ImGui::GetTextLineHeight() + px(2)});
    const ImRect all{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    const auto xOf = [&](std::uint32_t byte) {
        return all.Min.x + all.GetWidth() * static_cast<float>(byte) / static_cast<float>(bytes);
    };
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    drawHatching(all, palette().border);
    for (const analysis::VertexTable::Attribute& attribute : table.attributes) {
        const ImRect box{xOf(attribute.offset), all.Min.y, xOf(attribute.offset + attribute.size) - 1,
                         all.Max.y};
        draw.AddRectFilled(box.Min, box.Max, seriesColour(attribute.location), px(3));
        drawCentred(box, attributeName(attribute), Font::Body, inkOnFill);
        if (isHovered(box))
            showTooltip(capture::nameOf("VkFormat", attribute.format),
                        fmt::format("{}: location {}, {} from offset {}.", attributeName(attribute),
                                    attribute.location, counted(attribute.size, "byte"), attribute.offset));
    }
    if (table.stride < bytes)
        draw.AddRectFilled({xOf(table.stride) - px(1), all.Min.y - px(3)},
                           {xOf(table.stride) + px(2), all.Max.y + px(3)}, palette().error);
}

std::string cellText(const analysis::VertexTable::Attribute& attribute, std::size_t row) {
    std::vector<std::string> parts;
    if (row < attribute.rows.size())
        for (const double number : attribute.rows[row])
            parts.push_back(fmt::format("{:.3g}", number == 0 ? 0 : number)); // not "-0"
    return join(parts, " ");
}

void drawRows(const analysis::VertexTable& table) {
    std::size_t rows = 0;
    for (const analysis::VertexTable::Attribute& attribute : table.attributes)
        rows = std::max(rows, attribute.rows.size());
    if (rows == 0) {
        muted("The buffer's contents are not known.");
        return;
    }
    constexpr std::size_t headerLines = 3;
    const float line = ImGui::GetTextLineHeightWithSpacing();
    const float height = static_cast<float>(std::min<std::size_t>(rows, 5) + headerLines) * line +
                         ImGui::GetStyle().ScrollbarSize;
    if (ImGui::BeginChild("rows", {roomLeft(), height}, 0, ImGuiWindowFlags_HorizontalScrollbar)) {
        ImGui::BeginGroup();
        for (std::size_t row = 0; row < headerLines + rows; ++row)
            text(row < headerLines ? " " : std::to_string(row - headerLines),
                 row == 0 ? Font::Body : Font::Mono, palette().muted);
        ImGui::EndGroup();
        for (const analysis::VertexTable::Attribute& attribute : table.attributes) {
            ImGui::SameLine(0, px(14));
            ImGui::BeginGroup();
            text(attributeName(attribute), Font::Bold);
            text(shortName(capture::Value::named("VkFormat", attribute.format)), Font::Mono,
                 palette().constant);
            text(fmt::format("offset {}", attribute.offset), Font::Mono, palette().muted);
            for (std::size_t row = 0; row < rows; ++row)
                text(cellText(attribute, row), Font::Mono);
            ImGui::EndGroup();
        }
    }
    ImGui::EndChild();
    if (table.elements > rows) muted(fmt::format("The first {} of {}.", rows, table.elements));
}

void drawIndices(const Ui& ui, const capture::Command& draw, const analysis::cmd::Draw::Counts& counts,
                 const analysis::BoundState& state) {
    constexpr std::size_t mostShown = 12;
    std::vector<std::string> indices;
    for (const std::uint32_t index : analysis::firstIndicesOf(ui.analysis(), draw, counts, state, mostShown))
        indices.push_back(std::to_string(index));
    if (counts.vertices > indices.size()) indices.emplace_back("…");
    text("indices", Font::Body, palette().muted);
    objectLinkAfter(ui, state.indexBuffer.buffer);
    after(join(indices, " "), Font::Mono);
}

} // namespace

void drawVertexInput(const Ui& ui, std::size_t command, const analysis::BoundState& state) {
    const capture::Command& draw = ui.capture().frame.commands[command];
    const std::vector<analysis::VertexTable> tables =
        analysis::vertexTablesOf(ui.analysis(), draw, state, 24);
    if (tables.empty()) after("none: no vertex buffer is read", Font::Body, palette().muted);
    if (const auto* decoded = ui.analysis().frame.steps[command].as<analysis::cmd::Draw>();
        decoded != nullptr && decoded->indexed)
        drawIndices(ui, draw, decoded->counts.value_or(analysis::cmd::Draw::Counts{}), state);
    for (const analysis::VertexTable& table : tables) {
        const WithId id(table.binding);
        text(fmt::format("binding {}", table.binding), Font::Body, palette().muted);
        objectLinkAfter(ui, table.buffer);
        after(fmt::format("stride {}, per", table.stride));
        sameLineIfFits(widthOf("INSTANCE", Font::Mono));
        constants("VkVertexInputRate", table.rate);
        drawStride(table);
        drawRows(table);
    }
}

} // namespace vkstages::ui
