// Which image the viewer shows.
#include "analysis/views/image_moments.hpp"
#include "capture/backbuffer.hpp"
#include "ui/image_viewer/parts.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace vkstages::ui {
namespace {

constexpr std::uint32_t thumbnailTexels = 128;

std::string describeImage(const analysis::ImageInfo& info) {
    std::string words = fmt::format("{}×{} {}", info.extent.width, info.extent.height,
                                    shortName(capture::Value::named("VkFormat", info.format)));
    if (info.samples > 1) words += fmt::format(", {} samples", info.samples);
    return words;
}

// Of a texture, a small mip level is read rather than the whole.
capture::ImagePart thumbnailPart(const Ui& ui, ObjectId image) {
    const capture::Value& info = ui.capture().info(image);
    capture::ImagePart part{image};
    if (!analysis::isConstant(ui.analysis(), image)) return part;
    while (part.mip + 1 < ui.infos().images[image].mipLevels &&
           capture::extentOfMip(info, part.mip).width > thumbnailTexels)
        ++part.mip;
    // During its upload, only the first level may be there yet.
    return ui.state.showSetup && sightOf(ui, part).undefined ? capture::ImagePart{image} : part;
}

void drawThumbnail(const Ui& ui, ObjectId image, std::size_t place, ImVec2 size) {
    const bool clicked =
        ImGui::InvisibleButton("thumbnail", size + ImVec2(0, ImGui::GetTextLineHeight() + px(2)));
    const ImRect box{ImGui::GetItemRectMin(), ImGui::GetItemRectMin() + size};
    const std::string name = ui.capture().nameOf(image);
    if (ImGui::IsItemHovered()) showTooltip(name, describeImage(ui.infos().images[image]));

    ImDrawList& draw = *ImGui::GetWindowDrawList();
    const Sight sight = sightOf(ui, thumbnailPart(ui, image));
    if (const capture::Texels* texels = sight.texels()) {
        const std::uint32_t stride =
            (std::max(texels->width, texels->height) + thumbnailTexels - 1) / thumbnailTexels;
        const analysis::TexelGrid grid = analysis::wholeGrid(*texels, stride);
        const ImVec2 shape{static_cast<float>(grid.width), static_cast<float>(grid.height)};
        const ImVec2 half = shape * ImMin(size.x / shape.x, size.y / shape.y) / 2;
        draw.AddRectFilled(box.Min, box.Max, palette().control);
        draw.AddImage(textureOf(ui, fmt::format("thumbnail {}", place), sight.read, grid,
                                {.range = usefulRangeOf(ui, sight.read)}),
                      box.GetCenter() - half, box.GetCenter() + half);
    } else {
        drawNoTexels(ui, box, sight, false);
        if (sight.undefined) drawCentred(box, "undefined", Font::Body, IM_COL32_WHITE);
    }
    const bool chosen = image == ui.stepping->viewer.part.image;
    if (chosen || ImGui::IsItemHovered())
        draw.AddRect(box.Min + ImVec2(1, 1), box.Max - ImVec2(1, 1),
                     chosen ? palette().accent : palette().muted, 0, 0, px(2));
    drawCentred({box.GetBL(), ImGui::GetItemRectMax()}, name, chosen ? Font::Bold : Font::Body,
                chosen ? palette().text : palette().muted);
    if (clicked) ui.select(image);
    if (clicked) viewImage(ui, image);
}

void drawOtherImages(const Ui& ui, std::span<const ObjectId> images) {
    if (button("more images", fmt::format("+{}", images.size()))) ImGui::OpenPopup("images");
    tooltip("The other images");
    ImGui::SetNextWindowSizeConstraints({px(420), 0}, {px(420), px(400)});
    if (!ImGui::BeginPopup("images")) return;
    for (std::size_t index = 0; index < images.size(); ++index) {
        const WithId id(index);
        if (!listRow("image", ui.capture().nameOf(images[index]),
                     describeImage(ui.infos().images[images[index]]), false))
            continue;
        ui.select(images[index]);
        viewImage(ui, images[index]);
        ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
}

} // namespace

void viewImage(const Ui& ui, ObjectId image) {
    Viewer& viewer = ui.stepping->viewer;
    if (image == viewer.part.image) return;
    // Attachments are compared pixel by pixel, so between them the zoom and the pinned pixel stay.
    const bool samePlace = !analysis::isConstant(ui.analysis(), image) &&
                           !analysis::isConstant(ui.analysis(), viewer.part.image);
    Viewer next{.stage = viewer.stage, .followed = viewer.followed, .enlarged = viewer.enlarged};
    if (samePlace)
        std::tie(next.zoom, next.centre, next.pinned) = std::tie(viewer.zoom, viewer.centre, viewer.pinned);
    next.part = {image};
    next.imageName = image == capture::backbufferOf(ui.capture()) ? "" : ui.capture().nameOf(image);
    viewer = next;
}

bool settleViewer(const Ui& ui) {
    const std::vector<ObjectId> images = analysis::imagesWorthShowing(ui.capture(), ui.infos());
    if (ui.stepping == nullptr || images.empty() || ui.capture().frame.commands.empty()) return false;
    Viewer& viewer = ui.stepping->viewer;
    if (viewer.stage != ui.view.stage) viewer = {.stage = ui.view.stage};
    const auto isShown = [&](ObjectId id) { return std::ranges::count(images, id) != 0; };

    if (!isShown(viewer.part.image)) {
        const auto named =
            std::ranges::find(images, viewer.imageName, [&](ObjectId id) { return ui.capture().nameOf(id); });
        if (named == images.end() && !viewer.imageName.empty())
            viewer = {.stage = viewer.stage, .enlarged = viewer.enlarged};
        viewer.part.image = named != images.end() ? *named : images.front();
    }
    if (const ObjectId selected = ui.state.selection.object;
        std::exchange(viewer.followed, selected) != selected) {
        const ObjectId behindView = ui.infos().imageViews[selected].range.image;
        if (isShown(selected) || isShown(behindView))
            viewImage(ui, isShown(selected) ? selected : behindView);
    }
    const capture::Value& info = ui.capture().info(viewer.part.image);
    viewer.part.mip = std::min(viewer.part.mip, ui.infos().images[viewer.part.image].mipLevels - 1);
    viewer.part.layer = std::min(viewer.part.layer, capture::layerCountOfMip(info, viewer.part.mip) - 1);
    if (viewer.sample >= ui.infos().images[viewer.part.image].samples) viewer.sample.reset();
    return true;
}

void drawImageChooser(const Ui& ui) {
    std::vector<ObjectId> images = analysis::imagesWorthShowing(ui.capture(), ui.infos());
    const float gap = px(5);
    float room = roomLeft() + gap;
    std::size_t shown = images.size();
    if (room < static_cast<float>(shown) * px(78)) {
        room -= buttonWidth("+00") + gap;
        shown = std::max<std::size_t>(static_cast<std::size_t>(ImMax(room, 0.0F) / px(78)), 1);
        // The chosen one always has a thumbnail.
        const auto chosen = std::ranges::find(images, ui.stepping->viewer.part.image);
        const auto last = images.begin() + static_cast<std::ptrdiff_t>(shown - 1);
        if (chosen > last && chosen != images.end()) std::rotate(last, chosen, chosen + 1);
    }
    const ImVec2 size = ImFloor({ImClamp(room / static_cast<float>(shown) - gap, px(20), px(140)), px(44)});
    for (std::size_t index = 0; index < shown; ++index) {
        const WithId id(index);
        if (index > 0) ImGui::SameLine(0, gap);
        drawThumbnail(ui, images[index], index, size);
    }
    if (shown == images.size()) return;
    ImGui::SameLine(0, gap);
    drawOtherImages(ui, std::span(images).subspan(shown));
}

} // namespace vkstages::ui
