#include "host/gpu/instance.hpp"

#include "base/error.hpp"
#include "host/gpu/enumerate.hpp"
#include "host/log.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace {

VkInstance createInstance(Validation validation, std::span<const std::string> windowExtensions) {
    InstanceChoice choice = chooseInstanceExtensions(
        namesOf(VK_ENUMERATE(VkExtensionProperties, vkEnumerateInstanceExtensionProperties, nullptr)),
        windowExtensions);

    std::vector<const char*> layers{layer::layerName};
    if (validation == Validation::On) {
        layers.push_back(validationLayerName);
        choice.extensions.emplace_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
    }

    constexpr VkValidationFeatureEnableEXT synchronisation =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT features{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                           .enabledValidationFeatureCount = 1,
                                           .pEnabledValidationFeatures = &synchronisation};
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .pApplicationName = "vkstages",
                                        .apiVersion = VK_API_VERSION_1_1};
    const std::vector<const char*> extensions = pointersTo(choice.extensions);
    const VkInstanceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validation == Validation::On ? &features : nullptr,
        .flags = choice.flags,
        .pApplicationInfo = &application,
        .enabledLayerCount = static_cast<std::uint32_t>(layers.size()),
        .ppEnabledLayerNames = layers.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    };
    VkInstance instance = VK_NULL_HANDLE;
    const VkResult result = vkCreateInstance(&info, nullptr, &instance);
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        throw MachineError(
            "no Vulkan driver was found. Install your GPU's, or a software one (Debian, Ubuntu: "
            "sudo apt install mesa-vulkan-drivers).");
    if (result == VK_ERROR_LAYER_NOT_PRESENT && validation == Validation::On)
        throw MachineError(
            "a Vulkan layer is listed but cannot be loaded. Install the validation layer again, or "
            "run with --no-validation.");
    check(result, "vkCreateInstance");
    return instance;
}

std::vector<VkPhysicalDevice> physicalDevicesOf(VkInstance instance) {
    std::uint32_t count = 0;
    // This is how the loader says that its drivers have no device between them.
    if (vkEnumeratePhysicalDevices(instance, &count, nullptr) == VK_ERROR_INITIALIZATION_FAILED) return {};
    return VK_ENUMERATE(VkPhysicalDevice, vkEnumeratePhysicalDevices, instance);
}

// A device's layers are those that its instance has enabled, and the loader lists them in their order.
std::vector<std::string> layersOf(VkInstance instance) {
    std::vector<std::string> names;
    if (const std::vector<VkPhysicalDevice> devices = physicalDevicesOf(instance); !devices.empty())
        for (const VkLayerProperties& layer :
             VK_ENUMERATE(VkLayerProperties, vkEnumerateDeviceLayerProperties, devices.front()))
            names.emplace_back(layer.layerName);
    return names;
}

} // namespace

Instance::Instance(bool validate, std::span<const std::string> windowExtensions) {
    layering_ = arrangeLayers(validate, [&](Validation validation) {
        handle_.reset();
        handle_.reset(createInstance(validation, windowExtensions));
        return layersOf(handle());
    });
    if (validation() == Validation::On) listen();
}

void Instance::listen() {
    const VkDebugUtilsMessengerCreateInfoEXT info{
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType =
            VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = onMessage,
        .pUserData = this,
    };
    const auto create = reinterpret_cast<PFN_vkCreateDebugUtilsMessengerEXT>(
        vkGetInstanceProcAddr(handle(), "vkCreateDebugUtilsMessengerEXT"));
    check(create(handle(), &info, nullptr, &messenger_), "vkCreateDebugUtilsMessengerEXT");
}

Instance::~Instance() {
    if (messenger_ != VK_NULL_HANDLE)
        reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(vkGetInstanceProcAddr(
            handle(), "vkDestroyDebugUtilsMessengerEXT"))(handle(), messenger_, nullptr);
}

VkBool32 Instance::onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                             VkDebugUtilsMessageTypeFlagsEXT types,
                             const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) {
    auto& instance = *static_cast<Instance*>(self);
    ++instance.messageCount_;
    const capture::Message message = layer::messageOf(severity, types, *data);
    std::vector<layer::NamedHandle> handles;
    for (const VkDebugUtilsObjectNameInfoEXT& object : std::span(data->pObjects, data->objectCount))
        handles.push_back({object.objectType, capture::RawHandle{object.objectHandle}});

    if (!instance.session_ || instance.session_->report(message, handles))
        log(fmt::format("validation: [{}] {}", message.id, message.text));
    return layer::Session::refuse(message) ? VK_TRUE : VK_FALSE;
}

std::vector<DeviceFacts> Instance::devices(VkSurfaceKHR surface) const {
    std::vector<DeviceFacts> devices;
    for (VkPhysicalDevice handle : physicalDevicesOf(handle_.get())) {
        DeviceFacts& device = devices.emplace_back();
        device.handle = handle;
        device.extensions = namesOf(
            VK_ENUMERATE(VkExtensionProperties, vkEnumerateDeviceExtensionProperties, handle, nullptr));
        vkGetPhysicalDeviceProperties(handle, &device.properties);
        std::uint32_t count = 0;
        vkGetPhysicalDeviceQueueFamilyProperties(handle, &count, nullptr);
        std::vector<VkQueueFamilyProperties> families(count);
        vkGetPhysicalDeviceQueueFamilyProperties(handle, &count, families.data());
        for (std::uint32_t index = 0; index < count; ++index) {
            VkBool32 presents = VK_TRUE;
            if (surface != VK_NULL_HANDLE)
                VK_CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(handle, index, surface, &presents));
            device.families.push_back({families[index], presents == VK_TRUE});
        }
    }
    return devices;
}

std::vector<std::string> namesOf(std::span<const VkExtensionProperties> extensions) {
    std::vector<std::string> names;
    for (const VkExtensionProperties& extension : extensions)
        names.emplace_back(extension.extensionName);
    return names;
}

std::vector<const char*> pointersTo(std::span<const std::string> names) {
    std::vector<const char*> pointers;
    for (const std::string& name : names)
        pointers.push_back(name.c_str());
    return pointers;
}

} // namespace vkstages::host
