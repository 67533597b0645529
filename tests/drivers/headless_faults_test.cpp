// Faults with no window: each ends in an error that names it, and leaves nothing behind.
#include "base/files.hpp"
#include "capture/backbuffer.hpp"
#include "host/headless.hpp"
#include "pretend.hpp"
#include "support/folders.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
using testing::HasSubstr;
using testing::Not;

constexpr VkExtent2D smallSize{32, 24};

// The message of what it throws.
std::string errorOf(const std::function<void()>& work) {
    try {
        work();
    } catch (const VulkanError& error) {
        return error.what();
    } catch (const host::StageError& error) {
        return error.what();
    }
    return {};
}

class HeadlessFaults : public testing::Test {
protected:
    // Validation may speak as the device is destroyed, when there is no instance left to ask.
    void SetUp() override { testing::internal::CaptureStderr(); }
    void TearDown() override {
        EXPECT_THAT(testing::internal::GetCapturedStderr(), Not(HasSubstr("validation")));
    }

    Pretend pretend{"discrete"};
};

TEST_F(HeadlessFaults, EachFailedCreationFromTheStartToThePictureIsNamed) {
    const int faults = sweep({.calls = driver::anyCreation, .result = VK_ERROR_OUT_OF_HOST_MEMORY}, 4, [] {
        const std::string error =
            errorOf([] { host::Headless({.stage = "clear", .size = smallSize}).drawPicture(0); });
        std::string call = driver::disarm();
        EXPECT_EQ(error.empty(), call.empty()) << call << error;
        if (!call.empty()) {
            EXPECT_THAT(error, HasSubstr(" returned VK_ERROR_OUT_OF_")) << call;
        }
        return call;
    });
    EXPECT_GE(faults, 5);
}

// Whatever is made in each frame, validation and drivers may keep a part of, all through a lecture.
TEST(LongLecture, OnceUnderWayNoFrameCreatesAnythingWhateverIsBroken) {
    const Pretend pretend{""};
    host::Headless headless(
        {.model = sourceFolder() / "tests/cases/models/clean/tile.obj", .size = smallSize});
    for (const auto& plugin : headless.catalogue().plugins)
        for (const Mistake& mistake : plugin->info.mistakes) {
            host::OptionValues options = headless.defaultsOf(plugin->info.id);
            for (const auto& [key, value] : mistake.options)
                options.set(key, value);
            headless.start(options, {&mistake});
            for (int frame = 0; frame < 6; ++frame) {
                if (frame == 3) driver::arm({.calls = driver::anyCreation});
                headless.drawFrame(0);
            }
            EXPECT_EQ(driver::disarm(), "") << mistake.id;
        }
}

TEST_F(HeadlessFaults, ALostDeviceIsNamedWhereverItIsNoticed) {
    const int faults = sweep({.calls = driver::anyWork, .result = VK_ERROR_DEVICE_LOST}, 3, [] {
        std::string call;
        const std::string error = errorOf([&] {
            host::Headless headless(
                {.stage = "triangle", .settings = {{"variant", "indexed"}}, .size = smallSize});
            headless.drawFrame(0);
            headless.drawPicture(0);
            call = driver::disarm();
        });
        EXPECT_EQ(call, "") << "it went unnoticed";
        call = driver::disarm();
        if (!call.empty()) {
            EXPECT_THAT(error, HasSubstr("returned VK_ERROR_DEVICE_LOST")) << call;
        }
        return call;
    });
    EXPECT_GE(faults, 3);
}

TEST_F(HeadlessFaults, AStageThatCannotStartLeavesTheOneBeforeRunning) {
    host::Headless headless({.stage = "triangle",
                             .model = sourceFolder() / "tests/cases/models/clean/tile.obj",
                             .size = smallSize});
    const Pixels triangle = headless.drawPicture(0);
    for (const auto& plugin : headless.catalogue().plugins)
        for (const Variant& variant : plugin->info.variants) {
            SCOPED_TRACE(plugin->info.id + " " + variant.id);
            host::OptionValues options = headless.defaultsOf(plugin->info.id);
            options.set(host::variantKey, variant.id);
            sweep({.calls = driver::anyCreation}, 12, [&] {
                const std::string error = errorOf([&] { headless.start(options); });
                std::string call = driver::disarm();
                if (error.empty()) // it made nothing more, or the layer did without a readable twin
                    headless.start(headless.defaultsOf("triangle"));
                else
                    EXPECT_THAT(error,
                                HasSubstr(call + " returned VK_ERROR_OUT_OF_DEVICE_MEMORY. Memory is short"));
                EXPECT_TRUE(!error.empty() || call.empty() || call == "vkCreateImage") << call;
                EXPECT_TRUE(headless.drawPicture(0).rgba == triangle.rgba);
                return call;
            });
        }
}

TEST_F(HeadlessFaults, AStepThatFailsSaysWhyAndTheNextOneWorks) {
    host::Headless headless({.stage = "post-process", .size = smallSize});
    const layer::Session session = headless.device().session();
    const auto freshFrame = [&] {
        headless.device().waitIdle(); // which drops what replays keep
        headless.drawFrame(0);
        return headless.stage().capture();
    };
    const auto read = [&](const capture::Capture& capture) {
        std::vector<capture::ImagePart> parts{{capture::backbufferOf(capture)}};
        for (const auto& [id, object] : capture.objects)
            if (object.is("VkImage") && object.info["samples"].u32() > 1) parts.push_back({id});
        return session.readImages(capture, capture.frame.commands.size() - 1, parts, smallSize).at(0);
    };
    const capture::ImageContents right = read(freshFrame());
    ASSERT_EQ(right.problem, "");
    const int faults = sweep({.calls = driver::anyCreation}, 3, [&] {
        const capture::Capture capture = freshFrame();
        const std::string problem = read(capture).problem;
        const bool measured = !session.measureDraws(capture).empty();
        std::string call = driver::disarm();
        if (!call.empty() && measured) {
            EXPECT_THAT(problem, HasSubstr("VK_ERROR_OUT_OF_DEVICE_MEMORY")) << call;
        }
        EXPECT_TRUE(read(capture).texels.bytes == right.texels.bytes) << call;
        return call;
    });
    EXPECT_GE(faults, 8);
}

TEST(FaultyCommands, EndWithOneLineAndWriteNoFile) {
    const Pretend pretend;
    const ScratchFolder folder;
    for (const auto& [fault, words] :
         {std::pair{"vkCreateDevice 1", "vkCreateDevice returned VK_ERROR_OUT_OF_DEVICE_MEMORY"},
          std::pair{"vkCreateGraphicsPipelines 1", "Memory is short"},
          std::pair{"vkQueueSubmit 2 VK_ERROR_DEVICE_LOST", "VK_ERROR_DEVICE_LOST"}}) {
        const platform::Finished run = runProgram({"render", "triangle", "-o", utf8Of(folder / "x.png")},
                                                  {{driver::faultVariable, fault}});
        EXPECT_EQ(run.exit.status, 3) << fault;
        EXPECT_THAT(run.errors, HasSubstr(words));
        EXPECT_EQ(std::ranges::count(run.errors, '\n'), 1) << run.errors;
        EXPECT_TRUE(is_empty(folder.path()));
    }
}

TEST(FaultyCommands, AReportSaysWhereItsDrawsCouldNotBeMeasured) {
    const Pretend pretend;
    const platform::Finished run = runProgram({"inspect", "triangle", "--size", "32x24"},
                                              {{driver::faultVariable, "vkCreateQueryPool 1"}});
    EXPECT_EQ(run.exit.status, 0);
    EXPECT_THAT(run.errors, HasSubstr("its draws have no figures"));
}

} // namespace
} // namespace vkstages::test
