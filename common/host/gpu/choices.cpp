#include "host/gpu/choices.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "capture/schema.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

template <class Items, class Item>
bool isAmong(const Items& items, const Item& item) {
    return std::find(items.begin(), items.end(), item) != items.end();
}

std::optional<std::uint32_t> firstFamily(const DeviceFacts& device, bool graphics, bool presents) {
    for (std::uint32_t index = 0; index < device.families.size(); ++index) {
        const QueueFamily& family = device.families[index];
        if ((!graphics || (family.properties.queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0) &&
            (!presents || family.presents))
            return index;
    }
    return std::nullopt;
}

std::ptrdiff_t rankOf(const DeviceFacts& device) {
    static constexpr std::array best{VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU,
                                     VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU,
                                     VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU, VK_PHYSICAL_DEVICE_TYPE_CPU};
    return whyUnusable(device) ? std::ssize(best) + 1
                               : std::ranges::find(best, device.properties.deviceType) - best.begin();
}

std::size_t findWanted(std::span<const DeviceFacts> devices, const std::string& wanted) {
    std::vector<std::string> names;
    names.reserve(devices.size());
    for (std::size_t index = 0; index < devices.size(); ++index) {
        if (wanted == std::to_string(index)) return index;
        names.push_back(fmt::format("{} ({})", index, devices[index].properties.deviceName));
    }
    // A short number is an index, not part of a driver's version; a long one may be a model, such as 4060.
    const bool isIndex = wanted.size() <= 2 && wanted.find_first_not_of("0123456789") == wanted.npos;
    for (std::size_t index = 0; !isIndex && index < devices.size(); ++index)
        if (lowerAscii(devices[index].properties.deviceName).find(lowerAscii(wanted)) != std::string::npos)
            return index;
    throw InputError(
        fmt::format("--gpu {}: there is no such device. Choose from: {}.", wanted, join(names, ", ")));
}

constexpr std::array stageFormats{VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM,
                                  VK_FORMAT_R8G8B8A8_UNORM};
constexpr VkImageUsageFlags stageUsage =
    VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;

VkSurfaceFormatKHR chooseSurfaceFormat(std::span<const VkSurfaceFormatKHR> offered) {
    if (offered.empty())
        throw MachineError("the window's surface offers no format. Try another device with --gpu.");
    const auto rank = [](const VkSurfaceFormatKHR& format) {
        return std::pair(format.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
                         std::ranges::find(stageFormats, format.format) - stageFormats.begin());
    };
    return *std::ranges::min_element(offered, {}, rank);
}

VkExtent2D chooseExtent(const VkSurfaceCapabilitiesKHR& surface, VkExtent2D framebuffer) {
    if (framebuffer.width == 0 || framebuffer.height == 0) return {};
    // Wayland's way of saying that the swapchain decides the window's size.
    if (surface.currentExtent.width != UINT32_MAX) return surface.currentExtent;
    return {std::clamp(framebuffer.width, surface.minImageExtent.width, surface.maxImageExtent.width),
            std::clamp(framebuffer.height, surface.minImageExtent.height, surface.maxImageExtent.height)};
}

} // namespace

InstanceChoice chooseInstanceExtensions(std::span<const std::string> offered,
                                        std::span<const std::string> forWindow) {
    InstanceChoice choice{.extensions = {forWindow.begin(), forWindow.end()}};
    // Even with no window: PRESENT_SRC_KHR belongs to the swapchain extension, which needs the surface's.
    for (const char* name : {VK_KHR_SURFACE_EXTENSION_NAME, VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                             VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME})
        if (isAmong(offered, name) && !isAmong(choice.extensions, name)) choice.extensions.emplace_back(name);
    // Without this, the loader hides MoltenVK.
    if (isAmong(choice.extensions, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME))
        choice.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    return choice;
}

std::optional<std::string> whyUnusable(const DeviceFacts& device) {
    if (device.properties.apiVersion < VK_API_VERSION_1_1) return "its driver is older than Vulkan 1.1";
    if (!firstFamily(device, true, false)) return "it has no graphics queue";
    if (!isAmong(device.extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME)) return "it lacks VK_KHR_swapchain";
    if (!firstFamily(device, false, true)) return "it cannot present to this display";
    return std::nullopt;
}

DeviceChoice chooseDevice(std::span<const DeviceFacts> devices, const std::string& wanted) {
    constexpr std::string_view remedy =
        "Install or update your GPU's Vulkan driver, or install a software one "
        "(Debian, Ubuntu: sudo apt install mesa-vulkan-drivers).";
    if (devices.empty()) throw MachineError(fmt::format("no Vulkan device was found. {}", remedy));
    const std::size_t index =
        wanted.empty()
            ? static_cast<std::size_t>(std::ranges::min_element(devices, {}, rankOf) - devices.begin())
            : findWanted(devices, wanted);
    const DeviceFacts& device = devices[index];
    if (const std::optional<std::string> reason = whyUnusable(device))
        throw MachineError(
            fmt::format("{} cannot be used: {}. {}", device.properties.deviceName, *reason, remedy));

    const std::optional<std::uint32_t> both = firstFamily(device, true, true);
    DeviceChoice choice{.index = index,
                        .graphicsFamily = both.value_or(*firstFamily(device, true, false)),
                        .presentFamily = both.value_or(*firstFamily(device, false, true)),
                        .extensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME}};
    // The specification demands it of whoever uses a device that has it.
    if (isAmong(device.extensions, portabilitySubsetName))
        choice.extensions.emplace_back(portabilitySubsetName);
    return choice;
}

SwapchainChoice chooseSwapchain(const SurfaceFacts& surface, VkExtent2D framebuffer,
                                VkPresentModeKHR wanted) {
    const VkSurfaceCapabilitiesKHR& can = surface.capabilities;
    SwapchainChoice choice{
        .format = chooseSurfaceFormat(surface.formats),
        .extent = chooseExtent(can, framebuffer),
        // One on the screen, one waiting for it, one being drawn.
        .imageCount = std::min(std::max(can.minImageCount, 3U),
                               can.maxImageCount != 0 ? can.maxImageCount : UINT32_MAX),
        .usage = stageUsage & can.supportedUsageFlags,
        .transform = (can.supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR) != 0
                         ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                         : can.currentTransform,
        // The lowest bit that is set, which is OPAQUE where that is offered.
        .compositeAlpha = static_cast<VkCompositeAlphaFlagBitsKHR>(can.supportedCompositeAlpha &
                                                                   (~can.supportedCompositeAlpha + 1)),
        .presentMode = isAmong(surface.presentModes, wanted) ? wanted : VK_PRESENT_MODE_FIFO_KHR,
    };
    choice.suitsStages = choice.usage == stageUsage && isAmong(stageFormats, choice.format.format);
    return choice;
}

SurfaceFacts standInSurface(bool srgb, std::uint32_t maxSide) {
    return {.capabilities = {.minImageCount = 3,
                             .currentExtent = {UINT32_MAX, UINT32_MAX},
                             .minImageExtent = {1, 1},
                             .maxImageExtent = {maxSide, maxSide},
                             .maxImageArrayLayers = 1,
                             .supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                             .currentTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                             .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                             .supportedUsageFlags = stageUsage},
            .formats = {{srgb ? VK_FORMAT_B8G8R8A8_SRGB : VK_FORMAT_B8G8R8A8_UNORM,
                         VK_COLOR_SPACE_SRGB_NONLINEAR_KHR}},
            .presentModes = {VK_PRESENT_MODE_FIFO_KHR}};
}

bool isSrgb(VkFormat format) {
    const capture::schema::Format* described = capture::schema::findFormat(format);
    return described != nullptr && std::ranges::any_of(described->components, [](const auto& part) {
               return part.numeric == "SRGB";
           });
}

} // namespace vkstages::host
