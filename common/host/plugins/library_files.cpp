#include "host/plugins/library_files.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "platform/library.hpp"
#include "platform/system.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <random>

namespace vkstages::host {
namespace fs = std::filesystem;
namespace {

// A window that was killed leaves its copies behind. One that still runs does not miss them.
void removeOldCopies(const fs::path& folder) {
    std::error_code ignored;
    const auto limit = fs::file_time_type::clock::now() - std::chrono::hours(12);
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored))
        if (entry.last_write_time(ignored) < limit) fs::remove(entry.path(), ignored);
}

} // namespace

fs::path shippedStagesFolder() {
    return platform::libraryFolder() / "stages";
}

std::vector<fs::path> allPluginFolders(std::span<const fs::path> named) {
    std::vector<fs::path> all{shippedStagesFolder()};
    all.insert(all.end(), named.begin(), named.end());
    return all;
}

std::vector<fs::path> librariesIn(const fs::path& folder) {
    std::vector<fs::path> files;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error))
        if (entry.path().extension() == platform::Library::extension())
            files.push_back(fs::absolute(entry.path()));
    if (error)
        throw InputError(
            fmt::format("{}: the plugin folder cannot be read: {}.", utf8Of(folder), error.message()));
    std::ranges::sort(files);
    return files;
}

std::string buildOf(const fs::path& library) {
    std::error_code ignored;
    return fmt::format("{} {}", fs::last_write_time(library, ignored).time_since_epoch().count(),
                       fs::file_size(library, ignored));
}

fs::path makePrivateCopy(const fs::path& library, const std::string& build) {
    const fs::path folder = fs::absolute(platform::cacheFolder() / "plugins");
    std::error_code error;
    fs::create_directories(folder, error);
    removeOldCopies(folder);

    std::random_device random;
    const fs::path name =
        pathOf(fmt::format("{:08x}{:08x}-{}", random(), random(), utf8Of(library.filename())));
    fs::path copy = folder / name;
    if (!fs::copy_file(library, copy, error)) {
        // A home that is full or read-only must not put an end to reloading.
        std::error_code second;
        fs::remove(copy, second);
        copy = fs::temp_directory_path(second) / name;
        if (!second && fs::copy_file(library, copy, second)) error.clear();
    }
    if (!error && buildOf(library) == build) return copy;
    const std::string cause =
        error ? fmt::format("it cannot be copied to {}: {}", utf8Of(folder), error.message())
              : "it is still being written";
    fs::remove(copy, error);
    throw InputError(fmt::format("{}: {}", utf8Of(library), cause));
}

} // namespace vkstages::host
