#include "ui/widgets/bound_state.hpp"

#include "analysis/analysis.hpp"
#include "analysis/trace/bound_state.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <cstring>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {
using analysis::BoundState;

void boundField(std::string_view label, bool bound, const std::function<void()>& value) {
    field(label, widthOf("push constants") + px(12), [&] { bound ? value() : muted("none"); });
}

void drawBindPoint(const Ui& ui, const BoundState::BindPoint& point, std::string_view label) {
    boundField(label, point.pipeline != ObjectId::None, [&] { objectLink(ui, point.pipeline); });
    if (point.sets.empty()) boundField("sets", false, {});
    for (std::size_t index = 0; index < point.sets.size(); ++index) {
        const BoundState::Set& set = point.sets[index];
        boundField(fmt::format("set {}", index), set.isBound(), [&] {
            if (set.pushed) return paragraph(fmt::format("pushed at command {}", set.command));
            objectLink(ui, set.set);
            for (const std::uint32_t offset : set.dynamicOffsets)
                after(fmt::format("+{}", offset), Font::Body, palette().muted);
        });
    }
}

// The block through which the next draw, or else the last, reads push constants. It gives the bytes their
// types.
const shader::Block* pushBlockNear(const Ui& ui, std::size_t command) {
    const std::vector<analysis::Draw>& draws = ui.analysis().frame.draws;
    auto draw = std::ranges::lower_bound(draws, command, {}, &analysis::Draw::command);
    if (draw == draws.end() && !draws.empty()) --draw;
    if (draw == draws.end()) return nullptr;
    for (const std::size_t index : draw->blocks)
        if (const analysis::BoundBlock& block = ui.analysis().blocks[index];
            block.kind == shader::BlockKind::PushConstant)
            return &block.comparison.block;
    return nullptr;
}

void drawPushConstants(const Ui& ui, const BoundState& state) {
    const shader::Block* block = pushBlockNear(ui, state.lastPush);
    if (block == nullptr) {
        std::string words;
        for (std::size_t at = 0; at + 4 <= state.pushConstants.size(); at += 4) {
            std::uint32_t word = 0;
            std::memcpy(&word, &state.pushConstants[at], 4);
            words += state.pushed[at] ? fmt::format("{:08x} ", word) : "-------- ";
        }
        return paragraph(words, Font::Mono);
    }
    for (const alignment::Member& member : alignment::compare(*block, nullptr, state.pushConstants).members) {
        const bool pushed = member.offset < state.pushed.size() && state.pushed[member.offset];
        text(fitted(fmt::format("{} = {}", member.name, pushed ? member.value.text : "not pushed"),
                    roomLeft(), Font::Mono),
             Font::Mono);
        if (pushed) tooltip(member.value.text);
    }
}

void drawBoundBuffer(const Ui& ui, const analysis::BufferPlace& buffer) {
    objectLink(ui, buffer.buffer);
    if (buffer.offset != 0) after(fmt::format("from {}", buffer.offset), Font::Body, palette().muted);
}

} // namespace

void drawBoundState(const Ui& ui, std::size_t command) {
    if (!ui.capture().frame.commands[command].isRecorded())
        return muted("This call is in no command buffer, and only a command buffer binds anything.");
    const BoundState state = analysis::boundStateAfter(ui.infos(), ui.analysis().frame, command);

    if (state.inDoubt) muted("A call that is not modelled has bound something, so this list is incomplete.");
    const bool dynamic = state.pass != nullptr && state.pass->renderPass == ObjectId::None;
    boundField(dynamic ? "rendering to" : "render pass", state.pass != nullptr, [&] {
        if (dynamic) {
            for (const capture::ImageRange& range : state.pass->images)
                objectLink(ui, range.image);
            return;
        }
        objectLink(ui, state.pass->renderPass);
        after(fmt::format("subpass {}", state.subpass), Font::Body, palette().muted);
    });
    drawBindPoint(ui, state.graphics, "pipeline");
    if (state.compute.pipeline != ObjectId::None) drawBindPoint(ui, state.compute, "compute");
    boundField("push constants", !state.pushConstants.empty(), [&] { drawPushConstants(ui, state); });
    boundField("vertex buffers", !state.vertexBuffers.empty(), [&] {
        for (const auto& [binding, buffer] : state.vertexBuffers) {
            text(std::to_string(binding), Font::Body, palette().muted);
            ImGui::SameLine();
            drawBoundBuffer(ui, buffer);
        }
    });
    boundField("index buffer", state.indexBuffer.buffer != ObjectId::None, [&] {
        drawBoundBuffer(ui, state.indexBuffer);
        sameLineIfFits(widthOf("UINT32", Font::Mono));
        constants("VkIndexType", state.indexType);
    });
    boundField("viewport", state.viewport.has_value(), [&] {
        const VkViewport& viewport = *state.viewport;
        paragraph(
            fmt::format("{:g}×{:g} at {:g}, {:g}", viewport.width, viewport.height, viewport.x, viewport.y));
    });
    boundField("scissor", state.scissor.has_value(), [&] {
        const VkRect2D& scissor = *state.scissor;
        paragraph(fmt::format("{}×{} at {}, {}", scissor.extent.width, scissor.extent.height,
                              scissor.offset.x, scissor.offset.y));
    });
}

} // namespace vkstages::ui
