#include "base/files.hpp"
#include "host/headless.hpp"
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace vkstages::host {
namespace {

TEST(Lifetime, AfterAStageIsLeftNoneOfItsObjectsIsAlive) {
    Headless headless({.size = VkExtent2D{32, 32}});
    const layer::Session session = headless.device().session();
    std::size_t objectsSeen = 0;
    for (const std::shared_ptr<const Plugin>& plugin : headless.catalogue().plugins)
        for (const Variant& variant : plugin->info.variants) {
            SCOPED_TRACE(plugin->info.id + " " + variant.id);
            OptionValues options = headless.defaultsOf(plugin->info.id);
            options.set(variantKey, variant.id);
            headless.start(options);
            headless.drawFrame(0);
            const layer::Scope scope = headless.stage().scope();
            objectsSeen += session.objectsAlive(scope).size();

            headless.start(headless.defaultsOf("clear"));
            EXPECT_THAT(session.objectsAlive(scope), testing::IsEmpty());
        }
    EXPECT_GT(objectsSeen, 100U);
    EXPECT_EQ(headless.device().instance().messageCount(), 0U);
}

TEST(Lifetime, AStageThatFailsToStartLeavesTheRunningOne) {
    Headless headless({.stage = "faulty",
                       .size = VkExtent2D{4, 4},
                       .pluginFolders = {pathOf(test::testPluginFolder("faulty"))}});
    OptionValues options = headless.defaultsOf("faulty");
    options.set(variantKey, "throws-at-start");
    EXPECT_THROW(headless.start(options), StageError);
    EXPECT_EQ(headless.drawPicture(0).rgba[1], 255);
    EXPECT_EQ(headless.device().instance().messageCount(), 0U);
}

TEST(Lifetime, ResizingAgainAndAgainDoesNotLengthenTheSetUp) {
    Headless headless({.stage = "post-process", .size = VkExtent2D{16, 16}});
    const std::size_t length = headless.stage().capture().setup.commands.size();
    const Swapchain other(headless.device(), VK_NULL_HANDLE,
                          chooseStandIn(headless.device().gpu(), {16, 16}));
    for (std::uint32_t side = 1; side < 5; ++side)
        headless.stage().resize(other, {side, side});
    EXPECT_EQ(headless.stage().capture().setup.commands.size(), length);
    headless.start(headless.defaultsOf("clear"));
}

TEST(Lifetime, ABrokenStagesMessagesGoWithIt) {
    Headless headless({.stage = "faulty",
                       .settings = {{"variant", "hazard"}},
                       .size = VkExtent2D{4, 4},
                       .pluginFolders = {pathOf(test::testPluginFolder("faulty"))}});
    EXPECT_THAT(headless.captureFrame(0).messages, testing::Not(testing::IsEmpty()));
    headless.start(headless.defaultsOf("clear"));
    EXPECT_THAT(headless.captureFrame(0).messages, testing::IsEmpty());
}

TEST(Lifetime, TheHostsOwnObjectsAndCommandsStayOutOfTheCapture) {
    Headless headless({.stage = "clear", .size = VkExtent2D{4, 4}});
    headless.drawPicture(0); // which adds a readback to the frame's submit
    const capture::Capture capture = headless.stage().capture();
    std::vector<std::string_view> calls;
    calls.reserve(capture.frame.commands.size());
    for (const capture::Command& command : capture.frame.commands)
        calls.push_back(command.name());
    EXPECT_THAT(calls, testing::ElementsAre("vkWaitForFences", "vkAcquireNextImageKHR", "vkResetFences",
                                            "vkQueueSubmit", "vkCmdPipelineBarrier", "vkCmdClearColorImage",
                                            "vkCmdPipelineBarrier", "vkQueuePresentKHR"));
    EXPECT_TRUE(capture.frame.commands.back().simulated);
    for (const auto& [id, object] : capture.objects)
        EXPECT_THAT(object.name, testing::Not(testing::HasSubstr("readback")));
}

} // namespace
} // namespace vkstages::host
