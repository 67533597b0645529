// `vkstages render --step`.
#include "analysis/views/texel_colours.hpp"
#include "support/folders.hpp"
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

TEST(RenderStep, CountsAsInspectDoesAndRefusesWhatIsOutOfRange) {
    const capture::Value report = runForJson({"inspect", "triangle", "--size", "64x48"});
    const std::size_t draw = report["statistics"][0]["command"].u64();
    EXPECT_EQ(report["commands"][draw]["call"].text(), "vkCmdDraw");
    const auto after = [](std::size_t step) {
        return renderStage({"triangle", "--size", "64x48", "--step", std::to_string(step)}).rgba;
    };
    const std::vector<std::uint8_t> ordinary = renderStage({"triangle", "--size", "64x48"}).rgba;
    EXPECT_TRUE(after(draw) == ordinary);
    EXPECT_FALSE(after(draw - 1) == ordinary);

    const ScratchFolder folder;
    const std::size_t count = report["commands"].items().size();
    for (const std::string& step : {std::to_string(count), std::string("-1")}) {
        const platform::Finished refused =
            runProgram({"render", "triangle", "-o", (folder / "x.png").string(), "--step", step});
        EXPECT_EQ(refused.exit.status, 2);
        EXPECT_THAT(refused.errors, testing::HasSubstr("from 0 to " + std::to_string(count - 1)));
    }
    EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST(RenderStep, DrawsUndefinedContentsAsStripesWithALabel) {
    const Pixels picture = renderStage({"triangle", "--size", "400x300", "--step", "1"});
    for (std::uint32_t x = 0; x < 48; ++x)
        ASSERT_THAT(std::span(picture.rgba).subspan(4 * x, 4),
                    testing::ElementsAreArray(analysis::undefinedColourAt(x, 0)));
    int white = 0;
    for (std::size_t at = 0; at < picture.rgba.size(); at += 4)
        white += picture.rgba[at] == 255 ? 1 : 0;
    EXPECT_GT(white, 500);
}

} // namespace
} // namespace vkstages::test
