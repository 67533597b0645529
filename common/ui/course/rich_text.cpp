#include "ui/course/rich_text.hpp"

#include "ui/widgets/widgets.hpp"

#include <algorithm>

namespace vkstages::ui {
namespace {

// A word or a space, or the part of a word that is in one style.
struct TextPiece {
    std::string_view text;
    const lesson::Style* style = nullptr;
    ImFont* font = nullptr;
    float size = 0;
    float width = 0;
    ImVec2 at{};
};

float exactWidth(const TextPiece& piece, std::string_view text) {
    return piece.font->CalcTextSizeA(piece.size, FLT_MAX, 0, text.data(), text.data() + text.size()).x;
}

bool isGap(const TextPiece& piece) {
    return piece.text == " " || piece.text == "\n";
}

// How much of a word that is wider than the column stays together: up to an underscore, a capital or a slash.
std::size_t partThatFits(const TextPiece& piece, std::string_view word, float room) {
    const char* end = nullptr;
    piece.font->CalcTextSizeA(piece.size, room, 0, word.data(), word.data() + word.size(), &end);
    auto length = static_cast<std::size_t>(end - word.data());
    if (length == word.size()) return length;
    for (std::size_t at = length; at > length / 2; --at)
        if (word[at - 1] == '_' || word[at - 1] == '/' ||
            (word[at - 1] >= 'a' && word[at] >= 'A' && word[at] <= 'Z'))
            return at;
    if (length > 0) return length;
    length = 1; // not even one letter fits
    while (length < word.size() && (word[length] & 0xC0) == 0x80)
        ++length;
    return length;
}

std::vector<TextPiece> piecesOf(const std::vector<lesson::Span>& spans, Font base, float room) {
    std::vector<TextPiece> pieces;
    for (const lesson::Span& span : spans) {
        const bool bold = span.style.strong && base == Font::Body;
        const Font font = span.style.code ? Font::Mono : bold ? Font::Bold : base;
        TextPiece piece{.style = &span.style, .font = fontOf(font)};
        piece.size = sizeOf(font) * (span.style.code ? 0.94F : 1);
        for (std::string_view rest = span.text; !rest.empty(); rest.remove_prefix(piece.text.size())) {
            piece.text = rest.substr(0, std::max<std::size_t>(rest.find_first_of(" \n"), 1));
            if (!isGap(piece)) piece.text = piece.text.substr(0, partThatFits(piece, piece.text, room));
            piece.width = exactWidth(piece, piece.text);
            if (piece.text != " " || (!pieces.empty() && !isGap(pieces.back()))) pieces.push_back(piece);
        }
    }
    return pieces;
}

// French sets these apart with a space, at which a line must not break.
bool clingsToLast(std::string_view word) {
    return word == ":" || word == ";" || word == "?" || word == "!" || word.starts_with("»");
}

// Returns the height.
float layOut(std::vector<TextPiece>& pieces, float room, float lineHeight) {
    const auto mayBreakAt = [&](std::size_t index) {
        return isGap(pieces[index]) && (index == 0 || !pieces[index - 1].text.ends_with("«")) &&
               (index + 1 == pieces.size() || !clingsToLast(pieces[index + 1].text));
    };
    ImVec2 pen{};
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        TextPiece& piece = pieces[index];
        float needed = piece.width;
        if (mayBreakAt(index))
            for (std::size_t next = index + 1; next < pieces.size() && !mayBreakAt(next); ++next)
                needed += pieces[next].width;
        if (piece.text == "\n" || (pen.x > 0 && pen.x + needed > room)) {
            pen = {0, pen.y + lineHeight};
            if (isGap(piece)) piece.width = 0;
        }
        piece.at = pen;
        pen.x += piece.width;
    }
    return pen.y + lineHeight;
}

void drawPiece(const TextPiece& piece, ImVec2 at, float baseline, ImU32 colour) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    const float ascent = ascentOf(*piece.font, piece.size);
    const int first = draw.VtxBuffer.Size;
    draw.AddText(piece.font, piece.size, ImFloor({at.x + 0.5F, baseline - ascent + 0.5F}), colour,
                 piece.text.data(), piece.text.data() + piece.text.size());
    if (piece.style->emphasis) // there is no italic font, so the letters are slanted
        for (int index = first; index < draw.VtxBuffer.Size; ++index)
            draw.VtxBuffer[index].pos.x += (baseline - ascent * 0.3F - draw.VtxBuffer[index].pos.y) * 0.2F;
    if (const float middle = baseline - ascent * 0.3F; piece.style->struck)
        draw.AddRectFilled({at.x, middle}, {at.x + piece.width, middle + px(1)}, colour);
}

} // namespace

std::optional<std::size_t> richText(const std::vector<lesson::Span>& spans, Font font,
                                    const std::function<LinkLook(std::size_t link)>& lookOf) {
    const float room = roomLeft();
    const float lineHeight = sizeOf(font) + px(2);
    std::vector<TextPiece> pieces = piecesOf(spans, font, room);
    const ImVec2 origin = ImGui::GetCursorScreenPos();
    ImGui::Dummy({room, layOut(pieces, room, lineHeight)});
    if (!ImGui::IsItemVisible()) return std::nullopt;

    const auto boxOf = [&](const TextPiece& piece) {
        return ImRect(origin + piece.at, origin + piece.at + ImVec2(piece.width, lineHeight));
    };
    std::optional<std::size_t> hovered;
    for (const TextPiece& piece : pieces)
        if (piece.style->link && isHovered(boxOf(piece))) hovered = piece.style->link;

    ImDrawList& draw = *ImGui::GetWindowDrawList();
    for (const TextPiece& piece : pieces) {
        const ImRect box = boxOf(piece);
        if (piece.width == 0 || !ImGui::IsRectVisible(box.Min, box.Max)) continue;
        const float baseline = ImFloor(box.Min.y + px(1) + ascentOf(*fontOf(font), sizeOf(font)));
        ImU32 colour = piece.style->code ? palette().constant : palette().text;
        if (const auto link = piece.style->link) {
            const LinkLook look = lookOf(*link);
            colour = look.colour;
            if (look.fill != 0) draw.AddRectFilled(ImFloor(box.Min), ImFloor(box.Max), look.fill);
            draw.AddRectFilled({ImFloor(box.Min.x), baseline + px(2)},
                               {ImFloor(box.Max.x), baseline + px(2) + px(1)},
                               link == hovered ? colour : mix(palette().window, colour, 0.45F));
        }
        drawPiece(piece, box.Min, baseline, colour);
    }
    return hovered;
}

} // namespace vkstages::ui
