#include "host/gpu/layers.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "host/gpu/enumerate.hpp"
#include "layer/session.hpp"
#include "platform/system.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {
using LayerNames = std::vector<std::string>;

constexpr const char* howToMendLayers =
    "Close Vulkan Configurator (vkconfig), or remove the vk_loader_settings.json that it left behind; "
    "VK_LOADER_DEBUG=layer shows where each layer comes from. vkstages switches validation on by itself.";

std::filesystem::path layerFolder() {
    return platform::libraryFolder() / "layer";
}

const VkLayerProperties* findLayer(std::span<const VkLayerProperties> layers, std::string_view name) {
    const auto found =
        std::ranges::find_if(layers, [&](const VkLayerProperties& layer) { return layer.layerName == name; });
    return found == layers.end() ? nullptr : &*found;
}

// Through the environment, which a recorded program inherits, and which overrules vkconfig's
// vk_layer_settings.txt.
void configureValidation(const VkLayerProperties& layer, platform::ScopedEnvironment& environment) {
    // Newer layers fall silent after ten repeats; we count repeats ourselves.
    environment.set("VK_LAYER_DUPLICATE_MESSAGE_LIMIT", "0");
    // They also leave what shaders read and write out of the hazard checks, unless asked.
    environment.set("VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC", "1");
    // vkconfig switches these checks off, and has the layer print among our output. Our messenger hears all.
    environment.set("VK_LAYER_VALIDATE_SYNC", "1");
    environment.set("VK_LAYER_DEBUG_ACTION", "VK_DBG_LAYER_ACTION_DEFAULT,VK_DBG_LAYER_ACTION_LOG_MSG");
    environment.set("VK_LAYER_REPORT_FLAGS", "error");
    // Older layers look for hazards between submits only when asked.
    if (layer.specVersion < VK_MAKE_API_VERSION(0, 1, 3, 268) && !platform::environment("VK_LAYER_ENABLES"))
        environment.set("VK_LAYER_ENABLES",
                        "VALIDATION_CHECK_ENABLE_SYNCHRONIZATION_VALIDATION_QUEUE_SUBMIT");
}

// They make no object, and a laptop needs them to reach the right GPU.
bool onlyChoosesDevice(std::string_view name) {
    return name == "VK_LAYER_MESA_device_select" || name == "VK_LAYER_NV_optimus" ||
           name.starts_with("VK_LAYER_AMD_switchable_graphics");
}

// The layers of `chain` that cannot stay where they are, given those that must lead it.
LayerNames misplacedIn(const LayerNames& chain, const LayerNames& leading) {
    LayerNames misplaced;
    auto awaited = leading.begin();
    for (const std::string& name : chain) {
        if (awaited != leading.end() && name == *awaited)
            ++awaited;
        else if (name == validationLayerName || (awaited != leading.end() && !onlyChoosesDevice(name)))
            misplaced.push_back(name);
    }
    return misplaced;
}

void askForLayers(LayerNames leading, const LayerNames& others, platform::ScopedEnvironment& environment) {
    for (const std::string& name : others)
        if (!name.empty() && std::ranges::count(leading, name) == 0) leading.push_back(name);
    environment.set("VK_INSTANCE_LAYERS", join(leading, std::string(1, platform::searchPathSeparator())));
}

void switchOff(const LayerNames& misplaced, LayerNames chain, const LayerNames& leading,
               platform::ScopedEnvironment& environment) {
    // Its patterns would switch them on again, so those that stay are asked for by name.
    environment.set("VK_LOADER_LAYERS_ENABLE", "");
    std::erase_if(chain, [&](const std::string& name) {
        return std::ranges::count(misplaced, name) != 0 || onlyChoosesDevice(name);
    });
    askForLayers(leading, chain, environment);

    LayerNames disabled = misplaced;
    std::erase(disabled, validationLayerName); // a recorded program may ask for it
    if (const auto already = platform::environment("VK_LOADER_LAYERS_DISABLE")) disabled.push_back(*already);
    environment.set("VK_LOADER_LAYERS_DISABLE", join(disabled, ","));
}

// Fills `layering`, or returns why it cannot.
std::optional<std::string> tryToArrange(bool validate, const MakeInstance& make,
                                        platform::ScopedEnvironment& environment, Layering& layering) {
    // Through this layer, vkconfig before version 3 switches on some layers and hides all others.
    environment.set("DISABLE_VK_LAYER_LUNARG_override", "1");
    const std::vector<VkLayerProperties> installed = installedLayers();
    if (findLayer(installed, layer::layerName) == nullptr)
        return fmt::format("the Vulkan loader does not find the inspector's layer in {}. If it is not there, "
                           "build or install "
                           "vkstages again. It needs a loader of version 1.3.211 or later, which ignores "
                           "added layers in a program run through sudo or as administrator. "
                           "VK_LOADER_LAYERS_DISABLE or the loader's settings can hide it too. {}",
                           utf8Of(layerFolder()), howToMendLayers);

    LayerNames leading{layer::layerName};
    layering.validation = validate ? Validation::NotInstalled : Validation::SwitchedOff;
    if (const VkLayerProperties* validation = findLayer(installed, validationLayerName);
        validate && validation != nullptr) {
        configureValidation(*validation, environment);
        leading.emplace_back(validationLayerName);
        layering.validation = Validation::On;
    }
    // The environment's layers go above those that a program asks for, so ours are named there, first.
    const std::string asked = platform::environment("VK_INSTANCE_LAYERS").value_or("");
    const std::vector<std::string_view> others = split(asked, platform::searchPathSeparator());
    askForLayers(leading, {others.begin(), others.end()}, environment);

    const LayerNames chain = make(layering.validation);
    layering.switchedOff = misplacedIn(chain, leading);
    if (!layering.switchedOff.empty()) {
        switchOff(layering.switchedOff, chain, leading, environment);
        if (const LayerNames left = misplacedIn(make(layering.validation), leading); !left.empty())
            return fmt::format("the Vulkan loader's settings force on {}, in a place where the inspector's "
                               "layer cannot work with it. {}",
                               left.front(), howToMendLayers);
    }
    std::erase_if(layering.switchedOff,
                  [&](const std::string& name) { return std::ranges::count(leading, name) != 0; });
    layering.environment = environment.changes();
    // That check is an experiment there. It is right on the stages, but sees races between queues that have
    // none.
    std::erase_if(layering.environment,
                  [](const auto& change) { return change.first == "VK_LAYER_ENABLES"; });
    return std::nullopt;
}

} // namespace

std::vector<VkLayerProperties> installedLayers() {
    // Where VK_LAYER_PATH is set, the loader ignores VK_ADD_LAYER_PATH.
    platform::prependToSearchPath(
        platform::environment("VK_LAYER_PATH") ? "VK_LAYER_PATH" : "VK_ADD_LAYER_PATH", layerFolder());
    return VK_ENUMERATE(VkLayerProperties, vkEnumerateInstanceLayerProperties);
}

Layering arrangeLayers(bool validate, const MakeInstance& make) {
    Layering layering;
    {
        platform::ScopedEnvironment environment;
        layering.whyNotForOthers = tryToArrange(validate, make, environment, layering);
        if (!layering.whyNotForOthers) return layering;
    }

    // The loader's settings overrule the environment, but it reads only the first such file, and ours is
    // empty. A recorded program cannot be given this: it would lose its own config folder.
    platform::ScopedEnvironment environment;
    platform::putFirstAmongConfigFolders(layerFolder(), environment);
    if (const std::optional<std::string> why = tryToArrange(validate, make, environment, layering))
        throw MachineError(*why);
    return layering;
}

} // namespace vkstages::host
