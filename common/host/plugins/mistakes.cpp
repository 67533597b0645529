#include "host/plugins/mistakes.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

const Mistake& requireMistake(const StageInfo& stage, std::string_view id) {
    if (const Mistake* found = findMistake(stage, id)) return *found;
    std::vector<std::string> ids;
    ids.reserve(stage.mistakes.size());
    for (const Mistake& mistake : stage.mistakes)
        ids.push_back(mistake.id);
    throw InputError(fmt::format("the stage {} has no mistake \"{}\". It has: {}", stage.id, id,
                                 ids.empty() ? "none" : join(ids, ", ")));
}

} // namespace

const Mistake* findMistake(const StageInfo& stage, std::string_view id) {
    const auto found = std::ranges::find(stage.mistakes, id, &Mistake::id);
    return found == stage.mistakes.end() ? nullptr : &*found;
}

std::shared_ptr<const Plugin> stageWithMistake(const Catalogue& catalogue, std::string_view id,
                                               std::string_view preferred) {
    std::shared_ptr<const Plugin> found;
    for (const std::shared_ptr<const Plugin>& plugin : catalogue.plugins)
        if (findMistake(plugin->info, id) != nullptr && (!found || plugin->info.id == preferred))
            found = plugin;
    if (!found)
        throw InputError(fmt::format("no stage has a mistake \"{}\". `vkstages list` has the ids.", id));
    return found;
}

std::string whyNoEdits(Validation validation) {
    if (validation == Validation::On) return {};
    return std::string("only the validation layer can keep an invalid call from the driver, and it is ") +
           (validation == Validation::SwitchedOff ? "switched off (--no-validation)" : "not installed");
}

std::string whyDisabled(const Mistake& mistake, Validation validation) {
    return mistake.kind == Mistake::Kind::Invalid ? whyNoEdits(validation) : "";
}

std::string whyNotTogether(const Mistake& one, const Mistake& other) {
    if (!one.code.replaces.empty() && one.code.replaces == other.code.replaces)
        return "each has its own version of " + one.code.replaces;
    for (const auto& [key, value] : one.options)
        for (const auto& [otherKey, otherValue] : other.options)
            if (key == otherKey && value != otherValue)
                return fmt::format("one needs {0}={1}, the other {0}={2}", key, value, otherValue);
    return {};
}

bool hasItsOptions(const Mistake& mistake, const OptionValues& options) {
    return std::ranges::all_of(
        mistake.options, [&](const auto& needed) { return options.choice(needed.first) == needed.second; });
}

Mistakes applyMistakesAndSettings(OptionValues& options, std::span<const std::string> ids,
                                  std::span<const std::pair<std::string, std::string>> settings,
                                  Validation validation) {
    Mistakes mistakes;
    for (const std::string& id : ids) {
        const Mistake& mistake = requireMistake(options.plugin()->info, id);
        if (std::ranges::count(mistakes, &mistake) != 0) continue;
        if (const std::string why = whyDisabled(mistake, validation); !why.empty())
            throw InputError(fmt::format("--mistake {} is not safe to run: {}.", id, why));
        for (const Mistake* earlier : mistakes)
            if (const std::string why = whyNotTogether(*earlier, mistake); !why.empty())
                throw InputError(
                    fmt::format("the mistakes {} and {} cannot both be on: {}.", earlier->id, id, why));
        for (const auto& [key, value] : mistake.options)
            options.set(key, value);
        mistakes.push_back(&mistake);
    }
    applySettings(options, settings);
    for (const Mistake* mistake : mistakes)
        for (const auto& [key, value] : mistake->options)
            if (options.choice(key) != value)
                throw InputError(fmt::format("--mistake {0} needs {1}={2}. Leave out --set {1}={3}.",
                                             mistake->id, key, value, options.choice(key)));
    return mistakes;
}

} // namespace vkstages::host
