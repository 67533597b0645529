#include "analysis/text/report.hpp"
#include "host/headless.hpp"
#include "record/recording.hpp"

namespace vkstages::test {
namespace {

Value versionOneFile() {
    return capture::parseJson(readTextFile(recordCase("version-1.capture"), mebibyte));
}

TEST(CaptureFile, GivesTheSameReportAsTheLiveCaptureOfEveryStage) {
    host::Headless headless({.size = VkExtent2D{32, 32}});
    ASSERT_GE(headless.catalogue().plugins.size(), 7U);
    for (const auto& plugin : headless.catalogue().plugins) {
        headless.start(headless.defaultsOf(plugin->info.id));
        const capture::Capture live = headless.captureFrame(0);
        const capture::Capture loaded =
            capture::recordingOf(
                capture::parseJson(toJson(capture::fileValue({live}), capture::JsonStyle::Compact)))
                .capture;
        EXPECT_TRUE(toJson(analysis::jsonReport(loaded, analysis::analyse(loaded))) ==
                    toJson(analysis::jsonReport(live, analysis::analyse(live))))
            << plugin->info.id;
    }
}

TEST(CaptureFile, OfVersionOneIsStillRead) {
    const platform::Finished run = runProgram({"inspect", recordCase("version-1.capture"), "--json"});
    EXPECT_EQ(run.exit.status, 1);
    EXPECT_EQ(findingsOf(capture::parseJson(run.output)), Words{"read-after-write"});
}

TEST(CaptureFile, IsRefusedWithTheCauseWhereDamagedOrNewer) {
    const ScratchFolder folder;
    const Value file = versionOneFile();
    const auto with = [&](const char* name, const Value& value) {
        return toJson(file.with("recording", file["recording"].with(name, value)));
    };
    for (const auto& [text, cause] : {std::pair{toJson(file.with("format", 2)), "format 2"},
                                      {toJson(file).substr(0, 5000), "cut short"},
                                      {toJson(file.without("recording")), "a report"},
                                      {with("objects", std::vector<Value>{}), "lacks object"},
                                      {with("sets", std::vector<Value>{}), "past the end"},
                                      {with("picture", "xy"), "not hexadecimal"}}) {
        const platform::Finished run = runProgram({"inspect", utf8Of(folder.write("bad.capture", text))});
        EXPECT_EQ(run.exit.status, 2);
        EXPECT_THAT(run.errors, testing::AllOf(HasSubstr("bad.capture"), HasSubstr(cause)));
    }
}

TEST(Open, ShowsThePresentedPicture) {
    RealWindow window({"open", recordCase("version-1.capture")});
    EXPECT_TRUE(window.eventuallyTitled("version-1.capture"));
    EXPECT_TRUE(window.eventually([&] {
        const std::vector<std::uint8_t> row = window.screen({0, 310, 800, 1}).rgba;
        constexpr std::array<std::uint8_t, 8> blueThenGreen{0, 0, 255, 255, 0, 255, 0, 255};
        return std::search(row.begin(), row.end(), blueThenGreen.begin(), blueThenGreen.end()) != row.end();
    }));
    for (const char* key : {"space", "a", "1", "Right", "F5", "F1"})
        window.key(key);
    const platform::Finished end = window.quit();
    EXPECT_EQ(end.exit.status, 0);
    EXPECT_EQ(end.errors, "");
}

} // namespace
} // namespace vkstages::test
