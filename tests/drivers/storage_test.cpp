// A home that is damaged, read-only or full costs one warning for each thing that is not kept.
#include "base/files.hpp"
#include "base/text.hpp"
#include "host/plugins/catalogue.hpp"
#include "platform/system.hpp"
#include "support/window.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// The driver may have a word of its own about its shader cache.
std::vector<std::string> warningsOf(const platform::Finished& run) {
    EXPECT_EQ(run.exit.status, 0) << run.errors;
    std::vector<std::string> ours;
    for (const std::string_view line : split(run.errors, '\n'))
        if (line.starts_with("vkstages: ")) ours.emplace_back(line);
    return ours;
}

class Home : public testing::Test {
protected:
    Environment at(const fs::path& folder) const {
        return {{"XDG_CONFIG_HOME", utf8Of(folder / "config")}, {"XDG_CACHE_HOME", utf8Of(folder / "cache")}};
    }
    // Not even root can make a folder in a file.
    Environment readOnly() const { return at(home.write("file", "")); }

    Environment full() const {
        Environment all = at(home.path());
        all.insert(all.end(), {{"LD_PRELOAD", FULL_DISK_LIBRARY},
                               {"VKSTAGES_TEST_FULL_FOLDER", utf8Of(canonical(home.path()))},
                               {"ASAN_OPTIONS", platform::environment("ASAN_OPTIONS").value_or("") +
                                                    ":verify_asan_link_order=0"}});
        return all;
    }

    std::vector<fs::path> filesOfOurs(std::string_view folder) const {
        std::vector<fs::path> files;
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(home / folder / "vkstages"))
            if (entry.is_regular_file()) files.push_back(entry.path());
        return files;
    }

    const std::vector<std::string> inspect{"inspect", "clear", "--size", "8x8"};
    ScratchFolder home;
};

TEST_F(Home, ADamagedPipelineCacheIsReplaced) {
    const platform::Finished first = runProgram(inspect, at(home.path()));
    EXPECT_THAT(warningsOf(first), IsEmpty());
    const fs::path cache = filesOfOurs("cache").at(0);
    std::vector<std::byte> flipped = readFile(cache, mebibyte);
    flipped.at(20) ^= std::byte{1};
    for (const std::vector<std::byte>& damaged : {flipped, {}}) {
        writeFile(cache, damaged);
        const platform::Finished run = runProgram(inspect, at(home.path()));
        EXPECT_THAT(warningsOf(run), ElementsAre(HasSubstr("the pipeline cache is damaged")));
        EXPECT_THAT(run.output, HasSubstr("vkQueuePresentKHR"));
    }
    EXPECT_THAT(warningsOf(runProgram(inspect, at(home.path()))), IsEmpty());

    writeFile(cache, flipped);
    EXPECT_THAT(warningsOf(RealWindow({"--time", "0"}, at(home.path())).quit()),
                ElementsAre(HasSubstr("the pipeline cache is damaged")));
    fs::remove(cache);
    fs::create_directory(cache); // which can be neither read nor replaced
    EXPECT_THAT(warningsOf(runProgram(inspect, at(home.path()))), ElementsAre(HasSubstr("pipeline cache")));
}

TEST_F(Home, DamagedSettingsAreKeptBesideThoseDamagedBefore) {
    home.write("config/vkstages/settings.old.json", "the first");
    home.write("config/vkstages/settings.json", "{the second");
    EXPECT_THAT(warningsOf(runProgram(inspect, at(home.path()))), IsEmpty()); // it reads none
    RealWindow window({"--time", "0"}, at(home.path()));
    window.key("t");
    EXPECT_TRUE(window.eventually([&] { return exists(home / "config/vkstages/settings.old-2.json"); }));
    EXPECT_THAT(warningsOf(window.quit()), ElementsAre(HasSubstr("will be kept as settings.old-2.json")));
    EXPECT_EQ(readTextFile(home / "config/vkstages/settings.old.json", mebibyte), "the first");
    EXPECT_EQ(readTextFile(home / "config/vkstages/settings.old-2.json", mebibyte), "{the second");
}

void expectWindowWorksWithoutKeeping(RealWindow& window) {
    for (const char* key : {"t", "2", "t", "3"}) {
        window.key(key);
        if (*key != 't') {
            EXPECT_TRUE(window.eventuallyTitled(*key == '2' ? "Triangle" : "Offscreen"));
        }
    }
    EXPECT_THAT(warningsOf(window.quit()), ElementsAre(HasSubstr("the settings are not kept"),
                                                       HasSubstr("the pipeline cache is not kept")));
}

TEST_F(Home, ThatIsReadOnlyStopsNoCommand) {
    const auto cacheNotKept = ElementsAre(HasSubstr("the pipeline cache is not kept"));
    EXPECT_THAT(warningsOf(runProgram(inspect, readOnly())), cacheNotKept);
    EXPECT_THAT(warningsOf(runProgram({"render", "textures", "--size", "8x8", "-o", utf8Of(home / "x.png")},
                                      readOnly())),
                cacheNotKept);
    EXPECT_TRUE(exists(home / "x.png"));
    RealWindow window({"--time", "0"}, readOnly());
    expectWindowWorksWithoutKeeping(window);
}

TEST_F(Home, OnAFullDiskKeepsItsOldFilesAndGainsNone) {
    const std::string settings = R"({"format": 1, "zoom": 1.1})";
    home.write("config/vkstages/settings.json", settings);
    EXPECT_THAT(warningsOf(runProgram(inspect, full())), ElementsAre(HasSubstr("No space left on device")));
    RealWindow window({"--time", "0"}, full());
    expectWindowWorksWithoutKeeping(window);
    EXPECT_THAT(filesOfOurs("cache"), IsEmpty());
    ASSERT_EQ(filesOfOurs("config").size(), 1U);
    EXPECT_EQ(readTextFile(filesOfOurs("config")[0], mebibyte), settings);
}

TEST_F(Home, ThatIsReadOnlyStillLetsAPluginBeReloaded) {
    const std::string cache = platform::environment("XDG_CACHE_HOME").value();
    platform::setEnvironment("XDG_CACHE_HOME", utf8Of(home.write("file", "")));
    fs::path copy;
    EXPECT_NO_THROW({
        const auto plugin =
            host::loadPlugin(host::librariesIn(host::shippedStagesFolder()).at(0), host::LoadFrom::Copy);
        EXPECT_TRUE(exists(copy = plugin->copy));
    });
    EXPECT_FALSE(exists(copy));
    platform::setEnvironment("XDG_CACHE_HOME", cache);
}

// A full disk leaves the note empty or cut short.
TEST_F(Home, ACrashNoteThatIsNotWholeAccusesNobody) {
    const fs::path library = host::librariesIn(testPluginFolder("faulty")).at(0);
    const platform::CrashNote note = host::loadPlugin(library)->crashNote;
    const fs::path file = home / "cache/vkstages/crashes" / note.file.filename();
    const auto warningsWith = [&](std::string_view text) {
        fs::create_directories(file.parent_path());
        writeTextFile(file, text);
        return warningsOf(runProgram({"list", "--plugins", testPluginFolder("faulty")}, at(home.path())));
    };
    EXPECT_THAT(warningsWith(""), IsEmpty());
    EXPECT_THAT(warningsWith(note.text.substr(0, 9)), IsEmpty());
    EXPECT_THAT(warningsWith(note.text), ElementsAre(HasSubstr("crashed in the stage faulty")));
}

} // namespace
} // namespace vkstages::test
