#include "base/error.hpp"
#include "capture/json.hpp"
#include "host/commands/commands.hpp"
#include "host/gpu/instance.hpp"
#include "host/log.hpp"
#include "host/plugins/option_values.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace {
using capture::listOf;
using capture::Value;

Value optionJson(const Option& option, const OptionValues& defaults, VkPhysicalDevice device) {
    constexpr std::array kinds{"choice", "number", "point", "colour"};
    Value json = Value::record({{"key", option.key},
                                {"label", option.label},
                                {"help", option.help},
                                {"kind", kinds.at(static_cast<std::size_t>(option.kind))},
                                {"default", defaults.choice(option.key)},
                                {"variants", listOf(option.variants)}});
    if (option.kind == Option::Kind::Choice)
        return json.with("values", listOf(offeredValues(option, device)));
    const bool colour = option.kind == Option::Kind::Colour;
    return json.with("values", std::vector<Value>{defaults.choice(option.key)})
        .with("min", colour ? 0.0F : option.min)
        .with("max", colour ? 1.0F : option.max);
}

Value mistakeJson(const Mistake& mistake) {
    constexpr std::array kinds{"legal", "unsafe", "invalid"};
    Value options = Value::record({});
    for (const auto& [key, value] : mistake.options)
        options = options.with(key, value);
    return Value::record({{"id", mistake.id},
                          {"title", mistake.title},
                          {"kind", kinds.at(static_cast<std::size_t>(mistake.kind))},
                          {"symptom", mistake.symptom},
                          {"cause", mistake.cause},
                          {"cure", mistake.cure},
                          {"options", options}});
}

Value stageJson(const OptionValues& defaults, VkPhysicalDevice device) {
    const StageInfo& info = defaults.plugin()->info;
    std::vector<Value> options;
    options.reserve(info.options.size());
    for (const Option& option : info.options)
        options.push_back(optionJson(option, defaults, device));
    std::vector<Value> mistakes;
    mistakes.reserve(info.mistakes.size());
    for (const Mistake& mistake : info.mistakes)
        mistakes.push_back(mistakeJson(mistake));
    return Value::record({{"id", info.id},
                          {"title", info.title},
                          {"summary", info.summary},
                          {"options", options},
                          {"mistakes", mistakes}});
}

void printStage(const OptionValues& defaults, VkPhysicalDevice device) {
    const StageInfo& info = defaults.plugin()->info;
    fmt::print("{}: {}\n  {}\n", info.id, info.title, info.summary);
    for (const Option& option : info.options)
        fmt::print("    {:<28} {}\n", option.key + "=" + defaults.choice(option.key),
                   whatItTakes(option, device));
    if (!info.mistakes.empty()) fmt::print("  Mistakes:\n");
    for (const Mistake& mistake : info.mistakes)
        fmt::print("    {:<28} {}\n", mistake.id, mistake.title);
    fmt::print("\n");
}

} // namespace

ExitStatus listStages(const Arguments& arguments) {
    const Catalogue catalogue = findPlugins(arguments.pluginFolders);
    logProblems(catalogue);
    if (arguments.idsOnly) {
        for (const std::shared_ptr<const Plugin>& plugin : catalogue.plugins)
            fmt::print("{}\n", plugin->info.id);
        return ExitStatus::Done;
    }

    // Some values, such as sample counts, depend on the device. The list is still of use without one.
    std::optional<Instance> instance;
    VkPhysicalDevice device = VK_NULL_HANDLE;
    try {
        const std::vector<DeviceFacts> devices = instance.emplace(false).devices();
        device = devices[chooseDevice(devices, arguments.gpu).index].handle;
    } catch (const MachineError& error) {
        log(fmt::format("listing values that your device may lack, because {}", error.what()));
    }

    std::vector<Value> stages;
    for (const std::shared_ptr<const Plugin>& plugin : catalogue.plugins) {
        const OptionValues defaults(plugin, device);
        if (arguments.json)
            stages.push_back(stageJson(defaults, device));
        else
            printStage(defaults, device);
    }
    if (arguments.json) fmt::print("{}\n", toJson(Value::record({{"stages", stages}})));
    return ExitStatus::Done;
}

} // namespace vkstages::host
