// Without validation, so that only the layer's own tracker can stop a submit.
#include "workshop.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

bool stopsSubmit(const capture::Frame& frame) {
    return std::ranges::any_of(frame.commands, [](const capture::Command& command) {
        return command.call == capture::CallId::vkQueueSubmit && command.stopped == capture::Stop::Invalid;
    });
}

TEST(WrongLayouts, StopTheSubmitWhicheverCommandNamesThem) {
    struct Case {
        const char* stage;
        const char* variant;
        const char* call;
        const char* path;
    };
    const Case cases[] = {
        {"clear", "transfer", "vkCmdClearColorImage", "imageLayout"},
        {"clear", "transfer", "vkCmdPipelineBarrier", "pImageMemoryBarriers[0].oldLayout"},
        {"clear", "render-pass", "vkCreateRenderPass", "pCreateInfo.pAttachments[0].initialLayout"},
        {"offscreen", "copy", "vkCmdCopyImage", "srcImageLayout"},
        {"offscreen", "blit", "vkCmdBlitImage", "dstImageLayout"},
        {"msaa", "resolve-command", "vkCmdResolveImage", "srcImageLayout"},
        {"offscreen", "second-pass", "vkUpdateDescriptorSets",
         "pDescriptorWrites[0].pImageInfo[0].imageLayout"},
    };
    Workshop workshop({.validation = false});
    for (const Case& each : cases) {
        SCOPED_TRACE(each.call);
        workshop.startVariant(each.stage, each.variant,
                              {{.call = each.call, .path = each.path, .to = "VK_IMAGE_LAYOUT_GENERAL"}});
        EXPECT_TRUE(stopsSubmit(workshop.capture().frame));
        workshop.startVariant(each.stage, each.variant);
        EXPECT_FALSE(stopsSubmit(workshop.capture().frame));
    }
}

TEST(WrongLayouts, StopAnUploadAndThenTheFramesThatSampleIt) {
    Workshop workshop({.validation = false});
    workshop.startVariant(
        "textures", "combined",
        {{.call = "vkCmdCopyBufferToImage", .path = "dstImageLayout", .to = "VK_IMAGE_LAYOUT_GENERAL"}});
    const capture::Capture capture = workshop.capture();
    EXPECT_TRUE(stopsSubmit(capture.setup));
    EXPECT_TRUE(stopsSubmit(capture.frame));
}

TEST(WrongLayouts, DoNotIncludeABoundImageThatNoShaderUses) {
    Workshop workshop;
    workshop.startVariant("faulty", "idle-image");
    const capture::Capture capture = workshop.capture();
    EXPECT_FALSE(stopsSubmit(capture.frame));
    EXPECT_THAT(capture.messages, testing::IsEmpty()); // validation agrees
}

} // namespace
} // namespace vkstages::test
