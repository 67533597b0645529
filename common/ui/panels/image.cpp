// Inside any image: as it is at the step, or else as it is when the frame has last use for it.
#include "analysis/analysis.hpp"
#include "analysis/views/image_moments.hpp"
#include "ui/image_viewer/parts.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <fmt/format.h>

namespace vkstages::ui {
namespace {

void drawImageFacts(const Ui& ui, const Sight& sight) {
    const capture::ImagePart& part = sight.moment.part;
    const capture::Value& info = ui.capture().info(part.image);
    const capture::Texels* texels = sight.texels();
    const VkExtent3D extent =
        texels != nullptr ? VkExtent3D{texels->width, texels->height} : capture::extentOfMip(info, part.mip);
    const VkExtent3D whole = capture::extentOfMip(info, part.mip);
    const bool corner = extent.width != whole.width || extent.height != whole.height;
    text(fmt::format("{}×{}{}", extent.width, extent.height,
                     corner ? fmt::format(" of {}×{}", whole.width, whole.height) : ""),
         Font::Body, palette().muted);
    if (corner) tooltip("The corner of the backbuffer that the stage draws into.");
    const capture::Value format = capture::Value::named("VkFormat", ui.infos().images[part.image].format);
    sameLineIfFits(widthOf(shortName(format), Font::Mono));
    constants(format);

    const bool inSetup = ui.state.showSetup && ui.state.selection.command;
    if (inSetup)
        return after(sight.undefined ? "at this upload command" : "as the set-up left it", Font::Body,
                     palette().muted);
    if (analysis::isConstant(ui.analysis(), part.image)) return;
    const std::size_t next = sight.moment.command + 1;
    if (!ui.state.step && next == ui.capture().frame.commands.size())
        return after("as the frame ends", Font::Body, palette().muted);
    after(fmt::format("after command {}", sight.moment.command), Font::Body, palette().muted);
    if (ui.state.step) return;
    if (const auto lost = analysis::undefinedAfter(ui.analysis().frame.contents,
                                                   analysis::subresourceOf(ui.infos(), part), next))
        if (clickableText(fmt::format("At command {} it is {}.", next, analysis::wordsOf(lost->why)),
                          Font::Body, palette().link))
            ui.stepTo(next);
}

} // namespace

bool drawEnlargedViewer(const Ui& ui, const ImRect& box) {
    if (ui.stepping == nullptr || !ui.stepping->viewer.enlarged || ui.state.settings.panel != "image" ||
        !settleViewer(ui))
        return false;
    const Sight sight = sightOf(ui, ui.stepping->viewer.part);
    ImRect canvas = box;
    canvas.Min.y += drawStepBanner(ui, box, ui.capture().nameOf(sight.moment.part.image));
    if (canvas.GetHeight() >= 1) drawCanvas(ui, canvas, sight);
    return true;
}

void drawImagePanel(const Ui& ui) {
    if (!settleViewer(ui)) return muted("Images can be looked into only while a stage is running.");
    drawImageChooser(ui);
    const Sight sight = sightOf(ui, ui.stepping->viewer.part);
    drawViewerControls(ui, sight);
    drawImageFacts(ui, sight);
    if (!ui.stepping->viewer.enlarged) {
        const ImVec2 corner = ImGui::GetCursorScreenPos();
        const float below = pixelReadoutHeight(ui) + 2 * ImGui::GetStyle().ItemSpacing.y;
        const float height = ImMax(ImGui::GetContentRegionAvail().y - ImGui::GetScrollY() - below, px(130));
        drawCanvas(ui, {corner, corner + ImFloor({roomLeft(), height})}, sight);
    }
    drawPixelReadout(ui, sight);
}

} // namespace vkstages::ui
