// Stepping in the real window.
#include "analysis/views/texel_colours.hpp"
#include "base/files.hpp"
#include "support/window.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

std::size_t countOf(const Pixels& pixels, std::span<const std::uint8_t> colour) {
    std::size_t count = 0;
    for (std::size_t at = 0; at < pixels.rgba.size(); at += 4)
        count += std::equal(colour.begin(), colour.begin() + 3, &pixels.rgba[at]) ? 1 : 0;
    return count;
}

bool isStriped(const Pixels& pixels) {
    return countOf(pixels, analysis::undefinedColourAt(0, 0)) > pixels.width * pixels.height / 20;
}

bool isPlain(const Pixels& pixels) {
    return 4 * countOf(pixels, pixels.rgba) == pixels.rgba.size();
}

TEST(SteppingInTheWindow, ThePictureAndTheImagePanelFollowTheArrowKeys) {
    const ScratchFolder config;
    config.write("vkstages/settings.json", R"({"format": 1, "panel": "image"})");
    RealWindow window({"--stage", "triangle", "--time", "0"}, {{"XDG_CONFIG_HOME", utf8Of(config.path())}});
    const auto picture = [&] { return window.screen(pictureRegion); };
    ASSERT_TRUE(window.eventually([&] { return !isPlain(picture()); }));
    const Pixels ordinary = window.settled(pictureRegion);

    // From the start: the wait for the fence, and the acquire.
    window.key("Right");
    window.key("Right");
    EXPECT_TRUE(
        window.eventually([&] { return isStriped(picture()) && isStriped(window.screen(inspectorRegion)); }));
    window.key("Escape");
    EXPECT_TRUE(window.eventually([&] { return picture().rgba == ordinary.rgba; }));

    // From the end: the present, the end of the pass, the draw, and the command before it.
    for (int press = 0; press < 4; ++press)
        window.key("Left");
    EXPECT_TRUE(window.eventually([&] { return isPlain(picture()); }));
    window.key("Right");
    EXPECT_TRUE(window.eventually([&] { return picture().rgba == ordinary.rgba; }));

    const platform::Finished end = window.quit();
    EXPECT_EQ(end.exit.status, 0);
    EXPECT_EQ(end.errors, "");
}

} // namespace
} // namespace vkstages::test
