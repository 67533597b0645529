#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>
#include <vulkan/vulkan_core.h>

// The order of an instance's layers. It must be:
//
//     the program → layers that only choose a device → ours → validation → any others → the driver
//
// Above ours, validation would miss the edits and give the program other handles than ours sees. Above
// validation, an overlay would have its objects and its errors blamed on the program.
namespace vkstages::host {

enum class Validation { On, SwitchedOff, NotInstalled };

inline constexpr const char* validationLayerName = "VK_LAYER_KHRONOS_validation";
inline constexpr const char* howToInstallValidation =
    "Install the Vulkan SDK, or on Debian and Ubuntu: sudo apt install vulkan-validationlayers";

std::vector<VkLayerProperties> installedLayers(); // ours among them

struct Layering {
    Validation validation = Validation::SwitchedOff;
    std::vector<std::string> switchedOff; // they were switched on from outside, in the wrong place
    std::vector<std::pair<std::string, std::string>> environment; // gives another program the same layers
    std::optional<std::string> whyNotForOthers;                   // where no environment can, and the cure
};

// Makes an instance in place of the last one, and returns the layers that it really has, from the top.
using MakeInstance = std::function<std::vector<std::string>(Validation)>;

// Only the loader knows what the environment, implicit layers and its settings add up to. So this makes an
// instance, and makes it again until the order is right. Throws MachineError where it cannot be.
Layering arrangeLayers(bool validate, const MakeInstance& make);

} // namespace vkstages::host
