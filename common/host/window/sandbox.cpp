#include "host/window/sandbox.hpp"

namespace vkstages::host {
namespace {

std::shared_ptr<const Plugin> firstStage(const Arguments& arguments, const Catalogue& catalogue) {
    if (catalogue.plugins.empty()) throw InputError("no stage was found. Build or install vkstages again.");
    return arguments.stage.empty() ? catalogue.plugins.front() : catalogue.get(arguments.stage);
}

// Wrong calls are refused before a window opens.
Catalogue catalogueForWindow(const Arguments& arguments) {
    Catalogue catalogue = findPlugins(arguments.pluginFolders, LoadFrom::Copy);
    try {
        OptionValues options(firstStage(arguments, catalogue), VK_NULL_HANDLE);
        for (const auto& [key, value] : arguments.settings)
            options.set(key, value);
    } catch (const InputError&) {
        logProblems(catalogue);
        throw;
    }
    return catalogue;
}

OptionValues firstOptions(const Arguments& arguments, const Catalogue& catalogue, const Device& device) {
    OptionValues options(firstStage(arguments, catalogue), device.gpu().physicalDevice);
    applySettings(options, arguments.settings);
    return options;
}

} // namespace

Sandbox::Sandbox(const Arguments& arguments)
    : catalogue_(catalogueForWindow(arguments)), bench_(arguments),
      source_(bench_, catalogue_, firstOptions(arguments, catalogue_, bench_.display.device())),
      loop_(bench_, source_) {}

bool Sandbox::run() {
    loop_.run();
    return !bench_.arguments.frames || player().stage() != nullptr;
}

} // namespace vkstages::host
