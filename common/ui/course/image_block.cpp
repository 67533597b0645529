// An image within a lesson.
#include "import/resample.hpp"
#include "ui/course/blocks.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>

namespace vkstages::ui {
namespace {

// The UI's textures are not filtered, so an image is brought to its size here. Diagrams with a clear
// background are drawn for paper, and are put on white.
Pixels resampledOnWhite(const Pixels& source, std::uint32_t width, std::uint32_t height) {
    const auto ink = [](const std::uint8_t* texel, std::size_t channel) {
        return channel < 3 ? std::size_t{255U - texel[channel]} * texel[3] : 0;
    };
    return importing::resampled(source, width, height, ink,
                                [](std::size_t sum, std::size_t count) { return 255 - sum / (255 * count); });
}

} // namespace

void drawImageBlock(const Ui& ui, const Chapter& chapter, const lesson::Block& block) {
    const std::string description = lesson::plainText(block.spans);
    const auto found = chapter.images.find(block.text);
    if (found == chapter.images.end()) {
        card([&] { muted("Image: " + (description.empty() ? block.text.substr(0, 80) : description)); });
        return;
    }
    const Pixels& pixels = *found->second;
    const ImVec2 natural{static_cast<float>(pixels.width), static_cast<float>(pixels.height)};
    const float scale = std::min({roomLeft() / natural.x, px(600) / natural.y, px(100) / 100});
    const ImVec2 size = ImMax(ImFloor(natural * scale), {1, 1});
    ImGui::Dummy(size);
    if (!ImGui::IsItemVisible()) return;

    Course::Picture& picture = ui.course->pictures[block.text];
    if (picture.source != found->second || picture.width != size.x) {
        const ImVec2 texels = size * ImGui::GetIO().DisplayFramebufferScale;
        picture = {found->second, size.x,
                   ui.textures.upload("lesson " + block.text,
                                      resampledOnWhite(pixels, static_cast<std::uint32_t>(texels.x),
                                                       static_cast<std::uint32_t>(texels.y)))};
    }
    ImGui::GetWindowDrawList()->AddImage(picture.texture, ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
    tooltip(description);
}

} // namespace vkstages::ui
