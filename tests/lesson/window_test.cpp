#include "base/files.hpp"
#include "support/plugin_copy.hpp"
#include "support/window.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

// At a place that is in the picture with either tab open, or only with the Code tab.
bool comesToShow(RealWindow& window, const std::vector<std::uint8_t>& rgba, std::uint32_t x = 560) {
    return window.eventually([&] { return window.screen({x, 120, 1, 1}).rgba == rgba; });
}

bool comesToSay(RealWindow& window, const std::string& words) {
    return window.eventually([&] { return window.errors().find(words) != std::string::npos; });
}

const std::vector<std::uint8_t> red{255, 0, 0, 255};
const std::vector<std::uint8_t> green{0, 255, 0, 255};
const std::vector<std::uint8_t> blue{0, 0, 255, 255};

TEST(Clicker, GoesOnIntoTheNextStagesLessonAndBack) {
    RealWindow window({"--stage", "clear", "--set", "colour=1,0,0", "--time", "0"});
    ASSERT_TRUE(comesToShow(window, red)) << "showing a lesson must not undo --set";
    window.key("Next");
    EXPECT_TRUE(window.eventually([&] { return window.screen({560, 120, 1, 1}).rgba != red; }));

    window.key("2");
    ASSERT_TRUE(window.eventuallyTitled("Triangle"));
    window.key("Prior");
    ASSERT_TRUE(window.eventuallyTitled("Clear"));
    window.key("Next");
    ASSERT_TRUE(window.eventuallyTitled("Triangle"));
    EXPECT_EQ(window.quit().exit.status, 0);
}

TEST(Clicker, PlaysAnInstructorsLessonAcrossStagesAndFollowsItsFile) {
    const ScratchFolder folder;
    const std::string steps =
        "## Red\n<!-- do: stage=clear&set.colour=1,0,0 -->\n## Words only\n"
        "| a | b |\n|-|-|\n| ![x](gone.png) | <b>y |\n\n## Wheel\n<!-- do: stage=msaa -->\n";
    const std::filesystem::path file =
        folder.write("mine.md", "# Mine\n<!-- do: set.colour=0,0,1 -->\n" + steps);
    RealWindow window({"--lesson", utf8Of(file), "--time", "0"});
    ASSERT_TRUE(comesToShow(window, blue)) << window.errors();
    EXPECT_TRUE(comesToSay(window, "mine.md:8: "));
    window.key("Next");
    EXPECT_TRUE(comesToShow(window, red));
    window.key("Next");
    window.key("Next");
    ASSERT_TRUE(window.eventuallyTitled("MSAA"));
    window.key("Prior"); // a step with no state of its own has that of the one before
    EXPECT_TRUE(comesToShow(window, red));

    window.key("Prior");
    window.key("Prior");
    ASSERT_TRUE(comesToShow(window, blue));
    writeTextFile(file, "# Mine\n<!-- do: set.colour=0,1,0&select=nothing -->\n" + steps);
    EXPECT_TRUE(comesToShow(window, green));
    EXPECT_TRUE(
        comesToSay(window, "mine.md:2: with these options, the stage has no object named \"nothing\""));
    EXPECT_EQ(window.quit().exit.status, 0);
}

TEST(ShaderInTheWindow, FollowsAnEditorAndTheCodeTab) {
    const PluginCopy copy("flat");
    const std::filesystem::path file = copy.shader("colour.glsl");
    RealWindow window({"--plugins", utf8Of(copy.folder()), "--stage", "flat", "--time", "0"});
    ASSERT_TRUE(comesToShow(window, red)) << window.errors();
    writeTextFile(file, "const vec3 colour = oops;\n");
    EXPECT_TRUE(comesToSay(window, "colour.glsl:1: error"));
    EXPECT_TRUE(comesToShow(window, red));
    const std::string saved = "const vec3 colour = vec3(0, 1, 0);\n";
    writeTextFile(file, saved);
    EXPECT_TRUE(comesToShow(window, green));

    window.click(105, 52); // the Code tab
    ASSERT_TRUE(comesToShow(window, green, 1000));
    window.click(400, 400);
    window.settled({0, 100, 700, 100});
    window.type("#define colour colour.rbg");
    EXPECT_TRUE(comesToShow(window, blue, 1000));
    EXPECT_EQ(readTextFile(file, mebibyte), saved);
    window.key("ctrl+s");
    EXPECT_TRUE(window.eventually(
        [&] { return readTextFile(file, mebibyte) == saved + "#define colour colour.rbg"; }));
}

} // namespace
} // namespace vkstages::test
