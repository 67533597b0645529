// What takes more than a bare X server: a window manager, or Wayland.
#include "base/files.hpp"
#include "host/window/sandbox.hpp"
#include "platform/system.hpp"
#include "soak/soak.hpp"

#include <GLFW/glfw3.h>
#include <gmock/gmock.h>
#include <thread>

namespace vkstages::test {
namespace {
using namespace std::chrono_literals;

bool comesTrue(const std::function<bool()>& condition) {
    for (const auto end = std::chrono::steady_clock::now() + 60s; std::chrono::steady_clock::now() < end;)
        if (condition()) return true;
    return false;
}

int framesInTurns(host::Sandbox& sandbox, int turns) {
    int frames = 0;
    while (turns-- > 0)
        frames += sandbox.turn() ? 1 : 0;
    return frames;
}

TEST(Desktop, PausedOrMinimisedItDrawsNothingAndAfterwardsGoesOn) {
    const XServer server;
    server.useInThisProcess();
    const platform::Process manager(
        {.program = "openbox", .output = platform::Stream::Discard, .errors = platform::Stream::Discard});
    ASSERT_TRUE(comesTrue([&] { return !server.xdotool({"get_num_desktops"}).empty(); }));
    const host::Arguments arguments{.stage = "descriptors", .size = VkExtent2D{640, 480}};
    // A window manager that has just started may leave the window unmapped until its next event, and GLFW
    // waits.
    std::jthread nudging([&](const std::stop_token& stop) {
        while (!stop.stop_requested())
            server.xdotool({"set_desktop", "0", "sleep", "0.2"});
    });
    host::Sandbox sandbox(arguments);
    nudging = {};
    ASSERT_EQ(framesInTurns(sandbox, 3), 3);

    sandbox.turn([](ui::Ui& ui) { ui.requests.paused = true; });
    ASSERT_TRUE(comesTrue([&] { return framesInTurns(sandbox, 3) == 0; }));
    EXPECT_EQ(framesInTurns(sandbox, 5), 0);

    sandbox.turn([](ui::Ui& ui) { ui.requests.paused = false; });
    sandbox.window().minimise();
    ASSERT_TRUE(comesTrue([&] { return !sandbox.turn(); }));
    EXPECT_EQ(framesInTurns(sandbox, 5), 0);

    server.xdotool({"search", "--class", "vkstages", "windowactivate"});
    EXPECT_TRUE(comesTrue([&] { return framesInTurns(sandbox, 10) == 10; }));
    EXPECT_EQ(sandbox.device().instance().messageCount(), 0);
}

// Weston with no screen of its own, and no X server in reach.
class OnWayland : public testing::Test {
protected:
    void SetUp() override {
        if (GLFW_VERSION_MAJOR == 3 && GLFW_VERSION_MINOR < 4)
            GTEST_SKIP() << "this GLFW was built for X11 alone";
    }

    void startWeston(const std::string& modules = SEAT_MODULE) {
        weston_.emplace(platform::Command{.program = "weston",
                                          .arguments = {"--backend=headless", "--renderer=pixman",
                                                        "--no-config", "--width=1280", "--height=720",
                                                        "--socket=test", "--modules=" + modules},
                                          .environment = {{"XDG_RUNTIME_DIR", utf8Of(folder_.path())}},
                                          .output = platform::Stream::Discard,
                                          .errors = platform::Stream::Discard});
        ASSERT_TRUE(comesTrue([&] {
            std::this_thread::sleep_for(20ms);
            return std::filesystem::exists(folder_ / "test");
        }));
        platform::setEnvironment("WAYLAND_DISPLAY", utf8Of(folder_ / "test"));
        platform::setEnvironment("DISPLAY", "");
    }

private:
    ScratchFolder folder_;
    std::optional<platform::Process> weston_;
};

TEST_F(OnWayland, ThePictureFollowsTheWindowsSizeThoughNoSwapchainIsOutOfDate) {
    startWeston();
    const host::Arguments arguments{.stage = "post-process", .size = VkExtent2D{640, 480}, .ui = false};
    host::Sandbox sandbox(arguments);
    const auto comesTo = [&](std::uint32_t width, std::uint32_t height) {
        return comesTrue([&] {
            sandbox.turn();
            const host::RunningStage* stage = sandbox.player().stage();
            return stage != nullptr && stage->extent().width == width && stage->extent().height == height;
        });
    };
    ASSERT_TRUE(comesTo(640, 480));
    sandbox.window().resize({300, 500});
    ASSERT_TRUE(comesTo(300, 500));
    sandbox.window().setFullScreen(true); // the compositor chooses this size
    ASSERT_TRUE(comesTo(1280, 720));
    sandbox.window().setFullScreen(false);
    ASSERT_TRUE(comesTo(300, 500));
    EXPECT_EQ(sandbox.device().instance().messageCount(), 0);
}

TEST_F(OnWayland, WithNoSeatItRunsOrSaysWhyNot) {
    startWeston("");
    const platform::Finished run = platform::run({programPath(), {"--frames", "2"}}, 60s);
    EXPECT_EQ(run.exit.status, run.errors.find("no seat") != std::string::npos ? 3 : 0) << run.errors;
}

TEST_F(OnWayland, RandomActionsDoNoHarm) {
    startWeston();
    EXPECT_GT(soak(100, 2, nullptr)["resize"], 0);
}

} // namespace
} // namespace vkstages::test
