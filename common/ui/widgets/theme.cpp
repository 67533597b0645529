#include "ui/widgets/theme.hpp"

#include <array>

namespace vkstages::ui {
namespace {

constexpr ImU32 rgb(std::uint32_t hex) {
    return IM_COL32(hex >> 16, hex >> 8 & 255, hex & 255, 255);
}

// Projectors wash colours out, so even muted text keeps a contrast of 7:1 or so.
constexpr Palette darkPalette{
    .window = rgb(0x14181f),
    .card = rgb(0x1f2530),
    .control = rgb(0x2c3442),
    .hover = rgb(0x3b465a),
    .border = rgb(0x3a4352),
    .text = rgb(0xeef1f6),
    .muted = rgb(0xaab4c4),
    .accent = rgb(0x6cb2ff),
    .onAccent = rgb(0x0c1420),
    .selection = rgb(0x264269),
    .link = rgb(0x8cc4ff),
    .constant = rgb(0xf0cd8a),
    .good = rgb(0x6fdc9a),
    .warning = rgb(0xffc857),
    .error = rgb(0xff8a80),
};
constexpr Palette lightPalette{
    .window = rgb(0xffffff),
    .card = rgb(0xf0f3f7),
    .control = rgb(0xdfe5ed),
    .hover = rgb(0xcbd5e3),
    .border = rgb(0xc2cad6),
    .text = rgb(0x12171f),
    .muted = rgb(0x485363),
    .accent = rgb(0x0b5cc4),
    .onAccent = rgb(0xffffff),
    .selection = rgb(0xcde2ff),
    .link = rgb(0x0a52b0),
    .constant = rgb(0x7a4300),
    .good = rgb(0x0e6b36),
    .warning = rgb(0x855400),
    .error = rgb(0xb8180f),
};

bool lightTheme = false;
float themeScale = 1;

void setStyleColours(ImGuiStyle& style, const Palette& colours) {
    const auto set = [&](ImU32 colour, std::initializer_list<ImGuiCol> slots) {
        for (const ImGuiCol slot : slots)
            style.Colors[slot] = ImGui::ColorConvertU32ToFloat4(colour);
    };
    set(colours.text, {ImGuiCol_Text});
    set(colours.muted, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabHovered});
    set(colours.card, {ImGuiCol_WindowBg, ImGuiCol_PopupBg, ImGuiCol_TableHeaderBg});
    set(0, {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_BorderShadow});
    set(colours.control, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive});
    set(colours.hover, {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered,
                        ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrab});
    set(colours.selection, {ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive});
    set(colours.border,
        {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderLight, ImGuiCol_TableBorderStrong});
    set(colours.accent, {ImGuiCol_CheckMark, ImGuiCol_ScrollbarGrabActive});
    set(mix(colours.control, colours.accent, 0.45F),
        {ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive, ImGuiCol_PlotHistogram});
}

} // namespace

void applyTheme(bool light, float scale) {
    lightTheme = light;
    themeScale = scale;
    ImGuiStyle style;
    if (light) ImGui::StyleColorsLight(&style);
    setStyleColours(style, palette());
    style.WindowPadding = {10, 8};
    style.FramePadding = {8, 3};
    style.ItemSpacing = {8, 5};
    style.CellPadding = {4, 2};
    style.IndentSpacing = 14;
    style.ScrollbarSize = 11;
    style.FrameRounding = style.GrabRounding = style.PopupRounding = style.WindowRounding = 4;
    style.ScaleAllSizes(scale);
    ImGui::GetStyle() = style;
}

const Palette& palette() {
    return lightTheme ? lightPalette : darkPalette;
}

bool isLightTheme() {
    return lightTheme;
}

float px(float size) {
    return ImMax(1.0F, ImFloor(size * themeScale + 0.5F));
}

ImU32 colourOf(capture::Severity severity) {
    if (severity == capture::Severity::Note) return palette().link;
    return severity == capture::Severity::Error ? palette().error : palette().warning;
}

ImU32 colourOf(VkImageLayout layout) {
    switch (layout) {
    case VK_IMAGE_LAYOUT_UNDEFINED:
    case VK_IMAGE_LAYOUT_PREINITIALIZED: return rgb(0xb4bac4);
    case VK_IMAGE_LAYOUT_GENERAL: return rgb(0xd9c7a3);
    case VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL: return rgb(0xffab66);
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL: return rgb(0xc3a6ff);
    case VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL: return rgb(0x7fdca4);
    case VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL: return rgb(0xf5e27a);
    case VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL: return rgb(0xff9ec4);
    case VK_IMAGE_LAYOUT_PRESENT_SRC_KHR: return rgb(0x7cc8ff);
    default: return rgb(0x7fdcd8);
    }
}

ImU32 seriesColour(std::size_t index) {
    constexpr std::array colours{rgb(0x7cc8ff), rgb(0xffab66), rgb(0x7fdca4), rgb(0xc3a6ff),
                                 rgb(0xf5e27a), rgb(0xff9ec4), rgb(0x7fdcd8), rgb(0xd9c7a3)};
    return colours[index % colours.size()];
}

ImU32 mix(ImU32 from, ImU32 to, float part) {
    return ImGui::ColorConvertFloat4ToU32(
        ImLerp(ImGui::ColorConvertU32ToFloat4(from), ImGui::ColorConvertU32ToFloat4(to), part));
}

} // namespace vkstages::ui
