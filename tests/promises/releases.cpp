#include "promises/releases.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "platform/system.hpp"

#include <algorithm>
#include <cctype>

namespace vkstages::test {
namespace fs = std::filesystem;
namespace {

fs::path casesFolder() {
    return sourceFolder() / "tests/promises/cases";
}

std::set<fs::path> entriesOf(const fs::path& folder) {
    return {fs::directory_iterator(folder), fs::directory_iterator()};
}

} // namespace

fs::path Frozen::releaseFolder() const {
    return casesFolder() / pathOf(release);
}

std::vector<Frozen> frozen(std::string_view name) {
    std::vector<Frozen> all;
    for (const fs::path& release : entriesOf(casesFolder()))
        all.push_back({utf8Of(release.filename()), release / pathOf(name)});
    return all;
}

std::vector<Frozen> frozenIn(std::string_view folder) {
    std::vector<Frozen> all;
    for (const Frozen& parent : frozen(folder))
        for (const fs::path& entry : entriesOf(parent.path))
            all.push_back({parent.release, entry});
    return all;
}

std::string testNameOf(const testing::TestParamInfo<Frozen>& info) {
    std::string name = info.param.release + "_" + utf8Of(info.param.path.stem());
    std::ranges::replace_if(name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
    return name;
}

std::ostream& operator<<(std::ostream& stream, const Frozen& frozen) {
    return stream << utf8Of(frozen.path.lexically_relative(casesFolder()));
}

std::string contentsOf(const fs::path& file) {
    return readTextFile(file, 16 * mebibyte);
}

void copyFolder(const fs::path& from, const fs::path& to) {
    fs::create_directories(to);
    fs::copy(from, to, fs::copy_options::recursive);
}

std::set<std::string> frozenLines(const Frozen& of, const std::string& list,
                                  const std::set<std::string>& today) {
    const fs::path file = of.releaseFolder() / pathOf(list);
    if (platform::environment("VKSTAGES_FREEZE") == of.release && !fs::exists(file)) {
        fs::create_directories(file.parent_path());
        writeTextFile(file, join(std::vector(today.begin(), today.end()), "\n") + "\n");
    }
    const std::string text = contentsOf(file);
    std::set<std::string> lines;
    for (const std::string_view line : split(trim(text), '\n'))
        lines.emplace(line);
    return lines;
}

} // namespace vkstages::test
