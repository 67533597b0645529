#pragma once

#include "capture/capture.hpp"
#include "ui/imgui.hpp"

namespace vkstages::ui {

struct Palette {
    ImU32 window; // behind everything
    ImU32 card;
    ImU32 control;
    ImU32 hover;
    ImU32 border;
    ImU32 text;
    ImU32 muted;
    ImU32 accent;    // the chosen tab, the step
    ImU32 onAccent;  // text on it
    ImU32 selection; // behind what is selected
    ImU32 link;
    ImU32 constant; // Vulkan's names
    ImU32 good;
    ImU32 warning;
    ImU32 error;
};

// `scale` multiplies every size. Called again whenever either changes.
void applyTheme(bool light, float scale);

const Palette& palette();
bool isLightTheme();
float px(float size); // a size that was chosen for 1280×720, at the current scale

ImU32 colourOf(capture::Severity severity);
ImU32 colourOf(VkImageLayout layout);  // a fill; the same in every panel and both themes
ImU32 seriesColour(std::size_t index); // fills that are told apart easily, repeating after eight
inline constexpr ImU32 inkOnFill = IM_COL32(16, 20, 26, 255); // text on either kind of fill

ImU32 mix(ImU32 from, ImU32 to, float part);

} // namespace vkstages::ui
