#include "analysis/text/glossary/glossary.hpp"
#include "base/text.hpp"
#include "capture/typed.hpp"
#include "ui/panels/machine.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

void drawCandidate(const Machine::Candidate& device) {
    const capture::Typed<VkPhysicalDeviceProperties> properties(device.properties);
    const std::uint32_t version = properties.apiVersion();
    paragraph(fmt::format("{} {}", device.chosen ? "●" : "○", properties.deviceName()),
              device.chosen ? Font::Bold : Font::Body);
    ImGui::Indent(px(18));
    constants(properties["deviceType"]);
    after(fmt::format("Vulkan {}.{}{}", VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
                      device.chosen ? ", in use" : ""),
          Font::Body, palette().muted);
    if (!device.whyUnusable.empty()) muted("Unusable: " + device.whyUnusable + ".");
    ImGui::Unindent(px(18));
}

void drawQueueFamily(const Ui& ui, std::size_t index, capture::Typed<VkQueueFamilyProperties> family) {
    text(fmt::format("family {}", index), Font::Bold);
    after(counted(family.queueCount(), "queue"), Font::Body, palette().muted);
    if (ui.machine != nullptr && index < ui.machine->familyPresents.size()) {
        const bool presents = ui.machine->familyPresents[index];
        after(presents ? "✓ presents" : "✗ cannot present", Font::Body,
              presents ? palette().good : palette().muted);
    }
    for (const auto& [id, object] : ui.capture().objects)
        if (object.is("VkQueue") && capture::familyOfQueue(ui.capture().objects, id) == index)
            objectLinkAfter(ui, id);
    constants(family["queueFlags"]);
}

void drawPresentModes(const Ui& ui, const Machine& machine) {
    for (const VkPresentModeKHR mode :
         {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_IMMEDIATE_KHR}) {
        const WithId id(mode);
        const capture::Value constant = capture::Value::named("VkPresentModeKHR", mode);
        const bool offered = std::ranges::count(machine.presentModes, mode) != 0;
        if (mode != VK_PRESENT_MODE_FIFO_KHR) sameLineIfFits(buttonWidth(shortName(constant)));
        ImGui::BeginDisabled(!offered);
        if (button("mode", shortName(constant), machine.presentMode == mode)) ui.requests.presentMode = mode;
        ImGui::EndDisabled();
        if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled))
            showTooltip(toText(constant),
                        fmt::format("{}{}", offered ? "" : "This surface does not offer it. ",
                                    analysis::explain(toText(constant))));
    }
}

void drawSwapchain(const Ui& ui, const capture::Object& swapchain) {
    const capture::Typed<VkSwapchainCreateInfoKHR> info(swapchain.info);
    const float labels = px(96);
    objectLink(ui, swapchain.id);
    after(fmt::format("{}×{}", info.imageExtent().width(), info.imageExtent().height()));
    if (swapchain.simulated) after("simulated", Font::Body, palette().warning);
    if (ui.machine != nullptr)
        drawPresentModes(ui, *ui.machine);
    else
        field("mode", labels, [&] { constants(info["presentMode"]); });
    field("format", labels, [&] { constants(info["imageFormat"]); });
    field("colour space", labels, [&] { constants(info["imageColorSpace"]); });
    const auto images = std::ranges::count(ui.capture().objects, swapchain.id,
                                           [](const auto& entry) { return entry.second.parent; });
    field("images", labels,
          [&] { paragraph(fmt::format("{}, for a minImageCount of {}", images, info.minImageCount())); });
}

void drawLimits(const Ui& ui, capture::Typed<VkPhysicalDeviceLimits> limits) {
    // Those that the course runs into.
    constexpr capture::MemberNames<VkPhysicalDeviceLimits> met[] = {"minUniformBufferOffsetAlignment",
                                                                    "nonCoherentAtomSize",
                                                                    "maxPushConstantsSize",
                                                                    "maxUniformBufferRange",
                                                                    "maxBoundDescriptorSets",
                                                                    "maxImageDimension2D",
                                                                    "maxSamplerAnisotropy",
                                                                    "maxMemoryAllocationCount",
                                                                    "framebufferColorSampleCounts"};

    std::vector<capture::Field> chosen;
    for (const auto name : met)
        chosen.emplace_back(name.text, limits[name]);
    heading("Limits");
    valueTree(ui, chosen);
}

void foldedTree(const Ui& ui, const char* id, std::string_view title, const capture::Value& value) {
    if (!fold(id, title, false, Font::Body)) return;
    ImGui::PushID(title.data(), title.data() + title.size());
    ImGui::Indent();
    valueTree(ui, value);
    ImGui::Unindent();
    ImGui::PopID();
}

} // namespace

void drawDevice(const Ui& ui) {
    const capture::Device& device = ui.capture().device;
    if (device.properties.isNull()) return;
    heading("Physical devices");
    if (ui.machine == nullptr)
        drawCandidate({.properties = device.properties, .chosen = true});
    else
        std::ranges::for_each(ui.machine->devices, drawCandidate);

    heading("Queue families");
    for (std::size_t index = 0; index < device.queueFamilies.items().size(); ++index)
        card([&] {
            drawQueueFamily(ui, index, capture::Typed<VkQueueFamilyProperties>(device.queueFamilies[index]));
        });

    heading("Surface and swapchain");
    for (const auto& entry : ui.capture().objects)
        if (entry.second.alive && entry.second.is("VkSwapchainKHR"))
            card([&] { drawSwapchain(ui, entry.second); }, ui.state.selection.object == entry.first);
    if (ui.machine != nullptr) {
        foldedTree(ui, "capabilities", "What the surface allows", ui.machine->surfaceCapabilities);
        foldedTree(ui, "formats", "The surface's formats", ui.machine->surfaceFormats);
    }

    const auto limits = capture::Typed<VkPhysicalDeviceProperties>(device.properties).limits();
    drawLimits(ui, limits);
    foldedTree(ui, "limits", "All limits", limits.tree());
    foldedTree(ui, "created", "How the device was created", device.createInfo);
}

} // namespace vkstages::ui
