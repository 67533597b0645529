#include "ui/timeline/lanes.hpp"

#include "analysis/analysis.hpp"
#include "analysis/text/glossary/glossary.hpp"
#include "base/text.hpp"
#include "ui/widgets/gutter.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

std::string spanLabel(VkImageLayout layout, float width) {
    std::string label = shortName(capture::Value::named("VkImageLayout", layout));
    for (const std::string_view ending : {"_OPTIMAL", "_KHR"})
        if (label.ends_with(ending) && widthOf(label, Font::Mono) > width)
            label.resize(label.size() - ending.size());
    return label;
}

void explainSpan(const Ui& ui, const analysis::LayoutSpan& span, VkImageLayout shown) {
    const std::string name = capture::nameOf("VkImageLayout", shown);
    std::string words(analysis::explain(name));
    if (span.change) words += "\n\n" + ui.timeline().layouts.changes[*span.change].sentence;
    if (shown != span.layout)
        words += fmt::format("\n\nThe image was left in {}, but its first transition starts from UNDEFINED, "
                             "which gives up the contents.",
                             shortName(capture::Value::named("VkImageLayout", span.layout)));
    showTooltip(name, words);
}

// A barrier's transition is a solid diamond, and a render pass's a hollow one.
void drawTransitionMark(ImVec2 centre, float radius, bool byBarrier) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddNgonFilled(centre, radius, inkOnFill, 4);
    if (!byBarrier) draw.AddNgonFilled(centre, radius - px(2.5F), IM_COL32_WHITE, 4);
}

void drawSpans(const Ui& ui, const TimelineAxis& axis, const analysis::Lane& lane, float top, float bottom) {
    const std::vector<analysis::LayoutChange>& changes = ui.timeline().layouts.changes;
    const auto startOf = [&](std::size_t index) {
        if (index == lane.spans.size()) return axis.edge(axis.columns.labels.size()) - px(2);
        return lane.spans[index].change ? axis.middle(changes[*lane.spans[index].change].command)
                                        : axis.edge(0);
    };
    const float radius = (bottom - top) * 0.36F;
    for (std::size_t index = 0; index < lane.spans.size(); ++index) {
        const analysis::LayoutSpan& span = lane.spans[index];
        const ImRect box{ImMax(startOf(index), axis.left - 2 * radius), top,
                         ImMin(startOf(index + 1), axis.right + 2 * radius), bottom};
        if (box.Min.x > box.Max.x) continue;
        const VkImageLayout shown = span.discarded ? VK_IMAGE_LAYOUT_UNDEFINED : span.layout;
        ImGui::GetWindowDrawList()->AddRectFilled(box.Min, box.Max, colourOf(shown));
        if (shown == VK_IMAGE_LAYOUT_UNDEFINED) drawHatching(box, mix(colourOf(shown), inkOnFill, 0.16F));
        const ImRect inside{box.Min.x + radius, top, box.Max.x - (index + 1 < lane.spans.size() ? radius : 0),
                            bottom};
        drawCentred(inside, spanLabel(shown, inside.GetWidth() - px(2)), Font::Mono, inkOnFill);
        if (span.change)
            drawTransitionMark({box.Min.x, box.GetCenter().y}, radius,
                               changes[*span.change].transition.cause == capture::Transition::Cause::Barrier);

        if (!isHovered(box)) continue;
        explainSpan(ui, span, shown);
        if (!ImGui::IsMouseClicked(ImGuiMouseButton_Left)) continue;
        ui.select(lane.range.image);
        if (span.change) ui.selectCommand(changes[*span.change].command, ui.state.showSetup);
        ui.showPanel("layouts");
    }
}

// One that starts in an earlier frame comes in from the left edge.
void drawUnorderedPairs(const Ui& ui, const TimelineAxis& axis, ObjectId image, const ImRect& strip) {
    const analysis::Dependencies& dependencies = ui.timeline().dependencies;
    for (const analysis::Pair& pair : dependencies.pairs) {
        const analysis::Touch& first = dependencies.touches[pair.first];
        const analysis::Touch& second = dependencies.touches[pair.second];
        if (!pair.finding || second.access.object != image) continue;
        const float to = axis.middle(second.command) + px(5);
        const float from =
            first.frame < 0 ? axis.edge(0) : ImMin(axis.middle(first.lastCommand), to - px(14));
        drawArc({from, strip.Max.y}, {to, strip.Max.y}, strip.GetHeight() - px(2), palette().error);
        if (isHovered({from, strip.Min.y, to, strip.Max.y}))
            showTooltip({}, "✗ " + analysis::sentenceOf(ui.capture(), dependencies, pair));
    }
}

void drawLane(const Ui& ui, const TimelineAxis& axis, const analysis::Lane& lane) {
    const analysis::Dependencies& dependencies = ui.timeline().dependencies;
    const bool races = std::ranges::any_of(dependencies.pairs, [&](const analysis::Pair& pair) {
        return pair.finding && dependencies.touches[pair.second].access.object == lane.range.image;
    });
    const float headroom = races ? px(18) : 0; // for the arcs
    const float left = ImGui::GetWindowPos().x;
    ImGui::SetCursorScreenPos({left, ImGui::GetCursorScreenPos().y + headroom});
    if (ImGui::InvisibleButton("name",
                               {ImMax(1.0F, axis.left - left - px(4)), ImGui::GetTextLineHeight() + px(2)}))
        ui.select(lane.range.image);
    if (!ImGui::IsItemVisible()) return;
    const ImRect box{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    if (ui.state.selection.object == lane.range.image)
        ImGui::GetWindowDrawList()->AddRectFilled(box.Min, box.Max, palette().selection, px(3));

    // The mip level is what tells such lanes apart, so it is the name that gives way.
    const std::string part = subresourceText(ui.capture(), lane.range);
    const std::string name = ui.capture().nameOf(lane.range.image);
    drawText(box.Min + ImVec2(px(2), px(1)), fitted(name, box.GetWidth() - widthOf(part) - px(6)), Font::Body,
             palette().link);
    drawText({box.Max.x - widthOf(part), box.Min.y + px(1)}, part, Font::Body, palette().muted);
    tooltip(name + " " + part);

    ImGui::PushClipRect({axis.left, box.Min.y - headroom}, {axis.right, box.Max.y}, true);
    drawSpans(ui, axis, lane, box.Min.y, box.Max.y);
    if (races)
        drawUnorderedPairs(ui, axis, lane.range.image,
                           {axis.left, box.Min.y - headroom, axis.right, box.Min.y});
    ImGui::PopClipRect();
}

} // namespace

void drawLanes(const Ui& ui, const TimelineAxis& axis) {
    // Lanes in which something happens come first.
    std::vector<const analysis::Lane*> lanes;
    for (const analysis::Lane& lane : ui.timeline().layouts.lanes)
        lanes.push_back(&lane);
    std::ranges::stable_partition(lanes, [](const analysis::Lane* lane) { return lane->spans.size() > 1; });

    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, px(2)});
    for (std::size_t index = 0; index < lanes.size(); ++index) {
        const WithId id(index);
        drawLane(ui, axis, *lanes[index]);
    }
    ImGui::PopStyleVar();

    const std::optional<std::size_t> command = ui.state.selection.command;
    if (!command || *command >= axis.columns.labels.size()) return;
    const float x = axis.edge(*command + 1) - px(2);
    if (x >= axis.left && x <= axis.right)
        ImGui::GetWindowDrawList()->AddRectFilled({x - px(1), ImGui::GetWindowPos().y},
                                                  {x + px(2), ImGui::GetCursorScreenPos().y}, palette().text);
}

std::string subresourceText(const capture::Capture& capture, const capture::ImageRange& range) {
    std::vector<std::string> parts;
    const auto add = [&](std::string_view noun, std::uint32_t first, std::uint32_t count, const char* total) {
        if (count == capture.info(range.image)[total].u32()) return;
        parts.push_back(count == 1 ? fmt::format("{} {}", noun, first)
                                   : fmt::format("{}s {}–{}", noun, first, first + count - 1));
    };
    add("mip", range.baseMip, range.mipCount, "mipLevels");
    add("layer", range.baseLayer, range.layerCount, "arrayLayers");
    return join(parts, ", ");
}

} // namespace vkstages::ui
