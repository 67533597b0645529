// Every stage on a made-up discrete GPU, against the same stage on the driver as it is.
#include "analysis/analysis.hpp"
#include "analysis/views/texel_colours.hpp"
#include "capture/backbuffer.hpp"
#include "host/headless.hpp"
#include "pretend.hpp"
#include "support/folders.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
using Settings = std::vector<std::pair<std::string, std::string>>;

constexpr VkExtent2D size{64, 48};

host::Arguments smallScene() {
    return {.model = sourceFolder() / "tests/cases/models/clean/tile.obj", .size = size};
}

struct Seen {
    std::vector<std::uint8_t> picture;
    std::vector<std::uint8_t> stepped;             // the backbuffer, replayed to the frame's end
    std::map<std::string, capture::Bytes> buffers; // as the panels show them
    std::vector<bool> drawsShow;
};

// Of a dynamic uniform buffer, only the blocks: what lies between them depends on the device.
std::map<std::string, capture::Bytes> buffersOf(const capture::Capture& capture) {
    std::vector<std::uint32_t> offsets;
    const capture::Submitted* submitted = nullptr;
    for (const capture::Command& command : capture.frame.commands) {
        if (command.submitted) submitted = command.submitted.get();
        for (const capture::Value& offset : command.args["pDynamicOffsets"].items())
            offsets.push_back(offset.u32());
    }
    if (submitted == nullptr) throw std::runtime_error("nothing was submitted");
    std::map<std::string, capture::Bytes> buffers;
    for (const auto& [buffer, bytes] : submitted->buffers)
        buffers[capture.nameOf(buffer)] = *bytes;
    for (const auto& [set, bindings] : submitted->sets)
        for (const capture::DescriptorBinding& binding : *bindings) {
            if (binding.type != VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC) continue;
            const capture::Descriptor& descriptor = binding.descriptors.at(0);
            capture::Bytes& blocks = buffers[capture.nameOf(descriptor.buffer)] = {};
            for (const std::uint32_t offset : offsets)
                for (VkDeviceSize at = 0; at < descriptor.range; ++at)
                    blocks.push_back(submitted->buffers.at(descriptor.buffer)->at(offset + at));
        }
    return buffers;
}

Seen look(host::Headless& headless, const std::string& stage, const Settings& settings) {
    host::OptionValues options = headless.defaultsOf(stage);
    host::applySettings(options, settings);
    headless.start(options);
    // A whole round of slots and images, so that every run starts with the same ones.
    for (int frame = 0; frame < 5; ++frame)
        headless.drawFrame(0);
    Seen seen{.picture = headless.drawPicture(1).rgba};
    capture::Capture capture = headless.stage().capture();
    const layer::Session session = headless.device().session();
    capture.statistics = session.measureDraws(capture);
    for (const capture::DrawStatistics& draw : capture.statistics)
        seen.drawsShow.push_back(draw.samplesPassed.value() != 0);
    for (const analysis::Finding& finding : analysis::analyse(capture).findings)
        EXPECT_TRUE(options.variant().id == "hidden" && finding.id == "off-screen")
            << finding.message; // on any device

    std::vector<capture::ImagePart> parts{{capture::backbufferOf(capture)}};
    for (const auto& [id, object] : capture.objects)
        if (object.is("VkImage") && object.alive && object.parent == capture::ObjectId::None &&
            (object.info["usage"].u32() & VK_IMAGE_USAGE_SAMPLED_BIT) == 0)
            parts.push_back({id});
    const std::vector<capture::ImageContents> images =
        session.readImages(capture, capture.frame.commands.size() - 1, parts, size);
    for (const capture::ImageContents& contents : images)
        EXPECT_EQ(contents.problem, "");
    const capture::Texels& stepped = images.front().texels;
    seen.stepped = analysis::coloursOf(stepped, analysis::wholeGrid(stepped));

    seen.buffers = buffersOf(capture);
    EXPECT_EQ(headless.device().instance().messageCount(), 0U);
    return seen;
}

// Each variant, and in the first that reads it, each other value that the device offers of each choice.
std::vector<Settings> casesOf(const host::Headless& headless, const std::string& stage) {
    const host::OptionValues defaults = headless.defaultsOf(stage);
    std::vector<Settings> cases;
    for (const Option& option : defaults.plugin()->info.options)
        for (const std::string& value : host::offeredValues(option, headless.device().gpu().physicalDevice))
            if (option.key == host::variantKey)
                cases.push_back({{option.key, value}});
            else if (value != option.defaultValue)
                cases.push_back({{host::variantKey,
                                  option.variants.empty() ? defaults.variant().id : option.variants.front()},
                                 {option.key, value}});
    return cases;
}

class OnADiscreteGpu : public testing::TestWithParam<std::string> {};

TEST_P(OnADiscreteGpu, AStageDrawsStepsAndShowsItsBuffersAsWithoutIt) {
    host::Arguments scene = smallScene();
    if (GetParam() == "descriptors") scene.model.reset(); // it can cull front faces, and a tile has no others
    std::map<Settings, Seen> disguised;
    {
        const Pretend pretend(plainDiscreteGpu);
        host::Headless headless(scene);
        ASSERT_EQ(headless.device().gpu().limits.nonCoherentAtomSize, 256U);
        for (const Settings& settings : casesOf(headless, GetParam())) {
            SCOPED_TRACE(testing::PrintToString(settings));
            disguised[settings] = look(headless, GetParam(), settings);
        }
    }
    ASSERT_GE(disguised.size(), 2U);
    host::Headless headless(scene);
    ASSERT_EQ(driver::instancesAlive(), 0U);
    for (const auto& [settings, seen] : disguised) {
        SCOPED_TRACE(testing::PrintToString(settings));
        const Seen plain = look(headless, GetParam(), settings);
        EXPECT_TRUE(seen.picture == plain.picture);
        EXPECT_TRUE(seen.stepped == plain.stepped);
        EXPECT_EQ(seen.drawsShow, plain.drawsShow);
        EXPECT_TRUE(seen.buffers == plain.buffers);
    }
}

INSTANTIATE_TEST_SUITE_P(, OnADiscreteGpu,
                         testing::Values("clear", "triangle", "offscreen", "msaa", "descriptors", "textures",
                                         "post-process"),
                         [](const auto& stage) { return stage.param.substr(0, stage.param.find('-')); });

TEST(MissingFeatures, AnOptionThatNeedsOneIsRefusedByName) {
    const Pretend pretend("few-features");
    const host::Headless headless(smallScene());
    struct Need {
        const char* stage;
        const char* key;
        const char* value;
    };
    for (const Need& need : {Need{"triangle", "polygon-mode", "line"}, Need{"msaa", "sample-shading", "on"},
                             Need{"textures", "anisotropy", "16"}}) {
        const auto set = [&] { headless.defaultsOf(need.stage).set(need.key, need.value); };
        EXPECT_THAT(set, testing::ThrowsMessage<InputError>(testing::HasSubstr(
                             std::string("is not offered by this device for the option ") + need.key)));
    }
}

TEST(MissingFeatures, DrawsHaveOnlyTheFiguresThatTheDeviceCounts) {
    const Pretend pretend("few-features");
    const capture::Capture capture = host::Headless({.stage = "triangle", .size = size}).captureFrame(0);
    ASSERT_EQ(capture.statistics.size(), 1U);
    EXPECT_FALSE(capture.statistics[0].vertices);
    EXPECT_FALSE(capture.statistics[0].samplesExact);
    EXPECT_GT(capture.statistics[0].samplesPassed, 0U);
}

TEST(MissingFormats, DepthFallsBackToTheNextFormat) {
    for (const auto& [traits, missing] : {std::pair{"no-d32", VK_FORMAT_D32_SFLOAT},
                                          std::pair{"no-d32 no-d24", VK_FORMAT_X8_D24_UNORM_PACK32}}) {
        const Pretend pretend(traits);
        host::Headless headless(smallScene());
        for (const char* stage : {"descriptors", "textures", "post-process"}) {
            EXPECT_THAT(look(headless, stage, {}).drawsShow, testing::Contains(true));
            for (const auto& [id, object] : headless.stage().capture().objects)
                EXPECT_NE(object.info["format"].as<VkFormat>(), missing) << object.name;
        }
    }
}

TEST(MissingFormats, ABlitThatCannotBeLinearTakesTheNearestTexel) {
    const Pretend pretend("no-linear-blit");
    host::Headless headless(smallScene());
    for (const char* variant : {"blit", "second-pass"}) {
        const auto pictureWith = [&](const char* filter) {
            return look(headless, "offscreen", {{"variant", variant}, {"scale", "0.25"}, {"filter", filter}})
                .picture;
        };
        EXPECT_TRUE(pictureWith("linear") == pictureWith("nearest")) << variant;
    }
    EXPECT_THAT(look(headless, "textures", {{"filter", "nearest"}}).drawsShow, testing::Contains(true));
}

} // namespace
} // namespace vkstages::test
