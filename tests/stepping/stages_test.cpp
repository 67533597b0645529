#include "base/srgb.hpp"
// Replays of the stages that ship.
#include "analysis/analysis.hpp"
#include "analysis/views/image_moments.hpp"
#include "stepper.hpp"

#include <set>

namespace vkstages::test {
namespace {
using testing::Each;
using testing::HasSubstr;

class EveryVariant : public Stepping, public testing::WithParamInterface<const char*> {};

TEST_P(EveryVariant, StepsThroughEveryCommandCleanlyAndEndsAtTheOrdinaryPicture) {
    for (const Variant& variant : headless.catalogue().get(GetParam())->info.variants) {
        SCOPED_TRACE(variant.id);
        start(GetParam(), {{"variant", variant.id}});
        // The backbuffer, then every other image at its smallest level.
        std::vector<capture::ImagePart> parts{{capture::backbufferOf(frame)}};
        for (const auto& [id, object] : frame.objects)
            if (object.is("VkImage") && object.alive && !object.ofHost)
                parts.push_back({id, object.info["mipLevels"].u32() - 1});

        std::vector<capture::ImageContents> contents;
        for (std::size_t command = 0; command < frame.frame.commands.size(); ++command)
            contents = headless.device().session().readImages(frame, command, parts, size);
        for (const capture::ImageContents& each : contents)
            ASSERT_EQ(each.problem, "");
        EXPECT_TRUE(coloursOf(contents[0].texels) == picture.rgba);
        EXPECT_TRUE(headless.drawPicture(1).rgba == picture.rgba) << "the replays disturbed the stage";
    }
}

INSTANTIATE_TEST_SUITE_P(Stepping, EveryVariant,
                         testing::Values("clear", "triangle", "offscreen", "msaa", "descriptors", "textures",
                                         "post-process"));

TEST_F(Stepping, TheFourSamplesOfAnEdgePixelDifferAndAverageToTheResolvedColour) {
    start("msaa", {{"samples", "4"}});
    const capture::Texels samples = read({imageNamed("multisampled colour")}, commandCalled("vkCmdDraw"));
    const capture::Texels resolved =
        read({capture::backbufferOf(frame)}, commandCalled("vkCmdEndRenderPass"));
    ASSERT_EQ(samples.samples, 4U);

    int edges = 0;
    for (std::uint32_t y = 0; y < size.height; ++y)
        for (std::uint32_t x = 0; x < size.width; ++x) {
            std::set<double> reds;
            double mean = 0;
            for (std::uint32_t sample = 0; sample < 4; ++sample) {
                reds.insert(valuesAt(samples, x, y, sample)[0]);
                mean += valuesAt(samples, x, y, sample)[0] / 4;
            }
            if (*reds.rbegin() - *reds.begin() > 0.25) ++edges;
            // An sRGB resolve averages light, not codes. It may round either way.
            ASSERT_NEAR(srgbOfLinear(mean), srgbOfLinear(valuesAt(resolved, x, y)[0]), 1.5 / 255)
                << "at " << x << ", " << y;
        }
    EXPECT_GT(edges, 50);
}

TEST_F(Stepping, SamplesAreShownBesideAResolveOnlyOnceNothingMoreIsDrawn) {
    for (const auto& [variant, call] :
         {std::pair{"resolve-attachment", "vkCmdEndRenderPass"}, {"resolve-command", "vkCmdResolveImage"}}) {
        start("msaa", {{"variant", variant}});
        const capture::ImagePart samples{imageNamed("multisampled colour")};
        const std::size_t draw = commandCalled("vkCmdDraw");
        EXPECT_FALSE(analysis::resolveOf(analysis::analyse(frame).frame, samples, draw - 1));
        const analysis::Resolve resolve =
            analysis::resolveOf(analysis::analyse(frame).frame, samples, draw).value();
        EXPECT_EQ(resolve.command, commandCalled(call));
        EXPECT_EQ(resolve.target.image, capture::backbufferOf(frame));
    }
}

TEST_F(Stepping, AnAttachmentThatIsNotStoredIsLastDefinedJustBeforeItsPassEnds) {
    start("msaa", {{"variant", "resolve-attachment"}});
    EXPECT_EQ(analysis::lastDefined(analysis::analyse(frame).frame.contents,
                                    {imageNamed("multisampled colour")}, frame.frame.commands.size()),
              commandCalled("vkCmdEndRenderPass") - 1);
}

TEST_F(Stepping, APassHasClearedAtItsBeginningAndHasDrawnOnlyAfterTheDraw) {
    start("triangle");
    const capture::ImagePart backbuffer{capture::backbufferOf(frame)};
    const std::size_t draw = commandCalled("vkCmdDraw");
    EXPECT_TRUE(coloursOf(read(backbuffer, draw)) == picture.rgba);
    EXPECT_FALSE(isUniform(read(backbuffer, draw)));
    EXPECT_TRUE(isUniform(read(backbuffer, draw - 1)));
    EXPECT_TRUE(isUniform(read(backbuffer, commandCalled("vkCmdBeginRenderPass"))));
    EXPECT_THAT(tryRead(backbuffer, 0).problem, HasSubstr("not touched"));
}

TEST_F(Stepping, ASubpassResolvesAsItEndsAndALaterOneHasNotYetLoaded) {
    start("post-process", {{"variant", "input-attachment"}});
    const capture::ImagePart backbuffer{capture::backbufferOf(frame)};
    const capture::ImagePart scene{imageNamed("scene colour")};
    const std::size_t next = commandCalled("vkCmdNextSubpass");
    EXPECT_FALSE(isUniform(read(scene, next)));
    EXPECT_THAT(tryRead(scene, next - 1).problem, HasSubstr("not touched"));
    EXPECT_THAT(tryRead(backbuffer, next - 1).problem, HasSubstr("not touched"));
}

TEST_F(Stepping, DepthThatIsNeverStoredCanBeReadInsideItsPass) {
    for (const char* stage : {"textures", "post-process"}) { // with one sample, and with several
        SCOPED_TRACE(stage);
        start(stage);
        const capture::ImagePart depth{imageNamed("depth")};
        const capture::Texels cleared = read(depth, commandCalled("vkCmdBeginRenderPass"));
        EXPECT_TRUE(isUniform(cleared));
        EXPECT_EQ(valuesAt(cleared, 0, 0)[0], 1);

        const capture::Texels drawn = read(depth, commandCalled("vkCmdEndRenderPass") - 1);
        const double middle = valuesAt(drawn, size.width / 2, size.height / 2)[0];
        EXPECT_GT(middle, 0);
        EXPECT_LT(middle, 1);
    }
}

TEST_F(Stepping, TheCaptureShowsNothingThatTheLayerAdded) {
    start("offscreen", {{"variant", "second-pass"}});
    for (const auto& [id, object] : frame.objects) {
        if (!object.is("VkImage") || object.ofHost) continue;
        EXPECT_EQ(object.info["usage"].u32(),
                  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT);
        // Before the frame has touched it, it holds what the frame before left.
        EXPECT_FALSE(isUniform(read({id}, 0)));
    }
    const capture::Capture after = headless.stage().capture();
    EXPECT_EQ(after.objects.size(), frame.objects.size());
    EXPECT_EQ(after.frame.number, frame.frame.number);
    EXPECT_EQ(headless.device().session().replayCount(), 1U);
    EXPECT_THAT(headless.stage().stop(), testing::IsEmpty());
}

TEST_F(Stepping, WhatDoesNotExistIsRefusedWithAReason) {
    start("textures");
    const capture::ObjectId depth = imageNamed("depth");
    EXPECT_THAT(tryRead({depth, 1}, 0).problem, HasSubstr("no such mip level"));
    EXPECT_THAT(tryRead({depth, 0, 1}, 0).problem, HasSubstr("no such mip level or layer"));
    EXPECT_THAT(tryRead({}, 0).problem, HasSubstr("no longer exists"));
    EXPECT_THAT(tryRead({depth}, frame.frame.commands.size()).problem, HasSubstr("no such command"));
    headless.drawFrame(2);
    EXPECT_THAT(tryRead({depth}, 0).problem, HasSubstr("presented last"));
    EXPECT_TRUE(headless.device().session().measureDraws(frame).empty());
}

TEST_F(Stepping, TheFunnelOfATriangleEndsInThePixelsThatItCovers) {
    start("triangle");
    std::uint64_t covered = 0;
    for (std::size_t at = 0; at < picture.rgba.size(); at += 4)
        covered += std::equal(&picture.rgba[at], &picture.rgba[at + 3], picture.rgba.data()) ? 0 : 1;

    const std::vector<capture::DrawStatistics> draws = headless.captureFrame(1).statistics;
    ASSERT_EQ(draws.size(), 1U);
    EXPECT_EQ(draws[0].command, commandCalled("vkCmdDraw"));
    const VkPhysicalDeviceFeatures& features = headless.device().gpu().features;
    EXPECT_EQ(draws[0].samplesExact, features.occlusionQueryPrecise == VK_TRUE);
    if (draws[0].samplesExact) {
        EXPECT_EQ(draws[0].samplesPassed, covered);
    }
    ASSERT_EQ(draws[0].vertices.has_value(), features.pipelineStatisticsQuery == VK_TRUE);
    if (!draws[0].vertices) return;
    EXPECT_EQ(draws[0].vertices, 3U);
    EXPECT_EQ(draws[0].primitives, 1U);
    EXPECT_EQ(draws[0].primitivesAfterClipping, 1U);
    EXPECT_GE(draws[0].fragmentInvocations, covered);
}

TEST_F(Stepping, FiguresThatTheDeviceLacksAreMissingRatherThanZero) {
    start("triangle");
    frame.device.createInfo = frame.device.createInfo.without("pEnabledFeatures");
    frame.device.queueFamilies = {};
    const capture::DrawStatistics draw = headless.device().session().measureDraws(frame).at(0);
    EXPECT_THAT(
        (std::array{draw.vertices, draw.primitives, draw.primitivesAfterClipping, draw.fragmentInvocations}),
        Each(std::nullopt));
    EXPECT_FALSE(draw.milliseconds);
    EXPECT_FALSE(draw.samplesExact);
    EXPECT_GT(draw.samplesPassed, 0U);
}

} // namespace
} // namespace vkstages::test
