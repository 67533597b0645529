#include "host/window/features/live_shaders_sources.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "capture/json.hpp"
#include "host/log.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace vkstages::host {
namespace {

constexpr std::uint32_t shaderEditFormat = 1;

Sources::Edit parseStoredEdit(std::string_view json) {
    const capture::Value stored = capture::parseJson(json);
    if (stored["format"].u64() > shaderEditFormat)
        throw InputError("it was written by a later version of vkstages");
    if (stored["format"].u64() == 0 || stored["text"].kind() != capture::Value::Kind::Text)
        throw InputError("it is not a shader edit");
    return {std::string(stored["text"].text()), std::string(stored["base"].text())};
}

bool hasWindowsLineEnds(const std::filesystem::path& path) {
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return false;
    return std::ranges::count(readFile(path, 4 * mebibyte), std::byte{'\r'}) != 0;
}

} // namespace

Sources::~Sources() {
    store();
    for (const std::string& warning : warnings_)
        log(warning);
}

// Two stages may each have a model.frag, so the name has a hash of the whole path (FNV-1a).
std::filesystem::path Sources::storeOf(const std::filesystem::path& path) const {
    std::uint32_t hash = 2166136261U;
    for (const unsigned char letter : utf8Of(path))
        hash = (hash ^ letter) * 16777619U;
    return folder_ / pathOf(fmt::format("{}.{:08x}.json", utf8Of(path.filename()), hash));
}

Sources::File& Sources::open(const std::filesystem::path& path) {
    if (const auto known = files_.find(path); known != files_.end()) return known->second;
    File& file = files_.emplace(path, File{WatchedFile(path)}).first->second;
    if (std::error_code ignored; !std::filesystem::exists(storeOf(path), ignored)) return file;
    try {
        file.edit = parseStoredEdit(readTextFile(storeOf(path), 32 * mebibyte));
        if (file.edit->text == file.disk.text()) file.edit.reset();
    } catch (const InputError& error) {
        unreadable_.push_back(path);
        warnings_.push_back(
            fmt::format("the edit in {} is not used: {}", utf8Of(storeOf(path)), error.what()));
    }
    return file;
}

void Sources::edit(const std::filesystem::path& path, std::string text) {
    File& file = open(path);
    if (text == file.disk.text())
        file.edit.reset();
    else
        file.edit = Edit{std::move(text), file.edit ? file.edit->base : file.disk.text()};
    if (std::ranges::count(unstored_, path) == 0) unstored_.push_back(path);
}

void Sources::revert(const std::filesystem::path& path) {
    File& file = open(path);
    if (file.edit) file.reverted = file.edit;
    edit(path, file.disk.text());
}

void Sources::unrevert(const std::filesystem::path& path) {
    if (const auto reverted = std::exchange(open(path).reverted, std::nullopt)) edit(path, reverted->text);
}

void Sources::save(const std::filesystem::path& path) {
    File& file = open(path);
    if (!file.edit) return;
    const std::vector<std::string_view> parts = split(file.edit->text, '\n');
    const std::vector<std::string> lines(parts.begin(), parts.end());
    writeTextFile(path, join(lines, hasWindowsLineEnds(path) ? "\r\n" : "\n"));
    file.disk = WatchedFile(path);
    file.reverted.reset();
    edit(path, file.disk.text());
}

void Sources::storeEdit(const std::filesystem::path& path) {
    const std::filesystem::path store = storeOf(path);
    if (std::erase(unreadable_, path) != 0)
        std::filesystem::rename(store, std::filesystem::path(store).replace_extension(".old.json"));
    const std::optional<Edit>& edit = open(path).edit;
    if (!edit) {
        std::filesystem::remove(store);
        return;
    }
    std::filesystem::create_directories(folder_);
    writeTextFile(store, toJson(capture::Value::record({{"format", shaderEditFormat},
                                                        {"file", utf8Of(path)},
                                                        {"text", edit->text},
                                                        {"base", edit->base}})) +
                             "\n");
}

void Sources::store() {
    for (const std::filesystem::path& path : std::exchange(unstored_, {})) {
        try {
            storeEdit(path);
        } catch (const std::exception& error) {
            warnings_.push_back(fmt::format("your edit of {} will be lost when the window closes: {}",
                                            utf8Of(path.filename()), error.what()));
        }
    }
}

std::vector<std::string> Sources::takeWarnings() {
    return std::exchange(warnings_, {});
}

} // namespace vkstages::host
