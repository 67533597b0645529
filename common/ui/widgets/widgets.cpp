#include "ui/widgets/widgets.hpp"

namespace vkstages::ui {
namespace {

float cardInset = 0; // what the cards that are open take from the right edge

ImU32 orTextColour(ImU32 colour) {
    return colour != 0 ? colour : palette().text;
}

ImRect lastItem() {
    return {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
}

float rightEdge() {
    return ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x - cardInset;
}

} // namespace

void text(std::string_view words, Font font, ImU32 colour) {
    const UsingFont usingFont(font);
    ImGui::PushStyleColor(ImGuiCol_Text, orTextColour(colour));
    if (words.empty()) words = "";
    ImGui::TextUnformatted(words.data(), words.data() + words.size());
    ImGui::PopStyleColor();
}

void paragraph(std::string_view words, Font font, ImU32 colour) {
    ImGui::PushTextWrapPos(ImGui::GetCursorPosX() + roomLeft());
    text(words, font, colour);
    ImGui::PopTextWrapPos();
}

void muted(std::string_view words) {
    paragraph(words, Font::Body, palette().muted);
}

void heading(std::string_view words) {
    if (ImGui::GetCursorPosY() > ImGui::GetCursorStartPos().y + ImGui::GetScrollY()) ImGui::Dummy({0, px(2)});
    paragraph(words, Font::Bold);
}

float widthOf(std::string_view words, Font font) {
    if (words.empty()) return 0;
    const UsingFont usingFont(font);
    return ImGui::CalcTextSize(words.data(), words.data() + words.size()).x;
}

std::string fitted(std::string_view words, float width, Font font) {
    if (widthOf(words, font) <= width) return std::string(words);
    const float room = width - widthOf("…", font);
    if (room <= 0) return {};
    const UsingFont usingFont(font);
    const char* end = nullptr;
    ImGui::GetFont()->CalcTextSizeA(ImGui::GetFontSize(), room, 0, words.data(), words.data() + words.size(),
                                    &end);
    const auto kept = static_cast<std::size_t>(end - words.data());
    return kept == 0 ? std::string() : std::string(words.substr(0, kept)) + "…";
}

float roomLeft() {
    return ImMax(1.0F, rightEdge() - ImGui::GetCursorScreenPos().x);
}

void sameLineIfFits(float width) {
    if (ImGui::GetItemRectMax().x + ImGui::GetStyle().ItemSpacing.x + width <= rightEdge()) ImGui::SameLine();
}

void after(std::string_view words, Font font, ImU32 colour) {
    sameLineIfFits(widthOf(words, font));
    paragraph(words, font, colour);
}

void tooltip(std::string_view words) {
    if (!words.empty() && ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled)) showTooltip({}, words);
}

void showTooltip(std::string_view title, std::string_view words) {
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(ImMax(px(400), ImMin(widthOf(title, Font::Mono) + px(20), px(640))));
    if (!title.empty()) text(title, Font::Mono, palette().constant);
    if (!words.empty()) text(words);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

float buttonWidth(std::string_view label) {
    return widthOf(label, Font::Bold) + 2 * ImGui::GetStyle().FramePadding.x;
}

bool button(const char* id, std::string_view label, bool chosen) {
    const bool clicked = ImGui::InvisibleButton(id, {buttonWidth(label), ImGui::GetFrameHeight()});
    const ImU32 fill = chosen                   ? palette().accent
                       : ImGui::IsItemHovered() ? palette().hover
                                                : palette().control;
    ImGui::GetWindowDrawList()->AddRectFilled(lastItem().Min, lastItem().Max, ImGui::GetColorU32(fill),
                                              px(4));
    drawCentred(lastItem(), label, chosen ? Font::Bold : Font::Body,
                chosen ? palette().onAccent : palette().text);
    return clicked;
}

bool tab(const char* id, std::string_view label, bool chosen) {
    const bool clicked = ImGui::InvisibleButton(id, {buttonWidth(label), ImGui::GetFrameHeight() + px(2)});
    const ImRect box = lastItem();
    const bool lit = chosen || ImGui::IsItemHovered();
    drawCentred(box, label, chosen ? Font::Bold : Font::Body, lit ? palette().text : palette().muted);
    if (lit)
        ImGui::GetWindowDrawList()->AddRectFilled({box.Min.x, box.Max.y - px(2)}, box.Max,
                                                  chosen ? palette().accent : palette().hover);
    return clicked;
}

bool clickableText(std::string_view words, Font font, ImU32 colour) {
    paragraph(words, font, colour);
    if (!ImGui::IsItemHovered()) return false;
    const ImRect box = lastItem();
    ImGui::GetWindowDrawList()->AddLine(box.GetBL(), box.Max, orTextColour(colour), px(1));
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    return ImGui::IsMouseClicked(ImGuiMouseButton_Left);
}

bool listRow(const char* id, std::string_view label, std::string_view detail, bool chosen) {
    const bool clicked = ImGui::InvisibleButton(id, {roomLeft(), ImGui::GetTextLineHeight()});
    if (!ImGui::IsItemVisible()) return clicked;
    const ImRect box = lastItem();
    const ImVec2 margin{0, ImGui::GetStyle().ItemSpacing.y / 2};
    if (chosen || ImGui::IsItemHovered())
        ImGui::GetWindowDrawList()->AddRectFilled(box.Min - margin, box.Max + margin,
                                                  chosen ? palette().selection : palette().control, px(3));
    const std::string name = fitted(label, box.GetWidth() - px(12));
    const std::string rest = fitted(detail, box.GetWidth() - widthOf(name) - px(28));
    drawText(box.Min + ImVec2(px(6), 0), name, Font::Body, palette().text);
    drawText({box.Max.x - px(6) - widthOf(rest), box.Min.y}, rest, Font::Body, palette().muted);
    return clicked;
}

bool fold(const char* id, std::string_view label, bool openAtFirst, Font font) {
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    const ImGuiID key = ImGui::GetID(id);
    const float line = ImGui::GetTextLineHeight();
    bool open = storage.GetBool(key, openAtFirst);
    if (ImGui::InvisibleButton(id, {roomLeft(), line})) storage.SetBool(key, open = !open);
    const ImRect box = lastItem();
    const ImU32 colour = ImGui::IsItemHovered() ? palette().link : palette().text;
    ImGui::RenderArrow(ImGui::GetWindowDrawList(), box.Min + ImVec2(-line * 0.2F, line * 0.2F),
                       palette().muted, open ? ImGuiDir_Down : ImGuiDir_Right, 0.6F);
    drawText(box.Min + ImVec2(px(14), 0), fitted(label, box.GetWidth() - px(14), font), font, colour);
    return open;
}

void chip(std::string_view label, ImU32 fill, Font font) {
    ImGui::Dummy({ImMin(widthOf(label, font) + px(10), roomLeft()), ImGui::GetTextLineHeight()});
    const ImVec2 margin{0, px(1)};
    ImGui::GetWindowDrawList()->AddRectFilled(lastItem().Min - margin, lastItem().Max + margin, fill, px(3));
    drawCentred(lastItem(), label, font, inkOnFill);
}

void bar(float part, std::string_view label, ImU32 fill) {
    ImGui::Dummy({roomLeft(), ImGui::GetTextLineHeight() + px(2)});
    const ImRect box = lastItem();
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddRectFilled(box.Min, box.Max, palette().control, px(3));
    if (part > 0)
        draw.AddRectFilled(box.Min, {box.Min.x + ImMax(px(2), box.GetWidth() * ImMin(part, 1.0F)), box.Max.y},
                           mix(palette().control, fill, 0.45F), px(3));
    drawText(box.Min + ImVec2(px(6), px(1)), fitted(label, box.GetWidth() - px(12)), Font::Body,
             palette().text);
}

bool card(const std::function<void()>& contents, bool selected, ImU32 stripe) {
    const ImVec2 padding{px(9), px(6)};
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const float width = roomLeft();
    ImDrawList* draw = ImGui::GetWindowDrawList();
    // The box is drawn last, once its height is known, but must lie underneath.
    ImDrawListSplitter layers;
    layers.Split(draw, 2);
    layers.SetCurrentChannel(draw, 1);

    ImGui::SetCursorScreenPos(corner + padding);
    cardInset += padding.x;
    ImGui::BeginGroup();
    contents();
    ImGui::EndGroup();
    cardInset -= padding.x;
    const ImRect box{corner, {corner.x + width, ImGui::GetItemRectMax().y + padding.y}};

    layers.SetCurrentChannel(draw, 0);
    draw->AddRectFilled(box.Min, box.Max, palette().card, px(4));
    if (stripe != 0) draw->AddRectFilled(box.Min, {box.Min.x + px(3), box.Max.y}, stripe);
    if (selected)
        draw->AddRect(box.Min + ImVec2(1, 1), box.Max - ImVec2(1, 1), palette().accent, px(4), 0, px(2));
    layers.Merge(draw);

    ImGui::SetCursorScreenPos(corner);
    ImGui::Dummy(box.GetSize());
    const bool onControl = ImGui::IsAnyItemHovered() || ImGui::GetMouseCursor() == ImGuiMouseCursor_Hand;
    return ImGui::IsItemClicked() && !onControl;
}

void field(std::string_view label, float labelWidth, const std::function<void()>& value) {
    const float left = ImGui::GetCursorPosX();
    text(label, Font::Body, palette().muted);
    ImGui::SameLine();
    ImGui::SetCursorPosX(ImMax(ImGui::GetCursorPosX(), left + labelWidth));
    ImGui::BeginGroup();
    value();
    ImGui::EndGroup();
}

void drawText(ImVec2 at, std::string_view words, Font font, ImU32 colour) {
    if (words.empty()) return;
    const UsingFont usingFont(font);
    ImGui::GetWindowDrawList()->AddText(ImFloor(at), ImGui::GetColorU32(colour), words.data(),
                                        words.data() + words.size());
}

void drawCentred(const ImRect& box, std::string_view words, Font font, ImU32 colour) {
    const std::string shown = fitted(words, box.GetWidth() - px(2), font);
    const UsingFont usingFont(font);
    drawText(box.GetCenter() - ImVec2(widthOf(shown, font), ImGui::GetFontSize()) * 0.5F, shown, font,
             colour);
}

void drawHatching(const ImRect& box, ImU32 colour) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.PushClipRect(box.Min, box.Max, true);
    const float first = draw.GetClipRectMin().x - box.GetHeight();
    const auto lines = static_cast<int>((draw.GetClipRectMax().x - first) / px(8));
    for (int line = 0; line <= lines; ++line) {
        const float x = first + static_cast<float>(line) * px(8);
        draw.AddLine({x, box.Max.y}, {x + box.GetHeight(), box.Min.y}, colour, px(1));
    }
    draw.PopClipRect();
}

void drawArrow(ImVec2 from, ImVec2 to, ImU32 colour) {
    const ImVec2 along = (to - from) * ImInvLength(to - from, 0) * px(6);
    const ImVec2 across{-along.y * 0.6F, along.x * 0.6F};
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddLine(from - ImVec2(0.5F, 0.5F), to - along - ImVec2(0.5F, 0.5F), colour, px(1.5F));
    draw.AddTriangleFilled(to, to - along + across, to - along - across, colour);
}

bool isHovered(const ImRect& box) {
    return ImGui::IsWindowHovered() && ImGui::IsMouseHoveringRect(box.Min, box.Max);
}

} // namespace vkstages::ui
