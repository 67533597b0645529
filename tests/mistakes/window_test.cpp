#include "support/window.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

bool isOneColour(const Pixels& picture) {
    for (std::size_t at = 4; at < picture.rgba.size(); ++at)
        if (picture.rgba[at] != picture.rgba[at % 4]) return false;
    return true;
}

TEST(BrokenWindow, ComparesWithTheCorrectPictureAndUndoesWithOneKey) {
    RealWindow window({"--mistake", "set-not-bound", "--time", "0"});
    const auto showsSquare = [&](bool shown) {
        return window.eventually([&] { return isOneColour(window.screen(pictureRegion)) != shown; });
    };
    ASSERT_TRUE(window.eventuallyTitled("Descriptors"));
    ASSERT_TRUE(showsSquare(false));
    window.key("c");
    ASSERT_TRUE(showsSquare(true));
    const Pixels correct = window.settled(pictureRegion);
    window.key("c");
    ASSERT_TRUE(showsSquare(false));
    window.key("u");
    EXPECT_TRUE(window.eventually([&] { return window.screen(pictureRegion).rgba == correct.rgba; }));
    EXPECT_EQ(window.quit().exit.status, 0);
}

TEST(BrokenWindow, GoesOnThroughRefusedSubmits) {
    RealWindow window({"--mistake", "missing-transition"});
    ASSERT_TRUE(
        window.eventually([&] { return window.errors().find("a submit was stopped") != std::string::npos; }));
    window.key("2");
    ASSERT_TRUE(window.eventuallyTitled("Triangle"));
    EXPECT_TRUE(window.eventually([&] { return !isOneColour(window.screen(pictureRegion)); }));
    const platform::Finished run = window.quit();
    EXPECT_EQ(run.exit.status, 0);
    // Had validation seen the submit, it would have lost track of the window's own images too.
    EXPECT_THAT(run.errors, testing::Not(testing::HasSubstr("validation")));
}

TEST(BrokenWindow, PresentsWithEditedSemaphoresOnARealSwapchain) {
    RealWindow window({"--mistake", "present-semaphore-per-frame", "--time", "0"});
    ASSERT_TRUE(window.eventuallyTitled("Clear"));
    window.settled(inspectorRegion);
    EXPECT_EQ(window.quit().exit.status, 0);
}

TEST(BrokenWindow, RebuildsALostDeviceWithTheSameStageAndNothingBroken) {
    RealWindow window({"--plugins", FAULTY_PLUGIN_FOLDER, "--mistake", "lose-device", "--set",
                       "variant=wedge", "--time", "0"});
    ASSERT_TRUE(window.eventuallyTitled("faulty"));
    const Region strip{pictureRegion.x, 520, 100, 16}; // where it says what is broken
    const Region middle{pictureRegion.x, 250, pictureRegion.width, 100};
    ASSERT_TRUE(window.eventually([&] { return !isOneColour(window.screen(middle)); }));
    const Pixels wedge = window.settled(middle);
    const Pixels warning = window.settled(strip);
    window.key("space");
    ASSERT_TRUE(
        window.eventually([&] { return window.errors().find("the device was lost") != std::string::npos; }));
    // Time goes on, and moves the wedge.
    EXPECT_TRUE(window.eventually([&] {
        const Pixels now = window.screen(middle);
        return !isOneColour(now) && now.rgba != wedge.rgba && window.screen(strip).rgba != warning.rgba;
    }));
    EXPECT_EQ(window.quit().errors,
              "vkstages: the device was lost, and has been made again. All mistakes and edits are off.\n");
}

} // namespace
} // namespace vkstages::test
