// The reads and writes of one image or buffer, with an arrow for each pair that must be ordered.
#include "analysis/analysis.hpp"
#include "ui/course/course.hpp"
#include "ui/timeline/lanes.hpp"
#include "ui/widgets/barrier_diagram.hpp"
#include "ui/widgets/gutter.hpp"
#include "ui/widgets/reveal.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <set>
#include <utility>

namespace vkstages::ui {
namespace {

// The selected object, or the image behind it; otherwise one with an unordered pair; otherwise the busiest.
ObjectId objectToFollow(const Ui& ui, const analysis::Dependencies& dependencies) {
    const ObjectId selected = ui.state.selection.object;
    for (const ObjectId id : {selected, ui.infos().imageViews[selected].range.image})
        if (dependencies.byObject.contains(id)) return id;
    for (const analysis::Pair& pair : dependencies.pairs)
        if (pair.finding) return dependencies.touches[pair.second].access.object;
    for (const analysis::BarrierEntry& entry : ui.timeline().barriers)
        if (entry.command == ui.state.selection.command && dependencies.byObject.contains(entry.object))
            return entry.object;
    return std::ranges::max_element(dependencies.byObject, {},
                                    [](const auto& entry) { return entry.second.size(); })
        ->first;
}

void drawObjectChooser(const Ui& ui, const analysis::Dependencies& dependencies, ObjectId chosen) {
    std::set<ObjectId> unordered;
    for (const analysis::Pair& pair : dependencies.pairs)
        if (pair.finding) unordered.insert(dependencies.touches[pair.second].access.object);
    const auto labelOf = [&](ObjectId id) {
        return (unordered.contains(id) ? "✗ " : "") + ui.capture().nameOf(id);
    };

    ImGui::SetNextItemWidth(roomLeft());
    if (!ImGui::BeginCombo("##object", fitted(labelOf(chosen), roomLeft()).c_str(),
                           ImGuiComboFlags_HeightLarge))
        return;
    for (const auto& [id, touches] : dependencies.byObject) {
        const WithId withId(static_cast<std::size_t>(id));
        if (!listRow("object", labelOf(id), fmt::format("{} reads and writes", touches.size()), id == chosen))
            continue;
        ui.select(id);
        ImGui::CloseCurrentPopup();
    }
    ImGui::EndCombo();
}

void drawTouch(const Ui& ui, const analysis::Touch& touch) {
    const analysis::Access& access = touch.access;
    chip(access.write ? "write" : "read", seriesColour(access.write ? 1 : 2), Font::Bold);
    after(access.how, Font::Bold);
    if (access.isImage()) after(subresourceText(ui.capture(), access.range), Font::Body, palette().muted);
    if (touch.frame < 0) {
        after(touch.frame == -1 ? "in the frame before" : fmt::format("{} frames before", -touch.frame),
              Font::Body, palette().muted);
    } else {
        sameLineIfFits(widthOf(ui.commands()[touch.command].calledAs, Font::Mono) + px(30));
        commandLink(ui, touch.command, ui.state.showSetup);
        if (touch.lastCommand != touch.command)
            after(fmt::format("to {}", touch.lastCommand), Font::Body, palette().muted);
    }
    if (touch.transition) layoutChange(touch.transition->from, touch.transition->to);
    if (access.stages == 0) return;
    constants("VkPipelineStageFlags", analysis::classicStages(access.stages));
    constants("VkAccessFlags", analysis::classicAccess(access.access));
}

void drawPair(const Ui& ui, const analysis::Dependencies& dependencies, const analysis::Pair& pair) {
    const std::string sentence = analysis::sentenceOf(ui.capture(), dependencies, pair);
    const ImU32 colour = pair.ordered() ? palette().good : pair.finding ? palette().error : palette().muted;
    // An acquire follows a present, though neither writes.
    const bool writes =
        dependencies.touches[pair.first].access.write || dependencies.touches[pair.second].access.write;
    text(fmt::format("{} {}",
                     pair.ordered() ? "✓"
                     : pair.finding ? "✗"
                                    : "?",
                     writes ? analysis::nameOf(pair.hazard) : "ordered by"),
         Font::Body, colour);
    tooltip(sentence);
    for (const analysis::Link& link : pair.chain) {
        const std::string name =
            fmt::format("{}{}", &link == pair.chain.data() ? "" : "→ ", analysis::nameOf(link.kind));
        sameLineIfFits(widthOf(name));
        const bool clicked = clickableText(name, Font::Body, palette().link);
        tooltip(sentence);
        if (clicked && link.frame == 0 && link.barrier) {
            ui.selectCommand(link.command, ui.state.showSetup);
            ui.state.selection.barrier = link.barrier;
            ui.showPanel("barriers");
        } else if (clicked) {
            ui.showPanel(link.barrier ? "barriers" : link.object != ObjectId::None ? "sync" : "dependencies");
        }
    }
    if (pair.ordered()) return;
    paragraph(sentence, Font::Body, colour);
    if (pair.finding) codeToCopy("The cure, as C++", ui.analysis().findings[*pair.finding].code);
}

// Scrolls to the card just drawn, once for each finding and each step of a lesson.
void revealFinding(const Ui& ui, const analysis::Finding& finding) {
    static std::tuple<std::string, ObjectId, std::uint64_t> revealed;
    const std::tuple now{finding.id, finding.objects.empty() ? ObjectId::None : finding.objects.front(),
                         ui.course != nullptr ? std::uint64_t{ui.course->visit} : 0};
    // For a few frames, since ImGui scrolls no further than the last frame's contents reached.
    static int framesLeft = 0;
    framesLeft = std::exchange(revealed, now) != now ? 3 : std::max(framesLeft - 1, 0);
    if (framesLeft == 0) return;
    ui.requests.redraw = true;
    scrollToLastItem();
}

// Of the unordered pairs that a finding points at, the first that lies within this frame, or else the first.
const analysis::Pair* plainestHazard(const Ui& ui, const analysis::Dependencies& dependencies,
                                     std::span<const std::size_t> touches) {
    const analysis::Pair* first = nullptr;
    for (const analysis::Pair& pair : dependencies.pairs) {
        if (!pair.finding || !std::ranges::binary_search(touches, pair.second) ||
            ui.analysis().findings[*pair.finding].command != dependencies.touches[pair.second].command)
            continue;
        if (dependencies.touches[pair.first].frame == 0) return &pair;
        if (first == nullptr) first = &pair;
    }
    return first;
}

void drawTouches(const Ui& ui, const analysis::Dependencies& dependencies,
                 std::span<const std::size_t> touches) {
    std::multimap<std::size_t, const analysis::Pair*> pairsEndingAt;
    for (const analysis::Pair& pair : dependencies.pairs)
        if (std::ranges::binary_search(touches, pair.second)) pairsEndingAt.emplace(pair.second, &pair);

    const float left = ImGui::GetCursorScreenPos().x;
    std::map<std::size_t, float> rowOf;
    std::vector<GutterArrow> arrows;
    const analysis::Pair* hazard = plainestHazard(ui, dependencies, touches);
    ImGui::Indent(px(36));
    for (const std::size_t index : touches) {
        const WithId id(index);
        const analysis::Touch& touch = dependencies.touches[index];
        const float y = ImGui::GetCursorScreenPos().y + px(6) + ImGui::GetTextLineHeight() / 2;
        rowOf[index] = y + px(5);
        const bool selected = touch.frame == 0 && ui.state.selection.command == touch.command;
        card(
            [&] {
                drawTouch(ui, touch);
                for (auto [at, end] = pairsEndingAt.equal_range(index); at != end; ++at) {
                    const analysis::Pair& pair = *at->second;
                    const WithId pairId(pair.first);
                    drawPair(ui, dependencies, pair);
                    if (rowOf.contains(pair.first))
                        arrows.push_back({rowOf[pair.first], y - px(3),
                                          pair.finding     ? palette().error
                                          : pair.ordered() ? palette().good
                                                           : palette().muted,
                                          pair.finding.has_value()});
                }
            },
            selected);
        if (hazard != nullptr && hazard->second == index)
            revealFinding(ui, ui.analysis().findings[*hazard->finding]);
        // A selected barrier has its diagram at the top.
        if (hazard == nullptr && selected && !touch.transition) revealLastItem(ui);
    }
    ImGui::Unindent(px(36));
    drawGutter(arrows, left, left + px(35));
}

} // namespace

void drawDependencies(const Ui& ui) {
    const analysis::Dependencies& dependencies = ui.timeline().dependencies;
    if (dependencies.byObject.empty()) {
        muted("Nothing is read or written here.");
        return;
    }
    const std::vector<analysis::BarrierEntry>& barriers = ui.timeline().barriers;
    for (std::size_t index = 0; index < barriers.size(); ++index) {
        if (barriers[index].command != ui.state.selection.command || !barriers[index].barrier) continue;
        card([&] {
            if (fold("diagram", "The selected " + barriers[index].title, true)) drawBarrierDiagram(ui, index);
        });
        break;
    }

    const ObjectId object = objectToFollow(ui, dependencies);
    drawObjectChooser(ui, dependencies, object);
    if (!dependencies.complete)
        muted("Some commands that may order work are not modelled, so a gap here proves nothing.");
    const std::span<const std::size_t> touches = dependencies.byObject.at(object);
    constexpr std::size_t mostShown = 200;
    drawTouches(ui, dependencies, touches.first(std::min(touches.size(), mostShown)));
    if (touches.size() > mostShown) muted(fmt::format("and {} more", touches.size() - mostShown));
}

} // namespace vkstages::ui
