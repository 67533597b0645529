// A made-up MoltenVK. Validation objects to whatever it offers and the device does not enable.
#include "host/headless.hpp"
#include "pretend.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

TEST(PortabilitySubset, WhatItOffersIsEnabled) {
    const Pretend moltenVk("portability");
    host::Headless headless(host::Arguments{});
    ASSERT_THAT(headless.device().choice().extensions, testing::Contains("VK_KHR_portability_subset"));

    const platform::Finished event = runProgram({"inspect", "offscreen", "--set", "variant=second-pass",
                                                 "--set", "sync=event", "--size", "32x32", "--json"});
    EXPECT_EQ(event.exit.status, 0);
    EXPECT_EQ(event.errors, "");
    EXPECT_THAT(event.output, testing::HasSubstr("vkCmdWaitEvents"));

    const platform::Finished stride =
        runProgram({"inspect", "triangle", "--mistake", "vertex-stride", "--size", "32x32", "--json"});
    EXPECT_THAT(stride.output, testing::HasSubstr("vkCmdDraw"));
    EXPECT_THAT(stride.output, testing::Not(testing::HasSubstr("\"stopped\"")));
}

} // namespace
} // namespace vkstages::test
