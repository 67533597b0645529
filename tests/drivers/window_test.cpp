// The window on made-up devices and surfaces, and through faults.
#include "base/files.hpp"
#include "import/image.hpp"
#include "lecture.hpp"
#include "pretend.hpp"
#include "support/window.hpp"

#include <GLFW/glfw3.h>
#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
using testing::HasSubstr;
using testing::Not;

const host::Arguments orangeClear{.stage = "clear", .settings = {{"colour", "1,0.5,0"}}};
constexpr std::array<std::uint8_t, 3> orange{255, 188, 0}; // linear 0.5 is 188 in sRGB

double shareOfColour(const Pixels& pixels, std::array<std::uint8_t, 3> colour) {
    double count = 0;
    for (const std::uint8_t *at = pixels.rgba.data(), *end = at + pixels.rgba.size(); at != end; at += 4)
        count += at[0] == colour[0] && std::abs(at[1] - colour[1]) <= 1 && at[2] == colour[2] ? 1 : 0;
    return count / (pixels.width * pixels.height);
}

class WindowTest : public testing::Test {
protected:
    explicit WindowTest(const std::string& traits = plainDiscreteGpu) : pretend(traits) {}

    void SetUp() override { testing::internal::CaptureStderr(); }
    void TearDown() override {
        lecture.close();
        EXPECT_THAT(testing::internal::GetCapturedStderr(), Not(HasSubstr("validation")));
    }

    // Also lets a few frames pass, after which the next fault is not taken for a repeat of the last.
    Pixels screenAtRest() {
        for (int press = 0; press < 3; ++press)
            lecture.key(GLFW_KEY_LEFT_SHIFT);
        return lecture.screen();
    }

    Pretend pretend;
    Lecture lecture;
};

class OnAnOddSurface : public testing::WithParamInterface<std::string>, public WindowTest {
protected:
    OnAnOddSurface() : WindowTest(std::string(plainDiscreteGpu) + " " + GetParam()) {}
};

TEST_P(OnAnOddSurface, TheWindowShowsTrueColoursAndRunsAndStepsEveryStage) {
    lecture.open(orangeClear);
    const bool exchanged = GetParam().find("no-bgra") != std::string::npos; // by the made-up surface itself
    EXPECT_GT(shareOfColour(screenAtRest(), exchanged ? std::array{orange[2], orange[1], orange[0]} : orange),
              0.1);
    lecture.key(GLFW_KEY_F12);
    if (GetParam() == "no-transfer-surface") {
        EXPECT_THAT(lecture.takeNotices(), HasSubstr("cannot be read back"));
    } else {
        EXPECT_THAT(lecture.takeNotices(), HasSubstr("Saved"));
        EXPECT_GT(shareOfColour(importing::loadImage(lecture.folder() / "vkstages-clear-1.png"), orange),
                  0.1);
    }
    for (int key = GLFW_KEY_2; key <= GLFW_KEY_7; ++key) {
        const std::string before = lecture.stage();
        lecture.key(key);
        EXPECT_NE(lecture.stage(), before);
        for (const analysis::Finding& finding :
             lecture.sandbox().player().inspection().frame().analysis->findings)
            ADD_FAILURE() << lecture.stage() << ": " << finding.message;
    }
    const std::uint64_t replays = lecture.sandbox().device().session().replayCount();
    lecture.key(GLFW_KEY_LEFT);
    EXPECT_GT(lecture.sandbox().device().session().replayCount(), replays);
    lecture.resize({500, 300});
    EXPECT_EQ(lecture.takeNotices(), "");
}

INSTANTIATE_TEST_SUITE_P(, OnAnOddSurface,
                         testing::Values("no-bgra-surface", "no-srgb-surface", "no-transfer-surface"),
                         [](const auto& traits) {
                             return traits.param.substr(3, traits.param.rfind('-') - 3);
                         });

class WindowFaults : public WindowTest {
protected:
    // `act` meets the fault. After `undo`, the window must be as it was, to the pixel.
    int sweepThrough(const driver::Fault& fault, unsigned sparseness, const std::function<void()>& act,
                     const std::function<void(const std::string& notices)>& undo) {
        const auto attempt = [&] {
            act();
            std::string call = driver::disarm();
            EXPECT_NE(lecture.stage(), "") << call << ": " << lecture.sandbox().player().whyStopped();
            undo(lecture.takeNotices());
            return call;
        };
        attempt();
        const Pixels before = screenAtRest();
        return sweep(fault, sparseness, [&] {
            std::string call = attempt();
            EXPECT_TRUE(screenAtRest().rgba == before.rgba) << call;
            return call;
        });
    }
};

TEST_F(WindowFaults, AFailedCreationAtTheStartIsNamedAndMostAreSurvived) {
    const int faults = sweep({.calls = driver::anyCreation}, 14, [&] {
        try {
            lecture.open(orangeClear);
        } catch (const VulkanError& error) {
            EXPECT_THAT(error.what(), HasSubstr(" returned VK_ERROR_OUT_OF_"));
            return driver::disarm();
        }
        std::string call = driver::disarm();
        const std::string said = lecture.takeNotices() + lecture.sandbox().player().whyStopped();
        EXPECT_EQ(said.find("VK_ERROR_OUT_OF_DEVICE_MEMORY") == std::string::npos, call.empty())
            << call << said;
        if (lecture.stage().empty()) lecture.key(GLFW_KEY_1);
        EXPECT_GT(shareOfColour(screenAtRest(), orange), 0.1) << call;
        lecture.close();
        return call;
    });
    EXPECT_GE(faults, 3);
}

TEST_F(WindowFaults, AFailedSwitchKeepsAStageRunning) {
    lecture.open(orangeClear);
    const int faults = sweepThrough(
        {.calls = driver::anyCreation}, 14, [&] { lecture.key(GLFW_KEY_3); },
        [&](const std::string& notices) {
            if (lecture.stage().starts_with("clear")) {
                EXPECT_THAT(notices, HasSubstr("Memory is short"));
            }
            lecture.key(GLFW_KEY_1);
        });
    EXPECT_GE(faults, 2);
}

TEST_F(WindowFaults, AFailedResizeIsSurvived) {
    lecture.open({.stage = "offscreen"});
    const int faults = sweepThrough(
        {.calls = driver::anyCreation}, 14, [&] { lecture.resize({600, 380}); },
        [&](const std::string&) { lecture.resize(Lecture::size); });
    EXPECT_GE(faults, 2);
}

TEST_F(WindowFaults, AFailedStepIsSurvived) {
    lecture.open({.stage = "offscreen"});
    const int faults = sweepThrough(
        {.calls = driver::anyCreation}, 6, [&] { lecture.key(GLFW_KEY_LEFT); },
        [&](const std::string&) {
            lecture.key(GLFW_KEY_ESCAPE);
            lecture.key(GLFW_KEY_1); // and back, which drops what replays keep
            lecture.key(GLFW_KEY_3);
        });
    EXPECT_GE(faults, 1);
}

TEST_F(WindowFaults, ADeviceThatIsLostInAStepIsMadeAgain) {
    lecture.open({.stage = "triangle"});
    const int faults = sweepThrough(
        {.calls = driver::anyWork, .result = VK_ERROR_DEVICE_LOST}, 12, [&] { lecture.key(GLFW_KEY_LEFT); },
        [&](const std::string&) { lecture.key(GLFW_KEY_ESCAPE); });
    EXPECT_GE(faults, 1);
}

TEST_F(WindowFaults, AFailedScreenshotCostsOnlyItself) {
    lecture.open(orangeClear);
    const int faults = sweepThrough(
        {.calls = driver::anyCreation}, 2, [&] { lecture.key(GLFW_KEY_F12); },
        [&](const std::string& notices) {
            const bool saved = remove(lecture.folder() / "vkstages-clear-1.png");
            EXPECT_THAT(notices, HasSubstr(saved ? "Saved" : "The screenshot is not saved: vk"));
        });
    EXPECT_GE(faults, 2);
}

TEST_F(WindowFaults, AStaleSwapchainIsMadeAgainWithoutAWord) {
    lecture.open(orangeClear);
    host::Presenter& presenter = lecture.sandbox().display().presenter();
    for (const char* call : {"vkAcquireNextImageKHR", "vkQueuePresentKHR"})
        for (const VkResult result : {VK_ERROR_OUT_OF_DATE_KHR, VK_SUBOPTIMAL_KHR}) {
            const std::uint64_t before = presenter.generation();
            const int faults = sweepThrough(
                {.calls = call, .result = result}, 12, [&] { lecture.key(GLFW_KEY_R); },
                [&](const std::string& notices) { EXPECT_EQ(notices, ""); });
            EXPECT_EQ(presenter.generation() - before, faults) << call;
            EXPECT_GE(faults, 1);
        }
}

// The screen at rest has the lesson's step, the options and the picture in it.
TEST_F(WindowFaults, ALostDeviceOrSurfaceIsMadeAgainAndTheLessonGoesOn) {
    lecture.open({.stage = "triangle"});
    lecture.key(GLFW_KEY_PAGE_DOWN);
    lecture.key(GLFW_KEY_PAGE_DOWN);
    for (const driver::Fault& fault :
         {driver::Fault{.calls = driver::anyWork, .result = VK_ERROR_DEVICE_LOST},
          driver::Fault{.calls = driver::anySurfaceCall, .result = VK_ERROR_SURFACE_LOST_KHR}}) {
        int told = 0;
        const int faults = sweepThrough(
            fault, 20, [&] { lecture.resize({600, 380}); },
            [&](const std::string& notices) {
                told += notices.find("was lost, and has been made again") != std::string::npos ? 1 : 0;
                lecture.resize(Lecture::size);
            });
        EXPECT_GE(faults, 1);
        EXPECT_EQ(told, faults);
    }
}

TEST_F(WindowFaults, AStageThatWasKeptForLaterGoesWithItsDevice) {
    lecture.open({.stage = "descriptors"});
    lecture.key(GLFW_KEY_1);
    driver::arm({.calls = "vkQueuePresentKHR", .result = VK_ERROR_DEVICE_LOST});
    lecture.key(GLFW_KEY_R);
    EXPECT_THAT(lecture.takeNotices(), HasSubstr("The device was lost"));
    lecture.key(GLFW_KEY_5);
    EXPECT_EQ(lecture.stage(), "descriptors two-sets");
}

TEST_F(WindowFaults, ADeviceThatKeepsFailingStopsTheStageAndThenTheProgram) {
    lecture.open(orangeClear);
    driver::arm({.calls = "vkQueuePresentKHR", .result = VK_ERROR_DEVICE_LOST, .times = 3});
    lecture.key(GLFW_KEY_R);
    EXPECT_THAT(lecture.sandbox().player().whyStopped(), HasSubstr("keeps failing"));
    screenAtRest();
    lecture.takeNotices();
    lecture.key(GLFW_KEY_1);
    EXPECT_GT(shareOfColour(screenAtRest(), orange), 0.1);

    driver::arm({.calls = "vkQueuePresentKHR", .result = VK_ERROR_DEVICE_LOST, .times = 4});
    EXPECT_THAT([&] { lecture.key(GLFW_KEY_R); },
                testing::ThrowsMessage<MachineError>(HasSubstr("did not help")));
}

TEST_F(WindowFaults, ADeviceThatCannotBeMadeAtOnceIsTriedAgain) {
    lecture.open(orangeClear);
    driver::arm({.calls = "vkDeviceWaitIdle", .result = VK_ERROR_DEVICE_LOST});
    static_cast<void>(vkDeviceWaitIdle(lecture.sandbox().device().gpu().device));
    driver::arm({.calls = "vkCreateDevice", .result = VK_ERROR_INITIALIZATION_FAILED});
    lecture.key(GLFW_KEY_R);
    EXPECT_EQ(driver::disarm(), "vkCreateDevice");
    EXPECT_THAT(lecture.takeNotices(), HasSubstr("The device was lost"));
    EXPECT_GT(shareOfColour(screenAtRest(), orange), 0.1);
}

TEST(CaptureWindow, ShowsItsPictureAgainAfterTheDeviceIsLost) {
    const Pretend pretend;
    const std::string file =
        utf8Of(sourceFolder() / "tests/promises/cases/0.1.0-fb95aa1/captures/dynamic.capture");
    RealWindow window({"open", file}, {{driver::faultVariable, "vkQueueSubmit 2 VK_ERROR_DEVICE_LOST"}});
    const Pixels recovered = window.settled({100, 100, 300, 200});
    const platform::Finished end = window.quit();
    EXPECT_EQ(end.exit.status, 0);
    EXPECT_EQ(end.errors, "vkstages: the device was lost, and has been made again.\n");
    RealWindow plain({"open", file});
    EXPECT_TRUE(plain.settled({100, 100, 300, 200}).rgba == recovered.rgba);
}

} // namespace
} // namespace vkstages::test
