// The folder that a release kept its settings in, under today's window.
#include "base/files.hpp"
#include "capture/json.hpp"
#include "promises/releases.hpp"
#include "support/plugin_copy.hpp"
#include "support/window.hpp"

#include <iomanip>

namespace vkstages::test {
namespace {
namespace fs = std::filesystem;

class OldSettings : public testing::TestWithParam<Frozen> {
protected:
    Environment environment() const { return {{"XDG_CONFIG_HOME", utf8Of(home_.path())}}; }

    const ScratchFolder home_;
    const fs::path folder_ = home_ / "vkstages";
    const fs::path& old_ = GetParam().path;
};

// No value in the file is the default, so one that is not read is not written back either.
TEST_P(OldSettings, AreAllKeptWhenOneIsChanged) {
    copyFolder(old_, folder_);
    const capture::Value then = capture::parseJson(contentsOf(old_ / "settings.json"));
    ASSERT_EQ(then["theme"].text(), "light");
    RealWindow window({"--time", "0"}, environment());
    const auto isLight = [&] { return window.screen({2, 2, 1, 1}).rgba[1] > 128; };
    ASSERT_TRUE(window.eventually(isLight)) << window.errors();
    window.key("t");
    ASSERT_TRUE(window.eventually([&] { return !isLight(); }));
    EXPECT_EQ(window.quit().errors, "");

    const capture::Value now = capture::parseJson(contentsOf(folder_ / "settings.json"));
    const capture::Value expected = then.with("theme", "dark").without("format");
    for (const auto& [key, value] : expected.fields())
        EXPECT_EQ(toText(now[key]), toText(value)) << key;
}

TEST_P(OldSettings, GiveTheLabItsText) {
    const auto textInTheLab = [&] {
        RealWindow window({"--time", "0"}, environment());
        const Region editors{10, 100, 300, 300};
        const Pixels before = window.settled(editors);
        window.key("a");
        EXPECT_TRUE(window.eventually([&] { return window.screen(editors).rgba != before.rgba; }));
        Pixels shown = window.settled(editors);
        EXPECT_EQ(window.quit().errors, "");
        return shown;
    };
    const Pixels preset = textInTheLab();
    fs::remove_all(folder_);
    copyFolder(old_ / "lab", folder_ / "lab");
    EXPECT_TRUE(textInTheLab().rgba != preset.rgba);
    // The lab stores whatever it shows.
    for (const fs::directory_entry& file : fs::directory_iterator(old_ / "lab"))
        EXPECT_EQ(contentsOf(folder_ / "lab" / file.path().filename()), contentsOf(file));
}

// An edit's file is named after the FNV-1a hash of its shader's path, which differs in each run.
std::string editNameOf(const fs::path& shader) {
    std::uint32_t hash = 2166136261U;
    for (const unsigned char letter : utf8Of(shader))
        hash = (hash ^ letter) * 16777619U;
    std::ostringstream name;
    name << utf8Of(shader.filename()) << '.' << std::hex << std::setfill('0') << std::setw(8) << hash
         << ".json";
    return name.str();
}

// The edit turns the red of tests/lesson/flat to green.
TEST_P(OldSettings, BringBackAnUnsavedShaderEdit) {
    const PluginCopy flat("flat");
    const fs::path shader = flat.shader("colour.glsl");
    const capture::Value edit = capture::parseJson(contentsOf(old_ / "shader-edits/colour.glsl.json"));
    home_.write("vkstages/shader-edits/" + editNameOf(shader), toJson(edit.with("file", utf8Of(shader))));
    RealWindow window({"--plugins", utf8Of(flat.folder()), "--stage", "flat", "--time", "0"}, environment());
    const std::vector<std::uint8_t> green{0, 255, 0, 255};
    EXPECT_TRUE(window.eventually([&] { return window.screen({560, 120, 1, 1}).rgba == green; }))
        << window.errors();
}

INSTANTIATE_TEST_SUITE_P(Releases, OldSettings, testing::ValuesIn(frozen("settings")), testNameOf);

} // namespace
} // namespace vkstages::test
