#include "host/gpu/instance.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "host/gpu/enumerate.hpp"
#include "host/log.hpp"
#include "platform/system.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

const VkLayerProperties* findLayer(std::span<const VkLayerProperties> layers, std::string_view name) {
    const auto found =
        std::ranges::find_if(layers, [&](const VkLayerProperties& layer) { return layer.layerName == name; });
    return found == layers.end() ? nullptr : &*found;
}

void configureValidation(const VkLayerProperties& layer) {
    // Newer layers fall silent after ten repeats; we count repeats ourselves.
    platform::setEnvironment("VK_LAYER_DUPLICATE_MESSAGE_LIMIT", "0");
    // They also leave what shaders read and write out of the hazard checks, unless asked.
    platform::setEnvironment("VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC", "1");
    // Older ones look for hazards between submits only when asked.
    if (layer.specVersion < VK_MAKE_API_VERSION(0, 1, 3, 268) && !platform::environment("VK_LAYER_ENABLES"))
        platform::setEnvironment("VK_LAYER_ENABLES",
                                 "VALIDATION_CHECK_ENABLE_SYNCHRONIZATION_VALIDATION_QUEUE_SUBMIT");
}

} // namespace

std::vector<VkLayerProperties> installedLayers() {
    // Where VK_LAYER_PATH is set, the loader ignores VK_ADD_LAYER_PATH.
    platform::prependToSearchPath(platform::environment("VK_LAYER_PATH") ? "VK_LAYER_PATH"
                                                                         : "VK_ADD_LAYER_PATH",
                                  platform::libraryFolder() / "layer");
    return VK_ENUMERATE(VkLayerProperties, vkEnumerateInstanceLayerProperties);
}

Instance::Instance(bool validate, std::span<const std::string> windowExtensions) {
    const std::vector<VkLayerProperties> installed = installedLayers();
    if (findLayer(installed, layer::layerName) == nullptr)
        throw MachineError(
            fmt::format("the Vulkan loader does not find the inspector's layer in {}. Build or install "
                        "vkstages again. It needs a loader of version 1.3.211 or later, which ignores "
                        "added layers in a program run through sudo or as administrator.",
                        utf8Of(platform::libraryFolder() / "layer")));
    InstanceChoice choice = chooseInstanceExtensions(
        namesOf(VK_ENUMERATE(VkExtensionProperties, vkEnumerateInstanceExtensionProperties, nullptr)),
        windowExtensions);

    // Ours first, so that validation judges each call as it leaves our layer.
    std::vector<const char*> layers{layer::layerName};
    if (const VkLayerProperties* validation = findLayer(installed, validationLayerName);
        validate && validation != nullptr) {
        configureValidation(*validation);
        layers.push_back(validationLayerName);
        choice.extensions.emplace_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
        validation_ = Validation::On;
    } else if (validate) {
        validation_ = Validation::NotInstalled;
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
        .pNext = validation_ == Validation::On ? &features : nullptr,
        .flags = choice.flags,
        .pApplicationInfo = &application,
        .enabledLayerCount = static_cast<std::uint32_t>(layers.size()),
        .ppEnabledLayerNames = layers.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    };
    const VkResult result = vkCreateInstance(&info, nullptr, &handle_);
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        throw MachineError(
            "no Vulkan driver was found. Install your GPU's, or a software one (Debian, Ubuntu: "
            "sudo apt install mesa-vulkan-drivers).");
    if (result == VK_ERROR_LAYER_NOT_PRESENT && validation_ == Validation::On)
        throw MachineError(
            "a Vulkan layer is listed but cannot be loaded. Install the validation layer again, or "
            "run with --no-validation.");
    check(result, "vkCreateInstance");
    if (validation_ == Validation::On) listen();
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
        vkGetInstanceProcAddr(handle_, "vkCreateDebugUtilsMessengerEXT"));
    const VkResult result = create(handle_, &info, nullptr, &messenger_);
    if (result != VK_SUCCESS)
        vkDestroyInstance(handle_, nullptr); // no destructor follows a constructor's throw
    check(result, "vkCreateDebugUtilsMessengerEXT");
}

Instance::~Instance() {
    if (messenger_ != VK_NULL_HANDLE)
        reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(
            vkGetInstanceProcAddr(handle_, "vkDestroyDebugUtilsMessengerEXT"))(handle_, messenger_, nullptr);
    vkDestroyInstance(handle_, nullptr);
}

VkBool32 Instance::onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                             VkDebugUtilsMessageTypeFlagsEXT /*types*/,
                             const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) {
    auto& instance = *static_cast<Instance*>(self);
    ++instance.messageCount_;
    const capture::Message message{.severity = severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT
                                                   ? capture::Severity::Error
                                                   : capture::Severity::Warning,
                                   .id = data->pMessageIdName != nullptr ? data->pMessageIdName : "",
                                   .text = data->pMessage != nullptr ? data->pMessage : ""};
    std::vector<layer::NamedHandle> handles;
    for (const VkDebugUtilsObjectNameInfoEXT& object : std::span(data->pObjects, data->objectCount))
        handles.push_back({object.objectType, capture::RawHandle{object.objectHandle}});

    if (!instance.session_ || instance.session_->report(message, handles))
        log(fmt::format("validation: [{}] {}", message.id, message.text));
    return layer::Session::refuse(message) ? VK_TRUE : VK_FALSE;
}

std::vector<DeviceFacts> Instance::devices(VkSurfaceKHR surface) const {
    std::uint32_t count = 0;
    // This is how the loader says that its drivers have no device between them.
    if (vkEnumeratePhysicalDevices(handle_, &count, nullptr) == VK_ERROR_INITIALIZATION_FAILED) return {};

    std::vector<DeviceFacts> devices;
    for (VkPhysicalDevice handle : VK_ENUMERATE(VkPhysicalDevice, vkEnumeratePhysicalDevices, handle_)) {
        DeviceFacts& device = devices.emplace_back();
        device.handle = handle;
        device.extensions = namesOf(
            VK_ENUMERATE(VkExtensionProperties, vkEnumerateDeviceExtensionProperties, handle, nullptr));
        vkGetPhysicalDeviceProperties(handle, &device.properties);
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
