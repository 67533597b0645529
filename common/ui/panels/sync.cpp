// The frames in flight: each wait, acquire, submit and present, with an arrow from each signal to its wait.
#include "analysis/analysis.hpp"
#include "analysis/views/frame_sync.hpp"
#include "ui/widgets/gutter.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

ImU32 colourOfSignal(const Ui& ui, ObjectId object) {
    if (isFaulty(ui, object)) return palette().error;
    const capture::Object* found = ui.capture().find(object);
    return found != nullptr && found->is("VkFence") ? palette().warning : palette().good;
}

// "signals X" or "for X". It may go on the last line, if that leaves so much room. Returns the height of its
// line.
float drawSyncObject(const Ui& ui, std::string_view word, ObjectId object, std::uint64_t value,
                     std::optional<float> shareLeaving) {
    if (shareLeaving)
        sameLineIfFits(widthOf(word) + widthOf(ui.capture().nameOf(object)) + px(8) + *shareLeaving);
    text(word, Font::Body, colourOfSignal(ui, object));
    const float y = (ImGui::GetItemRectMin().y + ImGui::GetItemRectMax().y) / 2;
    ImGui::SameLine();
    objectLink(ui, object);
    if (value != 0) after(fmt::format("= {}", value), Font::Mono);
    return y;
}

struct SyncArrows {
    std::map<std::pair<std::size_t, ObjectId>, float> signalledAt;
    std::vector<GutterArrow> arrows;
};

void drawSyncCall(const Ui& ui, const analysis::SyncCall& call, std::size_t index, float reserved,
                  SyncArrows& drawn) {
    const bool isWait = call.kind == analysis::SyncCall::Kind::Wait;
    if (call.frame < 0)
        text(verbOf(call.kind), Font::Bold);
    else if (clickableText(verbOf(call.kind), Font::Bold,
                           ui.state.selection.command == call.command ? palette().accent : palette().text))
        ui.selectCommand(call.command, false);
    for (const ObjectId subject : call.subjects)
        objectLinkAfter(ui, subject);
    if (call.simulated) after("simulated", Font::Body, palette().muted);

    ImGui::Indent();
    const auto alone = call.waits.size() + call.signals.size() == 1 ? std::optional(reserved) : std::nullopt;
    for (const analysis::SyncCall::Wait& wait : call.waits) {
        const float y =
            drawSyncObject(ui, isWait ? "on the CPU for" : "after", wait.object, wait.value, alone);
        if (wait.signaller)
            drawn.arrows.push_back(
                {drawn.signalledAt.at({*wait.signaller, wait.object}), y, colourOfSignal(ui, wait.object)});
        if (wait.stages.isNull() || call.frame < 0) continue;
        sameLineIfFits(widthOf("at " + shortName(wait.stages), Font::Mono));
        text("at", Font::Body, palette().muted);
        ImGui::SameLine();
        constants(wait.stages);
    }
    for (const capture::SyncUse& use : call.signals)
        drawn.signalledAt[{index, use.object}] = drawSyncObject(ui, "signals", use.object, use.value, alone);
    ImGui::Unindent();
}

} // namespace

void drawSync(const Ui& ui) {
    // With two frames in flight, a fence is waited for two frames after its submit.
    const std::vector<analysis::SyncCall> calls = analysis::syncCallsOf(ui.capture(), ui.analysis(), 2);
    text("Fence", Font::Bold, palette().warning);
    after("the CPU waits.", Font::Body, palette().muted);
    after("Semaphore", Font::Bold, palette().good);
    after("a queue waits.", Font::Body, palette().muted);
    for (const analysis::Finding& finding : ui.analysis().findings)
        if (std::ranges::any_of(calls, [&](const analysis::SyncCall& call) {
                return std::ranges::find_first_of(call.signals, finding.objects, {},
                                                  &capture::SyncUse::object) != call.signals.end();
            }))
            findingLink(ui, finding);

    const float left = ImGui::GetCursorScreenPos().x;
    SyncArrows drawn;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(5), px(2)});
    ImGui::Indent(px(34));
    for (std::size_t index = 0; index < calls.size();) {
        const int frame = calls[index].frame;
        ImGui::Dummy({0, px(1)});
        card(
            [&] {
                const std::string title = frame == 0 ? "frame n" : fmt::format("frame n − {}", -frame);
                drawText(ImGui::GetCursorScreenPos() + ImVec2(roomLeft() - widthOf(title), 0), title,
                         Font::Body, palette().muted);
                for (const std::size_t first = index; index < calls.size() && calls[index].frame == frame;
                     ++index)
                    drawSyncCall(ui, calls[index], index, index == first ? widthOf(title) : 0, drawn);
            },
            false, frame == 0 ? palette().accent : 0);
    }
    ImGui::Unindent(px(34));
    ImGui::PopStyleVar();
    drawGutter(drawn.arrows, left, left + px(33));
}

} // namespace vkstages::ui
