#pragma once

#include "ui/imgui.hpp"

namespace vkstages::ui {

enum class Font { Body, Bold, Title, Mono };

// Fills ImGui's atlas from the system's fonts. `density` is pixels to a unit of the window: 2 on a Retina
// screen. Besides Latin letters and punctuation there are ← ↑ → ↓ ↔ ⇒ − × ≠ ≤ ≥ ≈ ∞ ✓ ✗ ⚠ ● ○ ◆ ◇ ■ □ ▲ ▼ ◀
// ▶.
void loadFonts(float scale, float density);

ImFont* fontOf(Font font);
float sizeOf(Font font);                  // the height of a line, in units of the window
float ascentOf(ImFont& font, float size); // from the top of a line of that height to its baseline

class UsingFont {
public:
    explicit UsingFont(Font font);
    ~UsingFont() { ImGui::PopFont(); }
    UsingFont(const UsingFont&) = delete;
    UsingFont& operator=(const UsingFont&) = delete;
};

} // namespace vkstages::ui
