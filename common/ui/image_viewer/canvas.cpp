// The image itself, from the whole of it down to the samples of one pixel.
#include "ui/image_viewer/parts.hpp"
#include "ui/widgets/widgets.hpp"

#include <cmath>

namespace vkstages::ui {
namespace {

// Where the texels are on the screen.
struct Placing {
    ImVec2 size;   // of the image, in texels
    ImVec2 origin; // of its top-left corner
    float zoom = 1;

    ImVec2 at(std::uint32_t x, std::uint32_t y) const {
        return origin + ImVec2(static_cast<float>(x), static_cast<float>(y)) * zoom;
    }
    ImVec2 placeOf(ImVec2 point) const { return (point - origin) / (size * zoom); }
};

// The wheel zooms about the pointer, a drag pans, and a click pins a pixel.
Placing steer(Viewer& viewer, const ImRect& box, ImVec2 size) {
    const ImGuiIO& io = ImGui::GetIO();
    const float fit = ImMin(box.GetWidth() / size.x, box.GetHeight() / size.y);
    const bool hovered = ImGui::IsItemHovered();
    if (!viewer.zoom) viewer.centre = {0.5F, 0.5F};
    if (hovered && io.MouseWheel != 0) {
        const float before = viewer.zoom.value_or(fit);
        const float now = ImClamp(before * std::pow(1.5F, io.MouseWheel), fit, ImMax(fit, px(240)));
        viewer.centre += (io.MousePos - box.GetCenter()) / size * (1 / before - 1 / now);
        viewer.zoom = now > fit ? std::optional(now) : std::nullopt;
    }
    if (viewer.zoom && ImGui::IsItemActive() && !ImGui::IsItemActivated())
        viewer.centre -= io.MouseDelta / (size * *viewer.zoom);
    viewer.centre = viewer.zoom ? ImClamp(viewer.centre, {0, 0}, {1, 1}) : ImVec2(0.5F, 0.5F);

    const float zoom = viewer.zoom.value_or(fit);
    const Placing placing{size, ImFloor(box.GetCenter() - viewer.centre * size * zoom), zoom};
    const ImVec2 place = placing.placeOf(io.MousePos);
    viewer.pointed = hovered && ImRect(0, 0, 1, 1).Contains(place) ? std::optional(place) : std::nullopt;
    if (ImGui::IsItemDeactivated() && io.MouseDragMaxDistanceSqr[0] < px(4) * px(4))
        viewer.pinned = viewer.pointed;
    return placing;
}

// The texels in sight, and no more of them than there are pixels to show them.
analysis::TexelGrid gridInSight(const capture::Texels& texels, const Placing& placing, const ImRect& box) {
    const float pixelsPerTexel = placing.zoom * ImGui::GetIO().DisplayFramebufferScale.x;
    const auto stride = static_cast<std::uint32_t>(ImMax(1.0F, 1 / pixelsPerTexel));
    auto [left, top] = texelUnder(texels, placing.placeOf(box.Min));
    const auto [right, bottom] = texelUnder(texels, placing.placeOf(box.Max));
    left -= left % stride;
    top -= top % stride;
    return {left, top, (right - left) / stride + 1, (bottom - top) / stride + 1, stride};
}

void drawTexelValues(const ImRect& cell, const capture::TexelFormat& format, const capture::Texel& texel,
                     const analysis::Look& look) {
    const ImU32 ink = inkOn(screenColour(analysis::colourOf(format, texel.values, look)));
    const float line = ImGui::GetTextLineHeight();
    const std::size_t count = look.channel ? 1 : format.channels.size();
    if (cell.GetHeight() < static_cast<float>(count) * line + px(4) ||
        cell.GetWidth() < widthOf("0.00000", Font::Mono))
        return;
    float top = cell.GetCenter().y - static_cast<float>(count) * line / 2;
    for (std::size_t index = 0; index < format.channels.size(); ++index) {
        if (look.channel && look.channel != index) continue;
        drawCentred({cell.Min.x, top, cell.Max.x, top + line},
                    valueText(format.channels[index], texel.values[index]), Font::Mono, ink);
        top += line;
    }
}

// Close up: lines between the pixels, then each sample where it lies, or each value.
void drawCloseUp(const Ui& ui, const capture::Texels& texels, const analysis::TexelGrid& grid,
                 const Placing& placing, const analysis::Look& look) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    constexpr ImU32 lineColour = IM_COL32(128, 128, 128, 110);
    const std::uint32_t right = grid.x + grid.width;
    const std::uint32_t bottom = grid.y + grid.height;
    for (std::uint32_t x = grid.x; x <= right; ++x)
        draw.AddRectFilled(ImFloor(placing.at(x, grid.y)), ImFloor(placing.at(x, bottom)) + ImVec2(1, 0),
                           lineColour);
    for (std::uint32_t y = grid.y; y <= bottom; ++y)
        draw.AddRectFilled(ImFloor(placing.at(grid.x, y)), ImFloor(placing.at(right, y)) + ImVec2(0, 1),
                           lineColour);
    if (placing.zoom < px(32)) return;

    const capture::TexelFormat format = capture::texelFormatOf(texels.format).value();
    const std::vector<std::array<float, 2>> positions = samplePositions(ui, texels.samples);
    const float radius = placing.zoom * 0.22F / std::sqrt(static_cast<float>(texels.samples));
    for (std::uint32_t y = grid.y; y < bottom; ++y)
        for (std::uint32_t x = grid.x; x < right; ++x) {
            if (analysis::isUnwritten(texels, format, x, y)) continue;
            if (texels.samples == 1) {
                drawTexelValues({placing.at(x, y), placing.at(x + 1, y + 1)}, format,
                                capture::texelAt(texels, format, x, y), look);
                continue;
            }
            for (std::uint32_t sample = 0; sample < positions.size(); ++sample) {
                const ImVec2 centre =
                    placing.at(x, y) + ImVec2(positions[sample][0], positions[sample][1]) * placing.zoom;
                const ImU32 fill = screenColour(
                    analysis::colourOf(format, capture::texelAt(texels, format, x, y, sample).values, look));
                draw.AddCircleFilled(centre, radius + 1, mix(fill, inkOn(fill), 0.3F), 12);
                draw.AddCircleFilled(centre, radius, fill, 12);
            }
        }
}

void outlineTexel(const capture::Texels& texels, const Placing& placing, ImVec2 place, ImU32 colour) {
    const auto [x, y] = texelUnder(texels, place);
    ImRect cell{placing.at(x, y), placing.at(x + 1, y + 1)};
    cell.Expand(ImMax(0.0F, px(4) - placing.zoom / 2));
    ImGui::GetWindowDrawList()->AddRect(cell.Min, cell.Max, IM_COL32_BLACK, 0, 0, px(4));
    ImGui::GetWindowDrawList()->AddRect(cell.Min, cell.Max, colour, 0, 0, px(2));
}

} // namespace

std::array<std::uint32_t, 2> texelUnder(const capture::Texels& texels, ImVec2 place) {
    const auto along = [](float part, std::uint32_t count) {
        return ImMin(static_cast<std::uint32_t>(ImSaturate(part) * static_cast<float>(count)), count - 1);
    };
    return {along(place.x, texels.width), along(place.y, texels.height)};
}

void drawCanvas(const Ui& ui, const ImRect& box, const Sight& sight) {
    Viewer& viewer = ui.stepping->viewer;
    ImGui::SetCursorScreenPos(box.Min);
    ImGui::BeginChild("canvas", box.GetSize(), 0, ImGuiWindowFlags_NoScrollbar);
    ImGui::InvisibleButton("texels", box.GetSize());
    // The wheel zooms here, and must not also scroll the panel.
#if IMGUI_VERSION_NUM < 18900
    ImGui::SetItemUsingMouseWheel();
#else
    ImGui::SetItemKeyOwner(ImGuiKey_MouseWheelY);
#endif
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    if (const capture::Texels* texels = sight.texels()) {
        const Placing placing =
            steer(viewer, box, {static_cast<float>(texels->width), static_cast<float>(texels->height)});
        const analysis::TexelGrid grid = gridInSight(*texels, placing, box);
        const analysis::Look look = viewerLook(ui, sight);
        draw.AddRectFilled(box.Min, box.Max, palette().card);
        draw.AddImage(textureOf(ui, "canvas", sight.read, grid, look), placing.at(grid.x, grid.y),
                      placing.at(grid.x + grid.width * grid.stride, grid.y + grid.height * grid.stride));
        if (placing.zoom >= px(10)) drawCloseUp(ui, *texels, grid, placing, look);
        if (viewer.pointed && placing.zoom >= px(6))
            outlineTexel(*texels, placing, *viewer.pointed, IM_COL32_WHITE);
        if (viewer.pinned) outlineTexel(*texels, placing, *viewer.pinned, palette().accent);
    } else {
        viewer.pointed.reset();
        drawNoTexels(ui, box, sight, true);
    }
    ImGui::EndChild();
}

} // namespace vkstages::ui
