// The three things that the recorder adds to a program's create infos: a messenger, queries, and a
// swapchain that can be copied from.
#include "layer/recorder/recorder.hpp"
#include "layer/session.hpp"

#include <algorithm>
#include <cstring>

namespace vkstages::layer::recorder {
namespace {

template <class Function>
Function instanceFunction(const Instance& instance, const char* name) {
    return reinterpret_cast<Function>(instance.getProcAddr(instance.handle, name));
}

VKAPI_ATTR VkBool32 VKAPI_CALL onValidationMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                   VkDebugUtilsMessageTypeFlagsEXT types,
                                                   const VkDebugUtilsMessengerCallbackDataEXT* data,
                                                   void* /*user*/) {
    hear(messageOf(severity, types, *data), {data->pObjects, data->objectCount});
    return VK_FALSE;
}

const VkBaseInStructure* findInChain(const void* chain, VkStructureType sType) {
    const auto* link = static_cast<const VkBaseInStructure*>(chain);
    while (link != nullptr && link->sType != sType)
        link = link->pNext;
    return link;
}

// The program's chain may be read-only, so it is copied as far as its VkPhysicalDeviceFeatures2. Null where
// a struct of unknown size stands before that.
VkPhysicalDeviceFeatures* ownFeatures2(VkDeviceCreateInfo& info, std::vector<capture::Bytes>& copies) {
    for (auto* last = reinterpret_cast<VkBaseOutStructure*>(&info);;) {
        const VkStructureType sType = last->pNext->sType;
        const capture::schema::Type* type = capture::schema::findStruct(sType);
        const bool ofLoader = sType == VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;
        if (type == nullptr && !ofLoader) return nullptr;
        const auto* bytes = reinterpret_cast<const std::byte*>(last->pNext);
        copies.emplace_back(bytes, bytes + (ofLoader ? sizeof(VkLayerDeviceCreateInfo) : type->size));
        last = last->pNext = reinterpret_cast<VkBaseOutStructure*>(copies.back().data());
        if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2)
            return &reinterpret_cast<VkPhysicalDeviceFeatures2*>(last)->features;
    }
}

VkResult createReadableSwapchain(const Dispatch& next, const std::byte* bytes) {
    const auto& arguments = *reinterpret_cast<const args::vkCreateSwapchainKHR*>(bytes);
    VkSwapchainCreateInfoKHR info = *arguments.pCreateInfo;
    info.imageUsage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    return next.vkCreateSwapchainKHR(arguments.device, &info, arguments.pAllocator, arguments.pSwapchain);
}

} // namespace

VkResult createInstance(PFN_vkCreateInstance create, const VkInstanceCreateInfo& info,
                        const VkAllocationCallbacks* allocator, Instance& instance, VkInstance* handle) {
    if (!isOn()) {
        const VkResult result = create(&info, allocator, handle);
        instance.handle = *handle;
        return result;
    }

    std::vector<const char*> extensions(info.ppEnabledExtensionNames,
                                        info.ppEnabledExtensionNames + info.enabledExtensionCount);
    if (std::ranges::count(extensions, std::string_view(VK_EXT_DEBUG_UTILS_EXTENSION_NAME)) == 0)
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    constexpr VkValidationFeatureEnableEXT synchronisation =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT features{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                           .pNext = info.pNext,
                                           .enabledValidationFeatureCount = 1,
                                           .pEnabledValidationFeatures = &synchronisation};
    VkInstanceCreateInfo wider = info;
    if (findInChain(info.pNext, features.sType) == nullptr) wider.pNext = &features;
    wider.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    wider.ppEnabledExtensionNames = extensions.data();
    if (const VkResult result = create(&wider, allocator, handle); result != VK_SUCCESS) return result;
    instance.handle = *handle;

    const VkDebugUtilsMessengerCreateInfoEXT messenger{
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType =
            VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = onValidationMessage};
    if (const auto listen =
            instanceFunction<PFN_vkCreateDebugUtilsMessengerEXT>(instance, "vkCreateDebugUtilsMessengerEXT"))
        listen(instance.handle, &messenger, nullptr, &instance.messenger);
    return VK_SUCCESS;
}

void stopListening(const Instance& instance) {
    if (instance.messenger != VK_NULL_HANDLE)
        instanceFunction<PFN_vkDestroyDebugUtilsMessengerEXT>(instance, "vkDestroyDebugUtilsMessengerEXT")(
            instance.handle, instance.messenger, nullptr);
}

VkResult createDevice(PFN_vkCreateDevice create, Device& device, const VkDeviceCreateInfo& info,
                      const VkAllocationCallbacks* allocator, VkDevice* handle) {
    if (!isOn()) return create(device.physicalDevice, &info, allocator, handle);

    VkPhysicalDeviceFeatures offered{};
    instanceFunction<PFN_vkGetPhysicalDeviceFeatures>(device.instance, "vkGetPhysicalDeviceFeatures")(
        device.physicalDevice, &offered);
    VkDeviceCreateInfo wider = info;
    std::vector<capture::Bytes> copies;
    VkPhysicalDeviceFeatures plain =
        info.pEnabledFeatures != nullptr ? *info.pEnabledFeatures : VkPhysicalDeviceFeatures{};
    VkPhysicalDeviceFeatures* features = &plain;
    if (findInChain(info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) != nullptr)
        features = ownFeatures2(wider, copies);
    else
        wider.pEnabledFeatures = &plain;
    if (features != nullptr) {
        features->pipelineStatisticsQuery |= offered.pipelineStatisticsQuery;
        features->occlusionQueryPrecise |= offered.occlusionQueryPrecise;
        device.widerFeatures = capture::encode("VkPhysicalDeviceFeatures", *features);
    }
    return create(device.physicalDevice, &wider, allocator, handle);
}

void makeSwapchainReadable(Call& call) {
    Device& device = call.device;
    const VkSwapchainCreateInfoKHR& info = *call.as<args::vkCreateSwapchainKHR>().pCreateInfo;
    // An imageless framebuffer must repeat its images' usage exactly.
    const bool imageless =
        std::ranges::any_of(device.description.createInfo["pNext"].items(),
                            [](const Value& link) { return link["imagelessFramebuffer"].as<bool>(); });
    VkSurfaceCapabilitiesKHR surface{};
    if (!imageless && info.surface != VK_NULL_HANDLE)
        instanceFunction<PFN_vkGetPhysicalDeviceSurfaceCapabilitiesKHR>(
            device.instance, "vkGetPhysicalDeviceSurfaceCapabilitiesKHR")(device.physicalDevice, info.surface,
                                                                          &surface);
    const bool widened = (surface.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) != 0;
    if (widened) call.invoke = createReadableSwapchain;
    const std::lock_guard lock(device.mutex);
    device.swapchainsReadable = device.swapchainsReadable && widened;
}

} // namespace vkstages::layer::recorder
