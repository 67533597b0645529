#include "import/reader/search.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "import/image.hpp"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>

namespace vkstages::importing {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view textureFolderWords[]{"tex", "map", "image", "img", "material"};
constexpr std::size_t mostFolders = 100;
constexpr std::size_t mostEntries = 20000;

// The same for names that a person would call the same. macOS stores an accent as a character of its
// own, and exporters write '_' for a space.
std::string keyOf(std::string_view name) {
    constexpr std::string_view fromU00C0 = "aaaaaaaceeeeiiiidnooooo*ouuuuyts"
                                           "aaaaaaaceeeeiiiidnooooo/ouuuuyty";
    const std::string text = lowerAscii(decodeText(std::as_bytes(std::span(name))));
    std::string key;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto byte = static_cast<unsigned char>(text[at]);
        const auto next = static_cast<unsigned char>(text[at + 1]);
        const bool isAccent = byte == 0xCC || (byte == 0xCD && next < 0xB0);
        if (byte == 0xC3)
            key += fromU00C0[next & 0x3F];
        else if (!isAccent)
            key += byte == ' ' ? '_' : text[at];
        if (byte == 0xC3 || isAccent) ++at;
    }
    return key;
}

std::string percentDecoded(std::string_view text) {
    std::string decoded;
    for (std::size_t at = 0; at < text.size(); ++at) {
        unsigned char byte = 0;
        const char* digits = text.data() + at + 1;
        const bool escape = text[at] == '%' && at + 2 < text.size() &&
                            std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        decoded += escape ? static_cast<char>(byte) : text[at];
        if (escape) at += 2;
    }
    return decoded;
}

std::string withForwardSlashes(std::string_view name) {
    name = trim(name);
    if (name.size() > 1 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
    if (name.starts_with("file://")) name.remove_prefix(7);
    std::string path(name);
    std::ranges::replace(path, '\\', '/');
    return path;
}

std::vector<std::string> partsOf(std::string_view path) {
    std::vector<std::string> parts;
    for (const std::string_view part : split(path, '/'))
        if (!part.empty() && part != ".") parts.emplace_back(part);
    return parts;
}

bool holdsTextures(std::string_view key) {
    return key.ends_with(".fbm") ||
           std::ranges::any_of(textureFolderWords, [&](auto word) { return key.find(word) != key.npos; });
}

} // namespace

FileFinder::FileFinder(const fs::path& model) : model_(fs::absolute(model)) {}

const std::vector<FileFinder::Entry>& FileFinder::list(const fs::path& folder) {
    const auto [listing, isNew] = listings_.try_emplace(folder);
    std::vector<Entry>& entries = listing->second;
    if (!isNew) return entries;
    std::error_code error;
    for (fs::directory_iterator at(folder, error), end; !error && at != end && entries.size() < mostEntries;
         at.increment(error)) {
        std::error_code ignored;
        const bool isFolder = at->is_directory(ignored);
        if (isFolder || at->is_regular_file(ignored))
            entries.push_back({keyOf(utf8Of(at->path().filename())), at->path(), isFolder});
    }
    std::ranges::sort(entries, {}, &Entry::path);
    return entries;
}

std::optional<fs::path> FileFinder::follow(fs::path from, std::span<const std::string> parts) {
    for (const std::string& part : parts) {
        if (part == "..") {
            from /= part;
            continue;
        }
        const std::string key = keyOf(part);
        const bool wantFolder = &part != &parts.back();
        const Entry* best = nullptr;
        for (const Entry& entry : list(from))
            if (entry.key == key && entry.isFolder == wantFolder &&
                (best == nullptr || utf8Of(entry.path.filename()) == part))
                best = &entry;
        if (best == nullptr) return std::nullopt;
        from = best->path;
    }
    return parts.back() == ".." ? std::nullopt : std::optional(from);
}

// Only folders whose names suggest textures are entered: the model may lie in a downloads folder, among
// other models whose textures have the same names.
std::vector<fs::path> FileFinder::likelyFolders(const fs::path& relativeTo) {
    std::vector<fs::path> folders;
    const auto add = [&](const fs::path& folder) {
        if (folders.size() < mostFolders && std::ranges::find(folders, folder) == folders.end())
            folders.push_back(folder);
    };
    const std::string modelKey = keyOf(utf8Of(model_.stem()));
    const auto addBelow = [&](const fs::path& folder) {
        const std::size_t first = folders.size();
        for (const Entry& entry : list(folder))
            if (entry.isFolder && (holdsTextures(entry.key) || entry.key == modelKey)) add(entry.path);
        for (std::size_t at = first; at < folders.size(); ++at)
            for (const Entry& entry : list(folders[at]))
                if (entry.isFolder) add(entry.path);
    };
    std::error_code ignored;
    const fs::path home = fs::weakly_canonical(model_.parent_path(), ignored);
    add(fs::weakly_canonical(relativeTo, ignored));
    add(home);
    addBelow(home);
    add(home.parent_path());
    addBelow(home.parent_path());
    return folders;
}

Search FileFinder::find(std::string_view name, const fs::path& relativeTo, Sought sought) {
    const fs::path base = relativeTo.empty() ? model_.parent_path() : fs::absolute(relativeTo);
    const std::string path = withForwardSlashes(name);
    // A network path is never opened: a model must not make the machine call another.
    if (!path.starts_with("//"))
        for (const std::string& spelling : {path, percentDecoded(path)}) {
            std::error_code ignored;
            const fs::path direct = base / pathOf(spelling);
            if (!spelling.starts_with("//") && fs::is_regular_file(direct, ignored)) return {direct, true};
        }

    Search search{.folders = likelyFolders(base)};
    std::vector<std::vector<std::string>> spellings{partsOf(path), partsOf(percentDecoded(path))};
    if (spellings[0].empty() || spellings[1].empty()) return search;
    if (sought == Sought::Image)
        for (const std::string_view ending : imageEndings) {
            std::vector<std::string> parts = spellings[1];
            parts.back() = parts.back().substr(0, parts.back().rfind('.')).append(ending);
            spellings.push_back(std::move(parts));
        }
    // The longer the end of the path that matches, the surer the match.
    for (const std::vector<std::string>& parts : spellings)
        for (std::size_t kept = std::min<std::size_t>(parts.size(), 8); kept > 0; --kept)
            for (const fs::path& folder : search.folders) {
                search.found = follow(folder, std::span(parts).last(kept));
                if (search.found) return search;
            }
    return search;
}

std::string describePlaces(const Search& search) {
    std::vector<std::string> names;
    for (const fs::path& folder : search.folders)
        if (names.size() < 4) names.push_back(utf8Of(folder));
    const std::size_t others = search.folders.size() - names.size();
    return join(names, ", ") + (others > 0 ? " and " + counted(others, "other folder") : "");
}

} // namespace vkstages::importing
