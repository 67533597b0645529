// A stage that was written against a release keeps working. These sources are built here, as a student
// builds them, and are no target of ours, so neither our warnings nor our linter can ask for a change.
#include "base/files.hpp"
#include "promises/calls.hpp"
#include "promises/releases.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

class OldStage : public testing::TestWithParam<Frozen> {
protected:
    void SetUp() override {
        copyFolder(GetParam().path, folder_.path());
        const std::string prefix = utf8Of(programPath().parent_path().parent_path());
        ASSERT_NO_FATAL_FAILURE(
            runCMake({"-S", ".", "-B", "build", "-G", "Ninja", "-Dvkstages_ROOT=" + prefix}));
        ASSERT_NO_FATAL_FAILURE(runCMake({"--build", "build"}));
    }

    void runCMake(std::vector<std::string> arguments) const {
        const platform::Finished run = platform::run({.program = CMAKE_PROGRAM,
                                                      .arguments = std::move(arguments),
                                                      .environment = {{"CXX", CXX_PROGRAM}},
                                                      .folder = folder_.path()},
                                                     std::chrono::minutes(5));
        ASSERT_EQ(run.exit.status, 0) << run.output << run.errors;
    }

    ScratchFolder folder_;
};

using OldSource = OldStage;

TEST_P(OldSource, BuildsUnchangedAndRuns) {
    expectCallsToHold(folder_ / "calls.txt", folder_.path());
}

INSTANTIATE_TEST_SUITE_P(Releases, OldSource, testing::ValuesIn(frozenIn("stages")), testNameOf);

// A binary suits one compiler and one machine, so it is made here, from the release's own headers. This
// fails where a type that plugins share with the host changes, and stageApiVersion does not.
using OldBinary = OldStage;

TEST_P(OldBinary, RunsOrIsToldToBeRebuilt) {
    const platform::Finished list = runProgram({"list", "--ids", "--plugins", utf8Of(folder_ / "build")});
    ASSERT_EQ(list.exit.status, 0) << list.errors;
    if (list.errors.empty())
        expectCallsToHold(folder_ / "calls.txt", folder_.path());
    else
        EXPECT_THAT(list.errors, testing::ContainsRegex("old\\.so: .*Build it again"));
}

INSTANTIATE_TEST_SUITE_P(Releases, OldBinary, testing::ValuesIn(frozen("binary")), testNameOf);

} // namespace
} // namespace vkstages::test
