#include "base/error.hpp"
#include "base/files.hpp"
#include "capture/json.hpp"
#include "host/commands/commands.hpp"
#include "host/gpu/device.hpp"
#include "host/log.hpp"
#include "host/plugins/catalogue.hpp"
#include "host/window/window.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

struct Diagnosis {
    std::vector<capture::Value> devices, layers, plugins, problems;
    std::optional<std::string> noDevice;
    Layering layering;
};

std::string versionText(std::uint32_t version) {
    return fmt::format("{}.{}.{}", VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
                       VK_API_VERSION_PATCH(version));
}

std::string driverOf(const DeviceFacts& device) {
    const bool tells = std::ranges::count(device.extensions, VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME) != 0;
    if (!tells || device.properties.apiVersion < VK_API_VERSION_1_1) return "unnamed";
    VkPhysicalDeviceDriverProperties driver{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 properties{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                           .pNext = &driver};
    vkGetPhysicalDeviceProperties2(device.handle, &properties);
    return fmt::format("{} {}", driver.driverName, driver.driverInfo);
}

void examineDevices(const Arguments& arguments, Diagnosis& diagnosis) {
    Instance instance(arguments.validation);
    diagnosis.layering = instance.layering();
    if (const std::optional<std::string>& why = diagnosis.layering.whyNotForOthers)
        diagnosis.problems.emplace_back("`vkstages record` cannot run: " + *why);
    for (const DeviceFacts& device : instance.devices()) {
        const std::optional<std::string> unusable = whyUnusable(device);
        diagnosis.devices.push_back(capture::Value::record({
            {"index", diagnosis.devices.size()},
            {"name", device.properties.deviceName},
            {"type", capture::Value::named("VkPhysicalDeviceType", device.properties.deviceType)},
            {"apiVersion", versionText(device.properties.apiVersion)},
            {"driver", driverOf(device)},
            {"unusable", unusable ? capture::Value(*unusable) : capture::Value()},
            {"chosen", false},
        }));
    }
    // Really made, since a device may be listed and still fail.
    capture::Value& chosen =
        diagnosis.devices[Device(instance, VK_NULL_HANDLE, arguments.gpu).choice().index];
    chosen = chosen.with("chosen", true);
}

Diagnosis diagnose(const Arguments& arguments) {
    Diagnosis diagnosis;
    try {
        examineDevices(arguments, diagnosis);
    } catch (const MachineError& error) {
        diagnosis.problems.emplace_back(*(diagnosis.noDevice = error.what()));
    }

    bool validation = diagnosis.layering.validation == Validation::On;
    for (const VkLayerProperties& layer : installedLayers()) {
        validation = validation || std::string_view(layer.layerName) == validationLayerName;
        diagnosis.layers.push_back(capture::Value::record(
            {{"name", layer.layerName},
             {"version", versionText(layer.specVersion)},
             {"switchedOff", std::ranges::count(diagnosis.layering.switchedOff, layer.layerName) != 0}}));
    }
    if (!validation)
        diagnosis.problems.emplace_back(
            fmt::format("the validation layer is not installed, so invalid calls go unreported. {}",
                        howToInstallValidation));
    if (const std::optional<std::string> reason = whyNoDisplay()) diagnosis.problems.emplace_back(*reason);

    const Catalogue catalogue = findPlugins(arguments.pluginFolders);
    for (const std::shared_ptr<const Plugin>& plugin : catalogue.plugins)
        diagnosis.plugins.push_back(
            capture::Value::record({{"id", plugin->info.id}, {"file", utf8Of(plugin->file)}}));
    diagnosis.problems.insert(diagnosis.problems.end(), catalogue.problems.begin(), catalogue.problems.end());
    return diagnosis;
}

void printDiagnosis(const Diagnosis& diagnosis) {
    fmt::print("Devices{}\n", diagnosis.devices.empty() ? ": none" : "");
    for (const capture::Value& device : diagnosis.devices) {
        fmt::print("  {} {}{}\n    {}, Vulkan {}, driver {}\n", device["index"].u32(), device["name"].text(),
                   device["chosen"].as<bool>() ? "  (chosen)" : "", toText(device["type"]),
                   device["apiVersion"].text(), device["driver"].text());
        if (!device["unusable"].isNull()) fmt::print("    unusable: {}\n", device["unusable"].text());
    }
    fmt::print("\nLayers\n");
    for (const capture::Value& layer : diagnosis.layers)
        fmt::print("  {:<36} {}{}\n", layer["name"].text(), layer["version"].text(),
                   layer["switchedOff"].as<bool>() ? "  (on elsewhere, but switched off for vkstages)" : "");
    fmt::print("\nStages\n");
    for (const capture::Value& plugin : diagnosis.plugins)
        fmt::print("  {:<14} {}\n", plugin["id"].text(), plugin["file"].text());
    fmt::print("\n{}\n", diagnosis.problems.empty() ? "Nothing is missing." : "To mend");
    for (const capture::Value& problem : diagnosis.problems)
        fmt::print("  - {}\n", problem.text());
}

} // namespace

ExitStatus diagnoseMachine(const Arguments& arguments) {
    const Diagnosis diagnosis = diagnose(arguments);
    if (arguments.json)
        fmt::print("{}\n", toJson(capture::Value::record({{"devices", diagnosis.devices},
                                                          {"layers", diagnosis.layers},
                                                          {"plugins", diagnosis.plugins},
                                                          {"problems", diagnosis.problems}})));
    else
        printDiagnosis(diagnosis);
    if (diagnosis.noDevice) throw MachineError(*diagnosis.noDevice);
    return ExitStatus::Done;
}

} // namespace vkstages::host
