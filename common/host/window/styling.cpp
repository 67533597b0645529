#include "host/window/styling.hpp"

#include "ui/shell/shell.hpp"
#include "ui/widgets/fonts.hpp"
#include "ui/widgets/theme.hpp"

#include <algorithm>
#include <cmath>

namespace vkstages::host {

void restyle(const Window& window, const ui::State& state, UiTextures& textures,
             std::optional<Style>& applied) {
    const ImVec2 size{static_cast<float>(window.size().width), static_cast<float>(window.size().height)};
    const float density = std::max(
        1.0F,
        std::round(4 * static_cast<float>(window.framebufferSize().width) / std::max(size.x, 1.0F)) / 4);
    const float scale = ui::scaleFor(state, size, window.contentScale() / density);
    const std::tuple style{state.settings.light, scale, density};
    if (style == applied) return;
    ui::applyTheme(state.settings.light, scale);
    if (!applied || std::get<1>(*applied) != scale || std::get<2>(*applied) != density) {
        ui::loadFonts(scale, density);
        textures.uploadFonts();
    }
    applied = style;
}

} // namespace vkstages::host
