#include "host/plugins/option_values.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "host/log.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

std::size_t numberCountOf(Option::Kind kind) {
    return kind == Option::Kind::Colour ? 3 : kind == Option::Kind::Point ? 2 : 1;
}

} // namespace

std::vector<std::string> offeredValues(const Option& option, VkPhysicalDevice device) {
    std::vector<std::string> values = option.values;
    if (option.available != nullptr && device != VK_NULL_HANDLE)
        std::erase_if(values, [&](const std::string& value) { return !option.available(device, value); });
    return values;
}

std::string whatItTakes(const Option& option, VkPhysicalDevice device) {
    switch (option.kind) {
    case Option::Kind::Number: return fmt::format("a number from {} to {}", option.min, option.max);
    case Option::Kind::Point: return fmt::format("x,y, each from {} to {}", option.min, option.max);
    case Option::Kind::Colour: return "red,green,blue, each from 0 to 1";
    case Option::Kind::Choice: break;
    }
    return join(offeredValues(option, device), ", ");
}

std::string checkedValue(const Option& option, std::string_view value, VkPhysicalDevice device) {
    std::string_view fault = "is not a value of";
    if (option.kind == Option::Kind::Choice) {
        if (std::ranges::count(offeredValues(option, device), value) != 0) return std::string(value);
        if (std::ranges::count(option.values, value) != 0) fault = "is not offered by this device for";
    } else {
        const bool colour = option.kind == Option::Kind::Colour;
        const std::vector<float> numbers = parseNumbers(value);
        const bool inRange = std::ranges::all_of(numbers, [&](float number) {
            return number >= (colour ? 0 : option.min) && number <= (colour ? 1 : option.max);
        });
        if (inRange && numbers.size() == numberCountOf(option.kind)) return formatNumbers(numbers);
    }
    throw InputError(fmt::format("\"{}\" {} the option {}. It takes: {}", value, fault, option.key,
                                 whatItTakes(option, device)));
}

OptionValues::OptionValues(std::shared_ptr<const Plugin> plugin, VkPhysicalDevice device)
    : plugin_(std::move(plugin)), device_(device) {
    for (const Option& option : plugin_->info.options) {
        const std::vector<std::string> offered = offeredValues(option, device);
        const bool lacking = !offered.empty() && std::ranges::count(offered, option.defaultValue) == 0;
        values_[option.key] = lacking ? offered.front() : option.defaultValue;
    }
}

void OptionValues::set(std::string_view key, std::string_view value) {
    const Option& option = declaration(key);
    values_[option.key] = checkedValue(option, value, device_);
}

OptionValues OptionValues::carriedOverTo(std::shared_ptr<const Plugin> plugin) const {
    OptionValues carried(std::move(plugin), device_);
    for (const auto& [key, value] : values_) {
        // One that was never changed follows its default, which may be the very thing that was edited.
        if (key != variantKey && value == declaration(key).defaultValue) continue;
        try {
            carried.set(key, value);
        } catch (const InputError&) {
            continue; // the option or the value is gone
        }
    }
    return carried;
}

const Option& OptionValues::declaration(std::string_view key) const {
    for (const Option& option : plugin_->info.options)
        if (option.key == key) return option;
    std::vector<std::string> keys;
    keys.reserve(values_.size());
    for (const Option& option : plugin_->info.options)
        keys.push_back(option.key);
    throw InputError(fmt::format("the stage {} has no option \"{}\". It has: {}", plugin_->info.id, key,
                                 join(keys, ", ")));
}

const Variant& OptionValues::variant() const {
    return *std::ranges::find(plugin_->info.variants, choice(variantKey), &Variant::id);
}

bool OptionValues::applies(const Option& option) const {
    return option.variants.empty() || std::ranges::count(option.variants, choice(variantKey)) != 0;
}

bool OptionValues::differsOnlyInLiveOptions(const OptionValues& other) const {
    return plugin_ == other.plugin_ && std::ranges::all_of(plugin_->info.options, [&](const Option& option) {
               return option.live || choice(option.key) == other.choice(option.key);
           });
}

const std::string& OptionValues::choice(std::string_view key) const {
    return values_.at(declaration(key).key);
}

std::vector<float> OptionValues::numbers(std::string_view key, std::size_t count) const {
    std::vector<float> parsed = parseNumbers(choice(key));
    if (parsed.size() != count)
        throw InputError(fmt::format("the option {} is \"{}\", which is not {}", key, choice(key),
                                     counted(count, "number")));
    return parsed;
}

float OptionValues::number(std::string_view key) const {
    return numbers(key, 1)[0];
}

std::array<float, 2> OptionValues::point(std::string_view key) const {
    const std::vector<float> parsed = numbers(key, 2);
    return {parsed[0], parsed[1]};
}

std::array<float, 3> OptionValues::colour(std::string_view key) const {
    const std::vector<float> parsed = numbers(key, 3);
    return {parsed[0], parsed[1], parsed[2]};
}

void applySettings(OptionValues& options, std::span<const std::pair<std::string, std::string>> settings) {
    for (const auto& [key, value] : settings)
        options.set(key, value);
    for (const auto& [key, value] : settings)
        if (const Option& option = options.declaration(key); !options.applies(option))
            log(fmt::format("the option {} has no effect on the variant {}, only on: {}", key,
                            options.variant().id, join(option.variants, ", ")));
}

} // namespace vkstages::host
