#include "host/plugins/crash_guard.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "platform/system.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace fs = std::filesystem;
namespace {

struct Crash {
    std::string build;
    std::string id;
};

fs::path crashFolder() {
    return platform::cacheFolder() / "crashes";
}

fs::path crashFileOf(const fs::path& library) {
    std::error_code ignored;
    return crashFolder() / fmt::format("{:x}.txt", fs::hash_value(fs::weakly_canonical(library, ignored)));
}

std::optional<Crash> readCrash(const fs::path& file) {
    if (std::error_code ignored; !fs::exists(file, ignored)) return std::nullopt;
    try {
        const std::string text = readTextFile(file, mebibyte);
        const std::vector<std::string_view> lines = split(text, '\n');
        if (lines.size() < 2) return std::nullopt;
        return Crash{std::string(lines[0]), std::string(lines[1])};
    } catch (const InputError&) {
        return std::nullopt; // a note that cannot be read accuses nobody
    }
}

} // namespace

platform::CrashNote crashNoteFor(const Plugin& plugin) {
    std::error_code ignored;
    fs::create_directories(crashFolder(), ignored);
    const std::string id = plugin.info.id.empty() ? utf8Of(plugin.file.stem()) : plugin.info.id;
    return {crashFileOf(plugin.file), fmt::format("{}\n{}\n{}\n", plugin.build, id, utf8Of(plugin.file))};
}

void suspectFromNowOn(const Plugin& plugin) {
    const bool shipped = plugin.file.parent_path() == shippedStagesFolder();
    platform::setCrashNote(shipped ? nullptr : &plugin.crashNote);
}

void stopSuspecting(const Plugin& plugin) {
    if (const platform::CrashNote* note = platform::setCrashNote(nullptr); note != &plugin.crashNote)
        platform::setCrashNote(note);
}

std::optional<std::string> crashedStageIn(const fs::path& library) {
    const std::optional<Crash> crash = readCrash(crashFileOf(library));
    return crash && crash->build == buildOf(library) ? std::optional(crash->id) : std::nullopt;
}

void forgiveCrash(std::string_view id) {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(crashFolder(), ignored))
        if (const std::optional<Crash> crash = readCrash(entry.path());
            id.empty() || (crash && crash->id == id))
            fs::remove(entry.path(), ignored);
}

} // namespace vkstages::host
