#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "host/commands/commands.hpp"
#include "host/plugins/catalogue.hpp"
#include "platform/system.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>

namespace vkstages::host {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view idCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

// The stage that a new one is a copy of.
struct Original {
    std::string id;
    std::string title;
    fs::path sourceFolder;
    fs::path shaderFolder;
};

using StageFiles = std::map<fs::path, std::string>; // by their paths within the stage's folder

fs::path templateFolder() {
    return platform::dataFolder() / "new_stage";
}

// The name stands in C++, CMake, a lesson's links and file names, so it has to be plain in all of them.
void checkNewName(const std::string& name, const Catalogue& catalogue) {
    const auto refuse = [&](std::string_view reason) {
        throw InputError(fmt::format("\"{}\" cannot be the name of a stage: {}.", name, reason));
    };
    if (name.empty() || name.size() > 64) refuse("it must have from 1 to 64 characters");
    if (name.find_first_of("/\\") != name.npos)
        refuse("it is a path. Go to the folder that is to hold the stage, and give its name alone");
    if (name.find_first_not_of(idCharacters) != name.npos)
        refuse("it is also the stage's id, which may have only a to z, A to Z, digits, - and _");
    if (name.front() == '-' || name.front() == '_') refuse("it must begin with a letter or a digit");
    const std::string lower = lowerAscii(name);
    if (lower == "makefile" || lower == "cmakefiles") refuse("CMake uses that name in the build folder");
    if (name == "NAME" || name == "SHADERS" || name == "DESTINATION" || name == "LANGUAGES" ||
        name == "VERSION")
        refuse("it is a keyword in CMakeLists.txt");
    for (const std::shared_ptr<const Plugin>& plugin : catalogue.plugins)
        if (lowerAscii(plugin->info.id) == lower)
            refuse(fmt::format("there is a stage {0} already. For a copy of it, run `vkstages new my-{0} "
                               "--from {0}`",
                               plugin->info.id));
}

Original originalOf(const std::string& id, const Catalogue& catalogue) {
    if (id.empty()) return {"new-stage", "New stage", templateFolder(), templateFolder() / "shaders"};
    const std::shared_ptr<const Plugin> plugin = catalogue.get(id);
    return {plugin->info.id, plugin->info.title, plugin->sourceFolder, plugin->shaderFolder};
}

StageFiles readOriginal(const Original& original) {
    StageFiles files;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(original.sourceFolder, error))
        if (const fs::path ending = entry.path().extension();
            ending == ".cpp" || ending == ".hpp" || ending == ".h" || ending == ".md")
            files[entry.path().filename()] = readTextFile(entry.path(), 4 * mebibyte);
    if (error)
        throw InputError(fmt::format("{}: the stage's source cannot be read: {}.",
                                     utf8Of(original.sourceFolder), error.message()));
    // A stage need not have shaders.
    for (const fs::directory_entry& entry : fs::directory_iterator(original.shaderFolder, error))
        if (entry.is_regular_file() && entry.path().extension() != ".spv")
            files["shaders" / entry.path().filename()] = readTextFile(entry.path(), 4 * mebibyte);
    return files;
}

// Replaces each `old` that is not the beginning of a longer id. Returns whether there was one.
bool replaceWhole(std::string& text, std::string_view old, std::string_view fresh) {
    bool found = false;
    for (std::size_t at = 0; (at = text.find(old, at)) != text.npos;) {
        if (idCharacters.find(text[at + old.size()]) != idCharacters.npos) {
            ++at;
            continue;
        }
        text.replace(at, old.size(), fresh);
        at += fresh.size();
        found = true;
    }
    return found;
}

void renameStage(StageFiles& files, const Original& original, const std::string& name) {
    const auto member = [](std::string_view key, std::string_view value) {
        return fmt::format(".{} = \"{}\"", key, value);
    };
    bool renamed = false;
    for (auto& [path, text] : files) {
        if (path.extension() == ".md") {
            replaceWhole(text, "stage=" + original.id, "stage=" + name);
            if (text.starts_with("# ")) text.replace(2, text.find('\n') - 2, name);
        }
        // The first only: a variant further down may have the same id.
        const std::size_t id = text.find(member("id", original.id));
        if (id == text.npos || text.find("VKSTAGES_PLUGIN(") == text.npos) continue;
        text.replace(id, member("id", original.id).size(), member("id", name));
        if (const std::size_t title = text.find(member("title", original.title), id); title != text.npos)
            text.replace(title, member("title", original.title).size(), member("title", name));
        renamed = true;
    }
    if (!renamed)
        throw InputError(fmt::format("{}: no file with VKSTAGES_PLUGIN says {}, so a copy could not be given "
                                     "its own id.",
                                     utf8Of(original.sourceFolder), member("id", original.id)));
}

// As it must stand between double quotes, in CMake and in a shell.
std::string escapedPath(const fs::path& path) {
    const std::u8string generic = path.generic_u8string();
    std::string escaped;
    for (const char8_t character : generic) {
        if (std::u8string_view(u8"\\\"$`").find(character) != std::u8string_view::npos) escaped += '\\';
        escaped += static_cast<char>(character);
    }
    return escaped;
}

std::string cmakeListsFor(const std::string& name) {
    std::string text = readTextFile(templateFolder() / "CMakeLists.txt.in", mebibyte);
    replaceWhole(text, "@NAME@", name);
    replaceWhole(text, "@VERSION@", VKSTAGES_VERSION);
    replaceWhole(text, "@PREFIX@", escapedPath(platform::executablePath().parent_path().parent_path()));
    return text;
}

// All of it or nothing, and only into a folder that this call makes.
void writeNewFolder(const fs::path& folder, const StageFiles& files) {
    std::error_code error;
    if (!fs::create_directory(folder, error)) {
        if (error && error != std::errc::file_exists)
            throw InputError(
                fmt::format("{}: the folder cannot be made: {}.", utf8Of(folder), error.message()));
        throw InputError(fmt::format("{}: this exists already, and is left as it is. Choose another name.",
                                     utf8Of(folder)));
    }
    try {
        fs::create_directory(folder / "shaders");
        for (const auto& [path, text] : files)
            writeTextFile(folder / path, text);
    } catch (const std::exception&) {
        fs::remove_all(folder, error);
        throw;
    }
}

} // namespace

ExitStatus writeNewStage(const Arguments& arguments) {
    const std::string name = utf8Of(arguments.output);
    const Catalogue catalogue = findPlugins(arguments.pluginFolders);
    logProblems(catalogue);
    checkNewName(name, catalogue);

    const Original original = originalOf(arguments.stage, catalogue);
    StageFiles files = readOriginal(original);
    renameStage(files, original, name);
    files["CMakeLists.txt"] = cmakeListsFor(name);
    files[".gitignore"] = "/build/\n";
    writeNewFolder(arguments.output, files);

    fmt::print("Wrote the stage {0}. To build it and open it:\n\n"
               "    cmake -S {0} -B {0}/build\n"
               "    cmake --build {0}/build\n"
               "    \"{1}\" --plugins {0}/build --stage {0}\n\n"
               "Leave the window open: it reloads the stage each time that you build it.\n",
               name, escapedPath(platform::executablePath()));
    return ExitStatus::Done;
}

} // namespace vkstages::host
