#include "ui/image_viewer/stepping.hpp"

#include "analysis/analysis.hpp"
#include "analysis/trace/bound_state.hpp"
#include "analysis/views/image_moments.hpp"
#include "capture/backbuffer.hpp"
#include "import/model.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

void drawStripes(const ImRect& box, float width) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddRectFilled(box.Min, box.Max, screenColour(analysis::undefinedColourAt(0, 0)));
    draw.PushClipRect(box.Min, box.Max, true);
    const float height = box.GetHeight();
    for (int stripe = 1; static_cast<float>(stripe) * width < box.GetWidth() + height; stripe += 2) {
        const float x = box.Min.x + static_cast<float>(stripe) * width;
        draw.AddQuadFilled({x, box.Min.y}, {x + width, box.Min.y}, {x + width - height, box.Max.y},
                           {x - height, box.Max.y}, screenColour(analysis::undefinedColourAt(12, 0)));
    }
    draw.PopClipRect();
}

// A title and wrapped words on a plate in the middle of the box.
void drawPlate(const ImRect& box, std::string_view title, const std::string& words) {
    const float wrap = ImMin(box.GetWidth() - px(48), px(380));
    const ImVec2 size = ImGui::CalcTextSize(words.c_str(), nullptr, false, wrap);
    const float line = ImGui::GetTextLineHeightWithSpacing();
    const ImVec2 half = ImVec2(ImMax(size.x, widthOf(title, Font::Bold)), size.y + line) / 2;
    const ImVec2 corner = ImFloor(box.GetCenter() - half);
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddRectFilled(corner - ImVec2(px(12), px(8)), box.GetCenter() + half + ImVec2(px(12), px(8)),
                       palette().card, px(5));
    drawText(corner, title, Font::Bold, palette().text);
    draw.AddText(nullptr, 0, corner + ImVec2(0, line), palette().text, words.c_str(), nullptr, wrap);
}

// While the backbuffer is undefined, the drawing goes on elsewhere: that image is shown small, below.
void drawTargetInset(const Ui& ui, const ImRect& box, std::size_t step) {
    const analysis::BoundState state = analysis::boundStateAfter(ui.infos(), ui.analysis().frame, step);
    const auto colour = std::ranges::find(state.attachments(), capture::RenderPass::Role::Colour,
                                          &capture::RenderPass::Reference::role);
    if (!state.pass || colour == state.attachments().end()) return;
    const capture::ImageRange& target = state.pass->images[colour->attachment];
    const Sight sight = sightAt(ui, {{target.image, target.baseMip, target.baseLayer}, step});
    const capture::Texels* texels = sight.texels();
    if (texels == nullptr) return;

    const ImVec2 whole{static_cast<float>(texels->width), static_cast<float>(texels->height)};
    const float zoom = ImMin(box.GetWidth() / whole.x, box.GetHeight() / whole.y) * 0.3F;
    const ImRect inset{ImFloor(box.Max - whole * zoom - ImVec2(px(8), px(8))),
                       ImFloor(box.Max - ImVec2(px(8), px(8)))};
    const auto stride = static_cast<std::uint32_t>(ImMax(1.0F, 1 / zoom));
    const std::string caption = fitted("The pass draws into " + ui.capture().nameOf(target.image) + " →",
                                       inset.Min.x - box.Min.x - px(24));
    const ImVec2 corner{inset.Min.x - widthOf(caption) - px(8),
                        inset.Max.y - ImGui::GetTextLineHeight() - px(4)};
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddRectFilled(corner - ImVec2(px(8), px(4)), {inset.Min.x, inset.Max.y}, palette().card);
    drawText(corner, caption, Font::Body, palette().text);
    draw.AddImage(textureOf(ui, "inset", sight.read, analysis::wholeGrid(*texels, stride)), inset.Min,
                  inset.Max);
    draw.AddRect(inset.Min, inset.Max, palette().accent, 0, 0, px(1));
    if (!isHovered(inset)) return;
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    if (!ImGui::IsMouseClicked(ImGuiMouseButton_Left)) return;
    ui.select(target.image);
    ui.stepping->viewer.followed = {};
    ui.showPanel("image");
}

} // namespace

ImU32 screenColour(const analysis::Rgba& colour) {
    return IM_COL32(colour[0], colour[1], colour[2], 255);
}

Sight sightAt(const Ui& ui, const ImageMoment& moment) {
    Sight sight{moment,
                analysis::undefinedAfter(ui.analysis().frame.contents,
                                         analysis::subresourceOf(ui.infos(), moment.part), moment.command)};
    if (sight.undefined) return sight;
    ui.stepping->wanted.insert(moment);
    if (const auto why = ui.stepping->unanswered.find(moment); why != ui.stepping->unanswered.end()) {
        sight.read = std::make_shared<capture::ImageContents>(capture::ImageContents{.problem = why->second});
        return sight;
    }
    // Until it arrives, that part at another command stands in, which flickers less than nothing would.
    for (const auto& [answered, image] : ui.stepping->read)
        if (answered == moment || (answered.part == moment.part && !sight.read)) sight.read = image;
    return sight;
}

Sight sightOf(const Ui& ui, const capture::ImagePart& part) {
    const analysis::Subresource subresource = analysis::subresourceOf(ui.infos(), part);
    if (const std::optional<std::size_t> command = ui.state.selection.command;
        command && ui.state.showSetup) {
        // The set-up cannot be replayed, but what it had not yet written is known.
        std::optional<analysis::Undefined> undefined =
            analysis::undefinedAfter(ui.analysis().setup.contents, subresource, *command);
        if (!undefined) return sightAt(ui, {part, 0});
        undefined->command.reset(); // not one of the frame's
        return {{part, 0}, undefined};
    }
    const std::size_t count = ui.capture().frame.commands.size();
    if (ui.state.step) return sightAt(ui, {part, *ui.state.step});
    return sightAt(
        ui,
        {part, analysis::lastDefined(ui.analysis().frame.contents, subresource, count).value_or(count - 1)});
}

analysis::ValueRange usefulRangeOf(const Ui& ui, const ReadImage& image) {
    auto& ranges = ui.stepping->ranges;
    std::erase_if(ranges, [](const auto& entry) { return entry.first.expired(); });
    const auto found = ranges.find(image);
    return found != ranges.end() ? found->second : ranges[image] = analysis::usefulRange(image->texels);
}

ImTextureID textureOf(const Ui& ui, const std::string& name, const ReadImage& image,
                      const analysis::TexelGrid& grid, const analysis::Look& look) {
    Stepping::Uploaded& last = ui.stepping->uploaded[name];
    if (last.source.lock() != image || last.grid != grid || last.look != look)
        last = {image, grid, look,
                ui.textures.upload(
                    name, {grid.width, grid.height, analysis::coloursOf(image->texels, grid, look)})};
    return last.texture;
}

void drawNoTexels(const Ui& ui, const ImRect& box, const Sight& sight, bool withReason) {
    if (!sight.undefined) {
        ImGui::GetWindowDrawList()->AddRectFilled(box.Min, box.Max, palette().control);
        if (withReason && sight.read) drawPlate(box, "Not shown", sight.read->problem);
        return;
    }
    drawStripes(box, withReason ? px(12) : px(6));
    if (!withReason) return;
    std::string words = fmt::format("{}: {}", ui.capture().nameOf(sight.moment.part.image),
                                    analysis::wordsOf(sight.undefined->why));
    if (const std::optional<std::size_t> command = sight.undefined->command)
        words += fmt::format(", at {} {}", *command, ui.capture().frame.commands[*command].name());
    drawPlate(box, "Undefined contents", words + ". A driver may leave anything here.");
}

float drawStepBanner(const Ui& ui, const ImRect& box, std::string_view subject) {
    const std::vector<capture::Command>& commands = ui.capture().frame.commands;
    const std::optional<std::size_t> step = ui.state.step;
    const std::string title = step ? fmt::format("Step {} of {}", *step, commands.size() - 1) : "Image";
    const float second = widthOf(title, Font::Bold) + px(20);
    const std::string words =
        step ? fmt::format("{} after {}", subject, commands[*step].name()) : std::string(subject);
    const float height = std::floor(ImGui::GetTextLineHeight() + px(8));
    ImGui::GetWindowDrawList()->AddRectFilled(box.Min, {box.Max.x, box.Min.y + height},
                                              step ? palette().accent : palette().control);
    const ImU32 ink = step ? palette().onAccent : palette().text;
    drawText(box.Min + ImVec2(px(10), px(4)), title, Font::Bold, ink);
    drawText(box.Min + ImVec2(second, px(4)), fitted(words, box.GetWidth() - second - px(6)), Font::Body,
             ink);
    return height;
}

bool drawSteppedPicture(const Ui& ui, const ImRect& box) {
    if (!ui.state.step || ui.stepping == nullptr) return false;
    const Sight sight = sightAt(ui, {{capture::backbufferOf(ui.capture())}, *ui.state.step});
    if (const capture::Texels* texels = sight.texels()) {
        ImGui::GetWindowDrawList()->AddImage(textureOf(ui, "step", sight.read, analysis::wholeGrid(*texels)),
                                             box.Min, box.Max);
        if (analysis::hasUnwritten(*texels))
            drawPlate({box.Min.x, box.Max.y - px(80), box.Max.x, box.Max.y}, "The stripes are undefined",
                      "Nothing has written there.");
    } else {
        drawNoTexels(ui, box, sight, true);
        drawTargetInset(ui, box, *ui.state.step);
    }
    drawStepBanner(ui, box, "backbuffer");
    return true;
}

} // namespace vkstages::ui
