#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// What differs between operating systems, other than libraries and processes.
namespace vkstages::platform {

std::filesystem::path executablePath();

// The product's own files, found from the executable and never from the working directory.
std::filesystem::path libraryFolder(); // the layer, the stages
std::filesystem::path dataFolder();    // the default model

// The only places written to unasked. They may not exist yet.
std::filesystem::path configFolder();
std::filesystem::path cacheFolder();
void moveConfigFolder(const std::filesystem::path& parent); // for this process and those that it starts

std::vector<std::filesystem::path> fontFolders();

std::optional<std::string> environment(const char* name); // nothing where it is unset or empty
void setEnvironment(const char* name, const std::string& value);
void prependToSearchPath(const char* name, const std::filesystem::path& folder);

std::string systemLanguage(); // two lower-case letters

} // namespace vkstages::platform
