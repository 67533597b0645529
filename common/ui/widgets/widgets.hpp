#pragma once

// The window's small vocabulary. Every text here is only ever drawn: it is never a format string or an id,
// so names and messages from users are safe in all of them. Where a widget needs an id, it takes a literal;
// in a loop, wrap it in a WithId.

#include "ui/widgets/fonts.hpp"
#include "ui/widgets/theme.hpp"

#include <functional>

namespace vkstages::ui {

class WithId {
public:
    explicit WithId(std::size_t index) { ImGui::PushID(static_cast<int>(index)); }
    ~WithId() { ImGui::PopID(); }
    WithId(const WithId&) = delete;
    WithId& operator=(const WithId&) = delete;
};

// A colour of 0 is the theme's text colour.
void text(std::string_view words, Font font = Font::Body, ImU32 colour = 0);      // on one line
void paragraph(std::string_view words, Font font = Font::Body, ImU32 colour = 0); // wrapped
void muted(std::string_view words);                                               // wrapped
void heading(std::string_view words);

float widthOf(std::string_view words, Font font = Font::Body);
std::string fitted(std::string_view words, float width, Font font = Font::Body); // cut, with an ellipsis
float roomLeft(); // from the cursor to the right edge of the panel, or of the card

// Keeps the next item on the last one's line where `width` fits there.
void sameLineIfFits(float width);
// Wrapped text that goes on after the last item where it all fits on that line.
void after(std::string_view words, Font font = Font::Body, ImU32 colour = 0);

void tooltip(std::string_view words); // of the last item
void showTooltip(std::string_view title, std::string_view words);

bool button(const char* id, std::string_view label, bool chosen = false);
bool tab(const char* id, std::string_view label, bool chosen); // underlined where chosen
float buttonWidth(std::string_view label);                     // of either
bool clickableText(std::string_view words, Font font, ImU32 colour);
// A full-width row that can be chosen; `detail` is muted, at its right end.
bool listRow(const char* id, std::string_view label, std::string_view detail, bool chosen);
bool fold(const char* id, std::string_view label, bool openAtFirst,
          Font font = Font::Bold); // whether it is open

void chip(std::string_view label, ImU32 fill, Font font = Font::Mono);
void bar(float part, std::string_view label, ImU32 fill); // full width

// A box round whatever `contents` draws. Returns whether its background was clicked.
bool card(const std::function<void()>& contents, bool selected = false, ImU32 stripe = 0);
// A muted label, and what `value` draws in a column beside it.
void field(std::string_view label, float labelWidth, const std::function<void()>& value);

// For drawing by hand, in screen coordinates.
void drawText(ImVec2 at, std::string_view words, Font font, ImU32 colour);
void drawCentred(const ImRect& box, std::string_view words, Font font, ImU32 colour); // fitted to the box
void drawHatching(const ImRect& box, ImU32 colour);
void drawArrow(ImVec2 from, ImVec2 to, ImU32 colour);
bool isHovered(const ImRect& box); // and not scrolled out of sight, or behind a pop-up

} // namespace vkstages::ui
