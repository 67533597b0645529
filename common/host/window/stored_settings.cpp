#include "host/window/stored_settings.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "platform/system.hpp"
#include "ui/shell/settings.hpp"

#include <fmt/format.h>
#include <utility>

namespace vkstages::host {
namespace {

std::filesystem::path settingsFile() {
    return platform::configFolder() / "settings.json";
}

// The first name that is free: an earlier damaged file is not written over either.
std::filesystem::path oldSettingsFile() {
    std::filesystem::path file = platform::configFolder() / "settings.old.json";
    std::error_code ignored;
    for (int number = 2; std::filesystem::exists(file, ignored); ++number)
        file.replace_filename(fmt::format("settings.old-{}.json", number));
    return file;
}

} // namespace

StoredSettings::StoredSettings(Notices& notices) : notices_(notices) {
    if (std::error_code ignored; !std::filesystem::exists(settingsFile(), ignored)) return;
    try {
        settings_ = ui::parseSettings(readTextFile(settingsFile(), mebibyte));
    } catch (const InputError& error) {
        unreadable_ = true;
        notices_.add(capture::Severity::Warning,
                     fmt::format("the settings in {} are not used, and will be kept as {}: {}",
                                 utf8Of(settingsFile()), utf8Of(oldSettingsFile().filename()), error.what()));
    }
}

void StoredSettings::store(const ui::Settings& settings) {
    if (std::exchange(settings_, settings) == settings) return;
    try {
        std::filesystem::create_directories(platform::configFolder());
        if (unreadable_) std::filesystem::rename(settingsFile(), oldSettingsFile());
        unreadable_ = false;
        writeTextFile(settingsFile(), ui::settingsJson(settings));
    } catch (const std::exception& error) {
        if (!std::exchange(warned_, true))
            notices_.add(capture::Severity::Warning,
                         fmt::format("the settings are not kept: {}", error.what()));
    }
}

} // namespace vkstages::host
