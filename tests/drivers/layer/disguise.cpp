// What the device says of its limits, features, formats and surface.
#include "chain.hpp"

#include <algorithm>
#include <vulkan/vulkan_beta.h>

namespace vkstages::test::driver {
namespace {

constexpr VkBool32 VkPhysicalDeviceFeatures::* optionalFeatures[]{
    &VkPhysicalDeviceFeatures::samplerAnisotropy, &VkPhysicalDeviceFeatures::sampleRateShading,
    &VkPhysicalDeviceFeatures::fillModeNonSolid, &VkPhysicalDeviceFeatures::pipelineStatisticsQuery,
    &VkPhysicalDeviceFeatures::occlusionQueryPrecise};

void disguise(const Traits& traits, VkPhysicalDeviceProperties& properties) {
    VkPhysicalDeviceLimits& limits = properties.limits;
    if (traits.fewFeatures) limits.maxSamplerAnisotropy = 1;
    if (!traits.discrete) return;
    properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    // The largest that the specification allows.
    limits.minUniformBufferOffsetAlignment = limits.minStorageBufferOffsetAlignment = 256;
    limits.minTexelBufferOffsetAlignment = limits.nonCoherentAtomSize = 256;
    limits.bufferImageGranularity = 131072;
}

void disguise(const Traits& traits, VkPhysicalDeviceFeatures& features) {
    for (const auto feature : optionalFeatures)
        if (traits.fewFeatures) features.*feature = VK_FALSE;
}

bool isMissing(const Traits& traits, VkFormat format) {
    if (format == VK_FORMAT_D24_UNORM_S8_UINT || format == VK_FORMAT_X8_D24_UNORM_PACK32) return traits.noD24;
    return traits.noD32 && (format == VK_FORMAT_D32_SFLOAT || format == VK_FORMAT_D32_SFLOAT_S8_UINT);
}

// For VkFormatProperties and VkFormatProperties3, whose low bits agree.
template <class Properties>
void disguise(const Traits& traits, VkFormat format, Properties& properties) {
    using Flags = decltype(properties.bufferFeatures);
    const bool eightBits = format >= VK_FORMAT_R8G8B8A8_UNORM && format <= VK_FORMAT_B8G8R8A8_SRGB;
    for (Flags* flags : {&properties.linearTilingFeatures, &properties.optimalTilingFeatures}) {
        if (isMissing(traits, format)) *flags = 0;
        if (traits.noLinearBlit && eightBits)
            *flags &= ~Flags{VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT};
    }
}

template <class Struct>
Struct* chained(void* chain, VkStructureType sType) {
    auto* next = static_cast<VkBaseOutStructure*>(chain);
    while (next != nullptr && next->sType != sType)
        next = next->pNext;
    return reinterpret_cast<Struct*>(next);
}

// The loader keeps from the driver an extension that the driver lacks.
VkResult getExtensions(VkPhysicalDevice device, const char* layer, std::uint32_t* count,
                       VkExtensionProperties* extensions) {
    const std::uint32_t room = extensions != nullptr ? *count : UINT32_MAX;
    const VkResult result =
        DRIVER(vkEnumerateDeviceExtensionProperties, device)(device, layer, count, extensions);
    if (!chainAt(device).traits.portability || layer != nullptr || result != VK_SUCCESS) return result;
    if (*count == room) return VK_INCOMPLETE;
    if (extensions != nullptr) extensions[*count] = {VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME, 1};
    ++*count;
    return VK_SUCCESS;
}

void getProperties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
    DRIVER(vkGetPhysicalDeviceProperties, device)(device, properties);
    disguise(chainAt(device).traits, *properties);
}

void getProperties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2* properties) {
    DRIVER(vkGetPhysicalDeviceProperties2, device)(device, properties);
    disguise(chainAt(device).traits, properties->properties);
    if (auto* subset = chained<VkPhysicalDevicePortabilitySubsetPropertiesKHR>(
            properties->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR))
        subset->minVertexInputBindingStrideAlignment = 4;
}

void getFeatures(VkPhysicalDevice device, VkPhysicalDeviceFeatures* features) {
    DRIVER(vkGetPhysicalDeviceFeatures, device)(device, features);
    disguise(chainAt(device).traits, *features);
}

void getFeatures2(VkPhysicalDevice device, VkPhysicalDeviceFeatures2* features) {
    DRIVER(vkGetPhysicalDeviceFeatures2, device)(device, features);
    disguise(chainAt(device).traits, features->features);
    if (auto* subset = chained<VkPhysicalDevicePortabilitySubsetFeaturesKHR>(
            features->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR))
        *subset = {.sType = subset->sType,
                   .pNext = subset->pNext,
                   .events = VK_TRUE,
                   .vertexAttributeAccessBeyondStride = VK_TRUE};
}

void getFormat(VkPhysicalDevice device, VkFormat format, VkFormatProperties* properties) {
    DRIVER(vkGetPhysicalDeviceFormatProperties, device)(device, format, properties);
    disguise(chainAt(device).traits, format, *properties);
}

void getFormat2(VkPhysicalDevice device, VkFormat format, VkFormatProperties2* properties) {
    DRIVER(vkGetPhysicalDeviceFormatProperties2, device)(device, format, properties);
    disguise(chainAt(device).traits, format, properties->formatProperties);
    if (auto* wider = chained<VkFormatProperties3>(properties->pNext, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3))
        disguise(chainAt(device).traits, format, *wider);
}

VkResult getImageFormat(VkPhysicalDevice device, VkFormat format, VkImageType type, VkImageTiling tiling,
                        VkImageUsageFlags usage, VkImageCreateFlags flags, VkImageFormatProperties* most) {
    if (isMissing(chainAt(device).traits, format)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    const auto get = DRIVER(vkGetPhysicalDeviceImageFormatProperties, device);
    return get(device, format, type, tiling, usage, flags, most);
}

VkResult getImageFormat2(VkPhysicalDevice device, const VkPhysicalDeviceImageFormatInfo2* info,
                         VkImageFormatProperties2* most) {
    if (isMissing(chainAt(device).traits, info->format)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    return DRIVER(vkGetPhysicalDeviceImageFormatProperties2, device)(device, info, most);
}

VkResult getSurfaceCapabilities(VkPhysicalDevice device, VkSurfaceKHR surface,
                                VkSurfaceCapabilitiesKHR* can) {
    const VkResult result = DRIVER(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, device)(device, surface, can);
    if (chainAt(device).traits.noTransferSurface)
        can->supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    return result;
}

// The X server still takes the bytes for BGRA, so with RGBA the screen has red and blue exchanged.
VkResult getSurfaceFormats(VkPhysicalDevice device, VkSurfaceKHR surface, std::uint32_t* count,
                           VkSurfaceFormatKHR* formats) {
    const Traits& traits = chainAt(device).traits;
    if (!traits.noSrgbSurface && !traits.noBgraSurface)
        return DRIVER(vkGetPhysicalDeviceSurfaceFormatsKHR, device)(device, surface, count, formats);
    const VkFormat rgba = traits.noSrgbSurface ? VK_FORMAT_R8G8B8A8_UNORM : VK_FORMAT_R8G8B8A8_SRGB;
    if (formats != nullptr && *count == 0) return VK_INCOMPLETE;
    if (formats != nullptr)
        *formats = {traits.noBgraSurface ? rgba : VK_FORMAT_B8G8R8A8_UNORM,
                    VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    *count = 1;
    return VK_SUCCESS;
}

} // namespace

bool hasFeatures(VkPhysicalDevice device, const VkPhysicalDeviceFeatures& wanted) {
    return !chainAt(device).traits.fewFeatures ||
           std::ranges::none_of(optionalFeatures, [&](auto feature) { return wanted.*feature == VK_TRUE; });
}

const Functions& disguiseHooks() {
    static const Functions hooks{
        HOOK(vkEnumerateDeviceExtensionProperties, getExtensions),
        HOOK(vkGetPhysicalDeviceProperties, getProperties),
        HOOK(vkGetPhysicalDeviceProperties2, getProperties2),
        HOOK(vkGetPhysicalDeviceFeatures, getFeatures),
        HOOK(vkGetPhysicalDeviceFeatures2, getFeatures2),
        HOOK(vkGetPhysicalDeviceFormatProperties, getFormat),
        HOOK(vkGetPhysicalDeviceFormatProperties2, getFormat2),
        HOOK(vkGetPhysicalDeviceImageFormatProperties, getImageFormat),
        HOOK(vkGetPhysicalDeviceImageFormatProperties2, getImageFormat2),
        HOOK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, getSurfaceCapabilities),
        HOOK(vkGetPhysicalDeviceSurfaceFormatsKHR, getSurfaceFormats),
    };
    return hooks;
}

} // namespace vkstages::test::driver
