// The viewer's buttons. Only those that mean something for this image are there.
#include "capture/images.hpp"
#include "ui/image_viewer/parts.hpp"
#include "ui/widgets/widgets.hpp"

#include <fmt/format.h>

namespace vkstages::ui {
namespace {

// Buttons that flow on from the last item, and wrap.
bool flowButton(const char* id, std::string_view label, bool chosen, std::string_view help) {
    sameLineIfFits(buttonWidth(label));
    const bool clicked = button(id, label, chosen);
    tooltip(help);
    return clicked;
}

// "◀ mip 2 ▶", kept on one line. Returns the new place among `count`.
std::uint32_t spinner(const char* id, std::string_view label, std::string_view widest, std::uint32_t place,
                      std::uint32_t count) {
    sameLineIfFits(2 * buttonWidth("◀") + widthOf(widest) + px(12));
    ImGui::PushID(id);
    if (button("less", "◀") && place > 0) --place;
    ImGui::SameLine();
    ImGui::Dummy({widthOf(widest) + px(4), ImGui::GetFrameHeight()});
    drawCentred({ImGui::GetItemRectMin(), ImGui::GetItemRectMax()}, label, Font::Body, palette().text);
    ImGui::SameLine();
    if (button("more", "▶") && place + 1 < count) ++place;
    ImGui::PopID();
    return place;
}

void drawChannelButtons(Viewer& viewer, const capture::TexelFormat& format) {
    if (format.channels.size() < 2) return;
    for (std::size_t index = 0; index < format.channels.size(); ++index) {
        const WithId id(index);
        if (flowButton("channel", {&format.channels[index].name, 1}, viewer.channel == index,
                       "This channel alone, in grey. Click again for all."))
            viewer.channel = viewer.channel == index ? std::nullopt : std::optional(index);
    }
}

void drawPartControls(Viewer& viewer, capture::Typed<VkImageCreateInfo> info) {
    capture::ImagePart& part = viewer.part;
    if (const std::uint32_t mips = info.mipLevels(); mips > 1) {
        const std::uint32_t mip = spinner("mip", fmt::format("mip {}", part.mip), "mip 00", part.mip, mips);
        // The same piece of the image stays in sight.
        if (viewer.zoom && mip != part.mip) *viewer.zoom *= mip > part.mip ? 2 : 0.5F;
        part.mip = mip;
    }
    if (const std::uint32_t layers = capture::layerCountOfMip(info.tree(), part.mip); layers > 1)
        part.layer = spinner("layer", fmt::format("layer {}", part.layer), "layer 000", part.layer, layers);
    if (const std::uint32_t samples = info.samples(); samples > 1) {
        const std::uint32_t place =
            spinner("sample", viewer.sample ? fmt::format("sample {}", *viewer.sample) : "mean", "sample 0",
                    viewer.sample ? *viewer.sample + 1 : 0, samples + 1);
        viewer.sample = place > 0 ? std::optional(place - 1) : std::nullopt;
    }
    if (capture::aspectsOf(info.format()) == (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT) &&
        flowButton("stencil", "Stencil", part.stencil, "The stencil aspect rather than the depth"))
        part.stencil = !part.stencil;
}

void goToEdge(Viewer& viewer, const capture::Texels& texels) {
    const auto [x, y] = texelUnder(texels, viewer.centre);
    const auto edge = analysis::nearestEdge(texels, x, y);
    if (!edge) return;
    viewer.centre = {(static_cast<float>((*edge)[0]) + 0.5F) / static_cast<float>(texels.width),
                     (static_cast<float>((*edge)[1]) + 0.5F) / static_cast<float>(texels.height)};
    viewer.pinned = viewer.centre;
    viewer.zoom = px(48);
}

} // namespace

analysis::Look viewerLook(const Ui& ui, const Sight& sight) {
    const Viewer& viewer = ui.stepping->viewer;
    return {viewer.channel, sight.texels()->samples > 1 ? viewer.sample : std::nullopt,
            viewer.stretched ? usefulRangeOf(ui, sight.read) : analysis::ValueRange{}};
}

void drawViewerControls(const Ui& ui, const Sight& sight) {
    Viewer& viewer = ui.stepping->viewer;
    const auto info = capture::infoAs<VkImageCreateInfo>(ui.capture().objects, viewer.part.image);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(3), px(4)});
    if (button("enlarge", "Large", viewer.enlarged)) viewer.enlarged = !viewer.enlarged;
    tooltip("Show it in the picture's place");
    if (flowButton("fit", "Fit", !viewer.zoom,
                   "The whole image. The wheel zooms, down to single pixels; dragging pans."))
        viewer.zoom.reset();
    if (info.samples() > 1 && flowButton("edge", "Edge", false, "Zoom to a pixel whose samples differ") &&
        sight.texels() != nullptr)
        goToEdge(viewer, *sight.texels());

    if (const auto format = capture::texelFormatOf(info.format())) drawChannelButtons(viewer, *format);
    drawPartControls(viewer, info);
    if (sight.texels() != nullptr)
        if (const analysis::ValueRange range = usefulRangeOf(ui, sight.read);
            range != analysis::ValueRange{} &&
            flowButton("stretch", fmt::format("{:.4g} to {:.4g}", range.low, range.high), viewer.stretched,
                       "Stretch these values from black to white. Otherwise black is 0 and white is 1."))
            viewer.stretched = !viewer.stretched;
    ImGui::PopStyleVar();
}

} // namespace vkstages::ui
