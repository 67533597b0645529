#pragma once

#include "ui/state.hpp"

namespace vkstages::ui {

// Settings as JSON. What is missing or out of range gets its default or its limit. Throws InputError where
// the text is no settings file, or one from a later version.
Settings parseSettings(std::string_view json);
std::string settingsJson(const Settings& settings);

} // namespace vkstages::ui
