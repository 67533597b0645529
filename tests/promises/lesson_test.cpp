#include "base/files.hpp"
#include "base/text.hpp"
#include "promises/releases.hpp"
#include "support/program.hpp"

#include <algorithm>
#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

using OldLesson = testing::TestWithParam<Frozen>;

// The command runs each step, and looks for every stage, option, panel, object and quote that is named.
TEST_P(OldLesson, KeepsEveryStepLinkAndQuote) {
    const std::string text = contentsOf(GetParam().path);
    const auto steps = std::ranges::count_if(split(text, '\n'),
                                             [](std::string_view line) { return line.starts_with("## "); });
    const platform::Finished run = runProgram({"lesson", utf8Of(GetParam().path)});
    EXPECT_EQ(run.exit.status, 0) << run.errors;
    EXPECT_THAT(run.output, testing::EndsWith(": " + std::to_string(steps) + " steps, 0 problems\n"));
}

INSTANTIATE_TEST_SUITE_P(Releases, OldLesson, testing::ValuesIn(frozen("lesson/lesson.md")), testNameOf);

} // namespace
} // namespace vkstages::test
