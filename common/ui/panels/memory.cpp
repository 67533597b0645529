#include "analysis/views/memory_use.hpp"
#include "base/text.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <fmt/format.h>

namespace vkstages::ui {
namespace {

void drawMemoryType(const Ui& ui, std::uint32_t type) {
    field(fmt::format("type {}", type), px(56),
          [&] { constants("VkMemoryPropertyFlags", ui.infos().device.flagsOfType(type)); });
}

void drawRequirements(const Ui& ui, const capture::Object& resource) {
    objectLink(ui, resource.id);
    after("needs", Font::Body, palette().muted);
    const VkMemoryRequirements& needs = *resource.requirements;
    const std::vector<analysis::TypeFit> fits = analysis::typesFitting(ui.capture(), ui.infos(), resource);
    const float labels = widthOf("memoryTypeBits") + px(10);
    field("size", labels, [&] {
        text(needs.size < 1024 ? byteSize(needs.size)
                               : fmt::format("{} ({} B)", byteSize(needs.size), needs.size));
    });
    if (const analysis::ImageInfo& image = ui.infos().images[resource.id]; resource.is("VkImage"))
        field("for", labels, [&] {
            paragraph(fmt::format("{}×{} texels{}{}", image.extent.width, image.extent.height,
                                  image.samples > 1 ? " of " + counted(image.samples, "sample") : "",
                                  image.mipLevels > 1 ? ", " + counted(image.mipLevels, "mip") : ""));
        });
    field("alignment", labels, [&] { text(std::to_string(needs.alignment)); });
    field("memoryTypeBits", labels,
          [&] { text(fmt::format("{:#0{}b}", needs.memoryTypeBits, fits.size() + 2), Font::Mono); });

    for (std::uint32_t type = 0; type < fits.size(); ++type) {
        using Verdict = analysis::TypeFit::Verdict;
        const Verdict verdict = fits[type].verdict;
        ImGui::Separator();
        drawMemoryType(ui, type);
        const bool fitting = verdict == Verdict::Chosen || verdict == Verdict::Fits;
        paragraph(fmt::format("{} {}",
                              verdict == Verdict::Chosen ? "✓ Chosen."
                              : fitting                  ? "○ Would fit."
                                                         : "✗",
                              fits[type].reason),
                  Font::Body,
                  verdict == Verdict::Chosen ? palette().good
                  : fitting                  ? palette().text
                                             : palette().muted);
    }
}

void drawAllocation(const Ui& ui, const analysis::Allocation& allocation, VkDeviceSize largest) {
    // One resource to an allocation is the usual case, and then it is the resource that a student knows.
    const ObjectId subject =
        allocation.resources.size() == 1 ? allocation.resources.front() : allocation.memory;
    const bool selected =
        ui.state.selection.object == subject || ui.state.selection.object == allocation.memory;
    bar(static_cast<float>(allocation.size) / static_cast<float>(std::max<VkDeviceSize>(largest, 1)),
        fitted(ui.capture().nameOf(subject), roomLeft() - px(150)), seriesColour(allocation.type));
    const ImRect box{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    const std::string figures = fmt::format("{}, type {}", byteSize(allocation.size), allocation.type);
    drawText({box.Max.x - widthOf(figures) - px(6), box.Min.y + px(1)}, figures, Font::Body, palette().text);
    if (selected || ImGui::IsItemHovered())
        ImGui::GetWindowDrawList()->AddRect(box.Min, box.Max, palette().accent, px(3), 0,
                                            px(selected ? 2 : 1));
    if (ImGui::IsItemClicked()) ui.select(subject);
    if (allocation.resources.size() < 2) return;
    ImGui::Indent();
    for (const ObjectId resource : allocation.resources)
        objectLink(ui, resource);
    ImGui::Unindent();
}

void drawHeap(const Ui& ui, std::size_t index, const analysis::HeapUse& heap) {
    heading(fmt::format("Heap {}", index));
    if (heap.flags != 0) {
        ImGui::SameLine();
        constants("VkMemoryHeapFlags", heap.flags);
    }
    bar(static_cast<float>(heap.allocated) / static_cast<float>(std::max<VkDeviceSize>(heap.size, 1)),
        fmt::format("{} of {}, in {}", byteSize(heap.allocated), byteSize(heap.size),
                    counted(heap.allocations.size(), "allocation")),
        palette().accent);
    tooltip("Only what the stage allocated. The swapchain, the driver and other programs use this heap too.");
    for (const std::uint32_t type : heap.types)
        drawMemoryType(ui, type);
    for (const analysis::Allocation& allocation : heap.allocations)
        drawAllocation(ui, allocation, heap.allocations.front().size);
}

} // namespace

void drawMemory(const Ui& ui) {
    const ObjectId selected = ui.state.selection.object;
    const capture::Object* resource = ui.capture().find(selected);
    if (resource != nullptr && resource->is("VkImageView"))
        resource = ui.capture().find(ui.infos().imageViews[selected].range.image);
    const std::vector<analysis::HeapUse> heaps = analysis::heapsOf(ui.capture(), ui.infos());
    if (resource != nullptr && resource->requirements)
        card([&] { drawRequirements(ui, *resource); });
    else
        muted("Click an allocation to see which types fit it.");
    for (std::size_t index = 0; index < heaps.size(); ++index)
        drawHeap(ui, index, heaps[index]);
}

} // namespace vkstages::ui
