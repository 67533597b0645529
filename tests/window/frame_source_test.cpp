// The window's loop on a source that answers late, or never.
#include "capture/backbuffer.hpp"
#include "capture/file.hpp"
#include "host/window/window_loop.hpp"
#include "support/window.hpp"
#include "ui/image_viewer/stepping.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

// Holds a recorded frame, and keeps every question for the test to answer.
class SlowSource final : public host::FrameSource {
public:
    struct Question {
        std::size_t command = 0;
        host::Answer<capture::ImageContents> answer;
    };

    explicit SlowSource(host::Workbench& bench)
        : picture_(bench.display.presenter().textures().upload("picture", {1, 1, {90, 90, 90, 255}})) {
        capture::Capture capture =
            capture::loadRecording(sourceFolder() /
                                   "tests/promises/cases/0.1.0-fb95aa1/captures/pass.capture")
                .capture;
        capture.statistics.clear();
        frame_ = host::AnalysedFrame(std::move(capture));
    }

    // It arrives with the next poll.
    void send(const std::function<void(capture::Capture&)>& change) {
        arriving_ = *frame_.capture;
        change(*arriving_);
    }

    Name name() const override { return {.id = "slow", .title = "Slow"}; }
    const host::AnalysedFrame& frame() const override { return frame_; }
    Playback playback() const override {
        return {.paused = paused_, .settled = paused_, .takesQuestions = true, .changes = changes};
    }
    void setPaused(bool paused) override { paused_ = paused; }
    bool poll() override {
        if (!arriving_) return false;
        frame_ = host::AnalysedFrame(*std::exchange(arriving_, std::nullopt));
        return true;
    }

    std::vector<host::Answer<capture::ImageContents>>
    readImages(std::size_t command, std::span<const capture::ImagePart> parts) override {
        std::vector<host::Answer<capture::ImageContents>> answers(parts.size());
        for (const host::Answer<capture::ImageContents>& answer : answers)
            images.push_back({command, answer});
        return answers;
    }
    host::Answer<Measured> measureDraws() override { return measurements.emplace_back(); }
    void describe(ui::View& view) override { view.picture = picture_; }

    std::vector<Question> images;
    std::vector<host::Answer<Measured>> measurements;
    std::uint64_t changes = 0;

private:
    ImTextureID picture_;
    host::AnalysedFrame frame_;
    std::optional<capture::Capture> arriving_;
    bool paused_ = false;
};

class WithASlowSource : public testing::Test {
protected:
    using Colour = std::array<std::uint8_t, 3>;
    static constexpr Colour red{255, 0, 0};
    static constexpr Colour green{0, 255, 0};

    WithASlowSource() {
        server.useInThisProcess();
        bench.emplace(arguments);
        source.emplace(*bench);
        loop.emplace(*bench, *source);
        bench->state.settings = {};
        server.xdotool({"search", "--class", "vkstages", "windowmove", "0", "0"});
        draw = source->frame().analysis->frame.draws.at(1).command; // the first is a dispatch
    }
    ~WithASlowSource() override { EXPECT_EQ(bench->display.instance().messageCount(), 0); }

    // Turns with no input, until one draws nothing. An open question must not keep the window busy.
    void rest() {
        for (int turns = 0; loop->turn(); ++turns)
            if (turns == 100) throw std::runtime_error("the window does not come to rest");
    }

    void act(const host::WindowLoop::Act& action) {
        loop->turn(action);
        rest();
    }

    void stepTo(std::size_t command) {
        loop->turn([](ui::Ui& ui) { ui.requests.paused = true; }); // a step lasts only in a pause
        act([&](ui::Ui& ui) { ui.stepTo(command); });
    }

    void answer(std::size_t question, Colour colour) {
        source->images.at(question).answer.give(
            {.texels = {.format = VK_FORMAT_R8G8B8A8_SRGB,
                        .width = 1,
                        .height = 1,
                        .bytes = {std::byte{colour[0]}, std::byte{colour[1]}, std::byte{colour[2]},
                                  std::byte{255}}}});
        rest();
    }

    Colour onScreen() {
        const Pixels pixel = server.screen({pictureRegion.x, pictureRegion.y, 1, 1});
        return {pixel.rgba[0], pixel.rgba[1], pixel.rgba[2]};
    }

    // With no input, so the window has to notice by itself.
    bool comesTrue(const std::function<bool()>& condition) {
        for (int turns = 0; turns < 200 && !condition(); ++turns)
            loop->turn();
        return condition();
    }

    bool shows(Colour colour) {
        return comesTrue([&] { return onScreen() == colour; });
    }

    // What the picture's area says in place of the backbuffer.
    std::string whyNoImage() {
        std::string why;
        act([&](ui::Ui& ui) {
            const ui::Sight sight =
                ui::sightAt(ui, {{capture::backbufferOf(ui.capture())}, ui.state.step.value()});
            why = sight.read ? sight.read->problem : "";
        });
        return why;
    }

    const XServer server;
    const host::Arguments arguments{.size = VkExtent2D{1280, 720}};
    std::optional<host::Workbench> bench;
    std::optional<SlowSource> source;
    std::optional<host::WindowLoop> loop;
    std::size_t draw = 0;
};

TEST_F(WithASlowSource, AnImageIsAskedForOnceAndShownWhenItComes) {
    stepTo(draw);
    EXPECT_TRUE(source->playback().paused);
    act([](ui::Ui&) {});
    ASSERT_EQ(source->images.size(), 1);
    EXPECT_EQ(source->images[0].command, draw);
    EXPECT_NE(onScreen(), red);

    answer(0, red);
    EXPECT_TRUE(shows(red));
    EXPECT_EQ(source->images.size(), 1);
}

TEST_F(WithASlowSource, AnAnswerThatDoesNotComeIsSaidToBeMissingAndHoldsNothingUp) {
    stepTo(draw);
    answer(0, red);
    ASSERT_TRUE(shows(red));

    stepTo(draw + 1);
    EXPECT_TRUE(comesTrue([&] { return onScreen() != red; })) << "the step before passes for this one";
    EXPECT_THAT(whyNoImage(), testing::HasSubstr("has not come yet"));

    stepTo(draw - 1);
    ASSERT_EQ(source->images.size(), 3);
    answer(2, green);
    answer(1, red); // for a step that has been left
    EXPECT_TRUE(shows(green));
}

TEST_F(WithASlowSource, ARefusalIsShownAndStandsUntilTheNextFrame) {
    stepTo(draw);
    source->images.at(0).answer.refuse("The program has ended.");
    rest();
    EXPECT_EQ(whyNoImage(), "The program has ended.");
    EXPECT_EQ(source->images.size(), 1);

    source->send([](capture::Capture& capture) { ++capture.frame.number; });
    rest();
    answer(1, green);
    EXPECT_TRUE(shows(green));
}

TEST_F(WithASlowSource, AnAnswerAboutAnEarlierFrameIsAskedForAgain) {
    stepTo(draw);
    source->send([](capture::Capture& capture) { ++capture.frame.number; });
    rest();
    EXPECT_EQ(source->images.size(), 1);
    answer(0, red);
    answer(1, green);
    EXPECT_TRUE(shows(green));
    EXPECT_EQ(source->images.size(), 2);
}

TEST_F(WithASlowSource, AnAnswerFromBeforeAChangeIsNotShown) {
    stepTo(draw);
    ++source->changes;
    act([](ui::Ui&) {});
    answer(1, green);
    answer(0, red);
    EXPECT_TRUE(shows(green));
}

TEST_F(WithASlowSource, StatisticsAreAskedForOneAtATimeAndARefusalLastsUntilTheyCome) {
    const auto whyNoStatistics = [&] {
        std::string why;
        act([&](ui::Ui& ui) { why = ui.stepping->whyNoStatistics; });
        return why;
    };
    act([](ui::Ui& ui) { ui.showPanel("draws"); });
    source->send([](capture::Capture& capture) { ++capture.frame.number; });
    rest();
    ASSERT_EQ(source->measurements.size(), 1);

    source->measurements[0].refuse("The program is busy.");
    EXPECT_EQ(whyNoStatistics(), "The program is busy.");
    ASSERT_EQ(source->measurements.size(), 2) << "the newer frame is asked about";

    source->send(
        [&](capture::Capture& capture) { capture.statistics = {{.command = draw, .samplesPassed = 7}}; });
    source->measurements[1].give({});
    EXPECT_EQ(whyNoStatistics(), "");
    act([](ui::Ui& ui) { EXPECT_EQ(ui.capture().statistics.size(), 1); });
    EXPECT_EQ(source->measurements.size(), 2);
}

} // namespace
} // namespace vkstages::test
