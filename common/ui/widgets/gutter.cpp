#include "ui/widgets/gutter.hpp"

#include "ui/widgets/widgets.hpp"

#include <algorithm>

namespace vkstages::ui {
namespace {

void drawGutterArrow(const GutterArrow& arrow, float x, float right) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    const float thickness = px(arrow.broken ? 2.5F : 1.5F);
    const float bend = ImMin(px(5), (arrow.to - arrow.from) / 2);
    draw.PathLineTo({right, arrow.from});
    draw.PathArcToFast({x + bend, arrow.from + bend}, bend, 9, 6);
    draw.PathArcToFast({x + bend, arrow.to - bend}, bend, 6, 3);
    draw.PathStroke(arrow.colour, 0, thickness);
    drawArrow({x + bend, arrow.to}, {right, arrow.to}, arrow.colour);
    if (!arrow.broken) return;
    const ImVec2 middle{x, (arrow.from + arrow.to) / 2};
    draw.AddCircleFilled(middle, px(7), palette().window);
    drawCentred({middle - ImVec2(px(10), px(10)), middle + ImVec2(px(10), px(10))}, "✗", Font::Bold,
                arrow.colour);
}

} // namespace

void drawGutter(std::span<const GutterArrow> arrows, float left, float right) {
    std::vector<GutterArrow> sorted(arrows.begin(), arrows.end());
    std::ranges::stable_sort(sorted, {}, [](const GutterArrow& arrow) { return arrow.to - arrow.from; });
    std::vector<std::vector<GutterArrow>> tracks;
    for (const GutterArrow& arrow : sorted) {
        const auto crosses = [&](const GutterArrow& other) {
            return other.from < arrow.to && arrow.from < other.to;
        };
        const auto free = std::ranges::find_if(
            tracks, [&](const auto& track) { return std::ranges::none_of(track, crosses); });
        (free != tracks.end() ? *free : tracks.emplace_back()).push_back(arrow);
    }
    const float spacing =
        ImMin(px(9), (right - left - px(18)) / ImMax(1.0F, static_cast<float>(tracks.size()) - 1));
    float x = right - px(13);
    for (const std::vector<GutterArrow>& track : tracks) {
        for (const GutterArrow& arrow : track)
            drawGutterArrow(arrow, x, right);
        x -= spacing;
    }
}

void drawArc(ImVec2 from, ImVec2 to, float height, ImU32 colour) {
    const ImVec2 rise{0, height * 4 / 3}; // a cubic reaches three quarters of the way to its control points
    const ImVec2 neck = to - ImVec2(0, px(5));
    ImGui::GetWindowDrawList()->AddBezierCubic(from, from - rise, to - rise, neck, colour, px(2));
    drawArrow(neck - ImVec2(0, px(2)), to, colour);
}

} // namespace vkstages::ui
