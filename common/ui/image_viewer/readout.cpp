// One pixel's numbers: each sample's, at its position, beside the colour that they resolve to.
#include "analysis/views/image_moments.hpp"
#include "ui/image_viewer/parts.hpp"
#include "ui/widgets/widgets.hpp"

#include <cmath>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

struct ReadoutRow {
    std::string label;
    std::vector<std::string> cells;
    ImU32 colour = 0; // of its swatch; 0 for none
    std::string help;
};

ReadoutRow rowOfValues(std::string label, const capture::TexelFormat& format,
                       const std::array<double, 4>& values, const analysis::Look& look,
                       std::string help = {}) {
    ReadoutRow row{
        std::move(label), {}, screenColour(analysis::colourOf(format, values, look)), std::move(help)};
    for (std::size_t index = 0; index < format.channels.size(); ++index)
        row.cells.push_back(valueText(format.channels[index], values[index]));
    return row;
}

std::vector<ReadoutRow> rowsOfTexel(const capture::TexelFormat& format, const capture::Texel& texel,
                                    const analysis::Look& look) {
    const capture::Numeric numeric = format.channels.front().numeric;
    std::vector<ReadoutRow> rows{rowOfValues(numeric == capture::Numeric::Srgb ? "linear" : "value", format,
                                             texel.values, look, "What a shader reads from this format.")};
    if (numeric != capture::Numeric::Srgb && numeric != capture::Numeric::Unorm) return rows;
    ReadoutRow& stored =
        rows.emplace_back(ReadoutRow{.label = "stored", .help = "The integers in the image's memory."});
    for (std::size_t index = 0; index < format.channels.size(); ++index)
        stored.cells.push_back(std::to_string(texel.stored[index]));
    return rows;
}

// What the device's own resolve wrote, where the frame has one of these very samples; otherwise their mean.
ReadoutRow rowOfResolved(const Ui& ui, const Sight& sight, std::uint32_t x, std::uint32_t y,
                         const analysis::Look& look) {
    if (const auto resolve =
            analysis::resolveOf(ui.analysis().frame, sight.moment.part, sight.moment.command)) {
        const Sight target = sightAt(ui, {resolve->target, resolve->command});
        if (const capture::Texels* texels = target.texels();
            texels != nullptr && x < texels->width && y < texels->height) {
            const capture::TexelFormat format = capture::texelFormatOf(texels->format).value();
            return rowOfValues("resolved", format, capture::texelAt(*texels, format, x, y).values, look,
                               fmt::format("Read from {}, after command {}.",
                                           ui.capture().nameOf(resolve->target.image), resolve->command));
        }
    }
    const capture::TexelFormat format = capture::texelFormatOf(sight.texels()->format).value();
    return rowOfValues("mean", format, analysis::meanOfSamples(*sight.texels(), format, x, y), look,
                       "Worked out here: nothing resolves the samples as they are now.");
}

// The pixel, filled with its resolved colour, with a numbered disc for each sample.
void drawSampleDiagram(const Ui& ui, const ImRect& pixel, std::span<const ReadoutRow> rows) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddRectFilled(pixel.Min, pixel.Max, rows.back().colour);
    draw.AddRect(pixel.Min, pixel.Max, palette().muted);
    const auto samples = static_cast<std::uint32_t>(rows.size() - 1);
    const std::vector<std::array<float, 2>> positions = samplePositions(ui, samples);
    const float radius = ImMin(pixel.GetWidth() * 0.24F / std::sqrt(static_cast<float>(samples)), px(12));
    for (std::size_t sample = 0; sample < positions.size(); ++sample) {
        const ImVec2 centre =
            pixel.Min + ImVec2(positions[sample][0], positions[sample][1]) * pixel.GetSize();
        const ImU32 ink = inkOn(rows[sample].colour);
        draw.AddCircleFilled(centre, radius, rows[sample].colour);
        draw.AddCircle(centre, radius, ink);
        if (radius >= px(7))
            drawCentred({centre - ImVec2(px(20), 0), centre + ImVec2(px(20), 0)}, std::to_string(sample),
                        Font::Body, ink);
    }
    if (isHovered(pixel))
        showTooltip({}, positions.empty() ? "This device does not say where its samples lie."
                                          : "One pixel, with each sample at its standard position.");
}

void drawReadoutRows(const ImRect& box, std::string_view title, const capture::TexelFormat& format,
                     std::span<const ReadoutRow> rows) {
    const float line = ImGui::GetTextLineHeight();
    const float labels = ImMax(widthOf("resolved") + line + px(6), widthOf("0000, 000", Font::Bold));
    const float column =
        ImMin((box.GetWidth() - labels) / static_cast<float>(format.channels.size()), px(90));
    const auto drawCell = [&](std::size_t index, float top, std::string_view words, ImU32 colour) {
        const std::string shown = fitted(words, column - px(3), Font::Mono);
        drawText({box.Min.x + labels + static_cast<float>(index + 1) * column - widthOf(shown, Font::Mono),
                  top + px(1)},
                 shown, Font::Mono, colour);
    };
    drawText(box.Min, title, Font::Bold, palette().text);
    for (std::size_t index = 0; index < format.channels.size(); ++index)
        drawCell(index, box.Min.y, {&format.channels[index].name, 1}, palette().muted);

    ImVec2 at = box.Min;
    for (const ReadoutRow& row : rows) {
        at.y += line;
        if (row.colour != 0) {
            const ImRect swatch{at + ImVec2(0, px(2)), at + ImVec2(line - px(4), line - px(2))};
            ImGui::GetWindowDrawList()->AddRectFilled(swatch.Min, swatch.Max, row.colour);
            ImGui::GetWindowDrawList()->AddRect(swatch.Min, swatch.Max, palette().muted);
        }
        drawText(at + ImVec2(line, 0), row.label, Font::Body, palette().text);
        for (std::size_t index = 0; index < row.cells.size(); ++index)
            drawCell(index, at.y, row.cells[index], palette().text);
        if (!row.help.empty() && isHovered({at, {box.Max.x, at.y + line}})) showTooltip({}, row.help);
    }
}

} // namespace

std::string valueText(const capture::Channel& channel, double value) {
    if (channel.numeric == capture::Numeric::Uint || channel.numeric == capture::Numeric::Sint)
        return fmt::format("{:.0f}", value);
    if (channel.name == 'D') return fmt::format("{:.5f}", value);
    return std::abs(value) < 10 ? fmt::format("{:.3f}", value) : fmt::format("{:.4g}", value);
}

ImU32 inkOn(ImU32 fill) {
    const ImVec4 colour = ImGui::ColorConvertU32ToFloat4(fill);
    return 0.3F * colour.x + 0.6F * colour.y + 0.1F * colour.z > 0.5F ? IM_COL32_BLACK : IM_COL32_WHITE;
}

std::vector<std::array<float, 2>> samplePositions(const Ui& ui, std::uint32_t samples) {
    if (!capture::Typed<VkPhysicalDeviceProperties>(ui.capture().device.properties)
             .limits()
             .standardSampleLocations())
        return {};
    return capture::standardSamplePositions(samples);
}

float pixelReadoutHeight(const Ui& ui) {
    const std::uint32_t samples = ui.infos().images[ui.stepping->viewer.part.image].samples;
    return static_cast<float>(samples + 2) * ImGui::GetTextLineHeight();
}

void drawPixelReadout(const Ui& ui, const Sight& sight) {
    const Viewer& viewer = ui.stepping->viewer;
    const capture::Texels* texels = sight.texels();
    if (texels == nullptr) return;
    const std::optional<ImVec2> place = viewer.pointed ? viewer.pointed : viewer.pinned;
    if (!place)
        return muted(
            "Point at a pixel for its values, and click to keep it. The wheel zooms; dragging pans.");

    const auto [x, y] = texelUnder(*texels, *place);
    const capture::TexelFormat format = capture::texelFormatOf(texels->format).value();
    if (analysis::isUnwritten(*texels, format, x, y))
        return paragraph(fmt::format("Pixel {}, {} is undefined: nothing has written it.", x, y));

    const analysis::Look look{.range = viewerLook(ui, sight).range};
    ImGui::Dummy({roomLeft(), pixelReadoutHeight(ui)});
    ImRect box{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    std::vector<ReadoutRow> rows;
    if (texels->samples == 1) {
        rows = rowsOfTexel(format, capture::texelAt(*texels, format, x, y), look);
    } else {
        for (std::uint32_t sample = 0; sample < texels->samples; ++sample)
            rows.push_back(rowOfValues(fmt::format("sample {}", sample), format,
                                       capture::texelAt(*texels, format, x, y, sample).values, look));
        rows.push_back(rowOfResolved(ui, sight, x, y, look));
        const float side = ImMin(ImMin(box.GetHeight() - px(6), px(130)), box.GetWidth() / 4);
        drawSampleDiagram(ui, {box.Min + ImVec2(0, px(4)), box.Min + ImVec2(side, side + px(4))}, rows);
        box.Min.x += side + px(10);
    }
    drawReadoutRows(box, fmt::format("{}, {}", x, y), format, rows);
}

} // namespace vkstages::ui
