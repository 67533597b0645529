// No figure is held to its target here: a test must not depend on the machine's speed.
#include "capture/json.hpp"
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
using testing::HasSubstr;

TEST(Bench, GivesEachFigureWithItsBaselineAndTheirRatio) {
    const platform::Finished run = runProgram({"bench", "stepping", "--json"});
    ASSERT_EQ(run.exit.status, 0) << run.errors;
    const capture::Value figure = capture::parseJson(run.output)["figures"][0];
    const auto number = [&](const char* key) { return figure[key].as<double>(); };
    EXPECT_EQ(figure["group"].text(), "stepping");
    EXPECT_GT(number("baseline"), 0);
    EXPECT_DOUBLE_EQ(number("ratio"), number("value") / number("baseline"));
    EXPECT_EQ(figure["met"].as<bool>(), number("ratio") <= number("target"));
}

TEST(Bench, SaysWhatAGroupLacksAndWhichGroupsThereAre) {
    const platform::Finished blind = runProgram({"bench", "start"});
    EXPECT_EQ(blind.exit.status, 3);
    EXPECT_THAT(blind.errors, HasSubstr("no display"));
    const platform::Finished unknown = runProgram({"bench", "warp"});
    EXPECT_EQ(unknown.exit.status, 2);
    EXPECT_THAT(unknown.errors, HasSubstr("start, switch"));
}

} // namespace
} // namespace vkstages::test
