// Code within a lesson. A line of Vulkan is three times as wide as the column, so a quote shows a few
// lines here, all of them on hovering, and opens in the Code tab.
#include "base/text.hpp"
#include "lesson/preview.hpp"
#include "ui/course/blocks.hpp"
#include "ui/course/code.hpp"
#include "ui/editor/code_editor.hpp"
#include "ui/widgets/widgets.hpp"

#include <fmt/format.h>

namespace vkstages::ui {
namespace {

using TokenLines = std::vector<std::vector<Token>>;

void drawCodeLines(std::string_view code, std::span<const std::vector<Token>> lines, float scale) {
    const float height = ImFloor(codeLineHeight() * scale);
    const ImVec2 origin = ImGui::GetCursorScreenPos();
    for (std::size_t index = 0; index < lines.size(); ++index)
        drawTokens(origin + ImVec2(0, height * static_cast<float>(index)), code, lines[index], scale);
}

ImVec2 sizeOfCode(std::string_view code, std::size_t lines, float scale) {
    return {widthOf(code, Font::Mono) * scale, ImFloor(codeLineHeight() * scale) * static_cast<float>(lines)};
}

void drawWholeCodeTip(std::string_view code, const TokenLines& lines) {
    const ImVec2 needed = sizeOfCode(code, lines.size(), 1);
    const ImVec2 room = ImGui::GetIO().DisplaySize - ImVec2(px(40), px(40));
    const float scale = ImClamp(ImMin(room.x / needed.x, room.y / needed.y), 0.6F, 1.0F);
    ImGui::BeginTooltip();
    drawCodeLines(code, lines, scale);
    ImGui::Dummy(sizeOfCode(code, lines.size(), scale));
    ImGui::EndTooltip();
}

// Cut off at the right, where it fades.
void drawCodePreview(std::string_view code, std::span<const std::vector<Token>> lines, float scale) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size = sizeOfCode(code, lines.size(), scale);
    const ImRect box{corner, corner + ImVec2(roomLeft(), size.y)};
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.PushClipRect(box.Min, box.Max, true);
    drawCodeLines(code, lines, scale);
    draw.PopClipRect();
    if (const ImU32 clear = palette().card & ~IM_COL32_A_MASK; size.x > box.GetWidth())
        draw.AddRectFilledMultiColor({box.Max.x - px(36), box.Min.y}, box.Max + ImVec2(1, 0), clear,
                                     palette().card, palette().card, clear);
    ImGui::Dummy(box.GetSize());
}

} // namespace

float codeLineHeight() {
    return sizeOf(Font::Mono);
}

void drawTokens(ImVec2 at, std::string_view code, const std::vector<Token>& line, float scale) {
    ImFont* font = fontOf(Font::Mono);
    const float size = codeLineHeight() * scale;
    for (const Token& token : line) {
        const char* begin = code.data() + token.begin;
        const char* end = code.data() + token.end;
        ImGui::GetWindowDrawList()->AddText(font, size, ImFloor(at), colourOf(token.kind), begin, end);
        at.x += font->CalcTextSizeA(size, FLT_MAX, 0, begin, end).x;
    }
}

void drawCodeBlock(const Ui& ui, const lesson::Page& page, const lesson::Block& block) {
    constexpr float smaller = 0.85F;
    const std::string_view code =
        std::string_view(block.text).substr(0, block.text.find_last_not_of('\n') + 1);
    const Language language = languageOf(block.language);
    const TokenLines lines = tokenise(code, language);
    const bool opens = block.quote && !block.quote->path.empty();
    const bool fits = widthOf(code, Font::Mono) * smaller <= roomLeft() - 2 * px(9);

    const bool clicked = card([&] {
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(3)});
        if (block.quote) {
            const std::string note = opens ? counted(lines.size(), "line") + " ▶" : "not found";
            const ImVec2 right = ImGui::GetCursorScreenPos() + ImVec2(roomLeft() - widthOf(note), 0);
            text(fitted(block.quote->file, roomLeft() - widthOf(note) - px(8)), Font::Body,
                 opens ? palette().link : palette().muted);
            drawText(right, note, Font::Body, opens ? palette().muted : palette().warning);
        }
        if (opens && !fits) {
            const std::string shown = lesson::previewOf(code, page, 3);
            if (!shown.empty()) drawCodePreview(shown, tokenise(shown, language), smaller);
        } else if (!code.empty()) {
            drawCodePreview(code, lines, smaller);
        }
        ImGui::PopStyleVar();
    });
    if (!ImGui::IsItemHovered()) return;
    if (!fits && !code.empty()) drawWholeCodeTip(code, lines);
    if (opens) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    if (opens && clicked) openCode(ui, block.quote->path, block.quote->firstLine, block.quote->lastLine);
}

} // namespace vkstages::ui
