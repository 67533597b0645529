#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

// Plugins as files, which a linker may be writing at any moment.
namespace vkstages::host {

std::filesystem::path shippedStagesFolder();
// That one, and then these.
std::vector<std::filesystem::path> allPluginFolders(std::span<const std::filesystem::path> named);

// Sorted and absolute. Throws InputError where the folder cannot be read.
std::vector<std::filesystem::path> librariesIn(const std::filesystem::path& folder);

// Text that differs from one build of a file to the next.
std::string buildOf(const std::filesystem::path& library);

// Copies that build into the cache folder, or else the temporary one, under a name never used before: the
// system's loader answers a name that it knows with the old code. The caller removes it. Throws InputError.
std::filesystem::path makePrivateCopy(const std::filesystem::path& library, const std::string& build);

} // namespace vkstages::host
