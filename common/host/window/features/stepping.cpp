// Replays for the window: the images that the UI asks for, and the draws' statistics.
#include "ui/image_viewer/stepping.hpp"

#include "analysis/views/image_moments.hpp"
#include "host/window/feature.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::host {
namespace {
using namespace std::chrono_literals;

// Keeps a repeated job to a few times a second, and to an eighth of the time however slow it is.
class Pace {
public:
    using Clock = std::chrono::steady_clock;

    bool due() const { return Clock::now() >= next_; }
    void restFor(Clock::duration time) { next_ = Clock::now() + time; }
    void restAfter(Clock::time_point start) {
        restFor(std::max<Clock::duration>(250ms, 7 * (Clock::now() - start)));
    }

private:
    Clock::time_point next_;
};

class SteppingFeature final : public Feature {
public:
    explicit SteppingFeature(const Workbench& bench) : bench_(bench) {}

    bool poll() override { return std::exchange(news_, false); }

    void beforeUi(ui::View& /*view*/, ui::Ui& ui) override {
        stepping_.wanted.clear();
        stepping_.wantsStatistics = false;
        ui.stepping = &stepping_;
    }

    void afterFrame() override {
        std::erase_if(stepping_.read, [&](const auto& entry) {
            return std::ranges::count(stepping_.wanted, entry.first.part, &ui::ImageMoment::part) == 0;
        });
        const Inspection& inspection = bench_.player.inspection();
        if (std::exchange(changesSeen_, inspection.changes()) != inspection.changes())
            afterChange_.restFor(200ms);

        // A frame can be replayed only until the next one is drawn.
        const std::uint64_t frame = inspection.capture()->frame.number;
        const bool fresh = std::exchange(frameSeen_, frame) != frame;
        if (!bench_.arguments.ui || bench_.player.stage() == nullptr || !(fresh || inspection.settled()))
            return;
        if (needsMeasuring()) measure();
        readWanted();
    }

    void afterNewDevice(bool /*oldOneWasLost*/) override {
        stepping_.read.clear();
        stepping_.uploaded.clear();
        frameSeen_ = frameRead_ = frameMeasured_ = std::nullopt;
    }

private:
    // After each change, and for as long as a draw shows nothing, since findings rest on the figures.
    bool needsMeasuring() {
        const Inspection& inspection = bench_.player.inspection();
        if (frameMeasured_ == frameSeen_) return false;
        if (changesMeasured_ != changesSeen_ && (afterChange_.due() || inspection.settled())) return true;
        const std::vector<capture::DrawStatistics>& draws = inspection.capture()->statistics;
        if (stepping_.wantsStatistics) return draws.empty() || measuring_.due() || inspection.settled();
        return doubting_.due() && std::ranges::count(draws, 0U, &capture::DrawStatistics::samplesPassed) != 0;
    }

    void measure() {
        const Pace::Clock::time_point start = Pace::Clock::now();
        Inspection& inspection = bench_.player.inspection();
        if (!inspection.analysis()->frame.draws.empty()) {
            capture::Capture capture = *inspection.capture();
            capture.statistics = bench_.device.session().measureDraws(capture);
            inspection.replaceCapture(std::move(capture));
        }
        frameMeasured_ = frameSeen_;
        changesMeasured_ = changesSeen_;
        measuring_.restAfter(start);
        doubting_.restFor(2s);
    }

    void readWanted() {
        const capture::Capture& capture = *bench_.player.inspection().capture();
        const bool refresh = frameRead_ != frameSeen_ && (bench_.player.paused() || reading_.due());
        std::map<std::size_t, std::vector<capture::ImagePart>> byCommand; // one replay for each
        std::map<ui::ImageMoment, ui::ReadImage> answers;
        for (const ui::ImageMoment& moment : stepping_.wanted) {
            // The UI may have asked of the frame before this one, with other objects.
            if (capture.find(moment.part.image) == nullptr || moment.command >= capture.frame.commands.size())
                continue;
            const bool constant =
                analysis::isConstant(*bench_.player.inspection().analysis(), moment.part.image);
            const auto known = std::ranges::find_if(stepping_.read, [&](const auto& entry) {
                return constant ? entry.first.part == moment.part : entry.first == moment && !refresh;
            });
            if (known != stepping_.read.end())
                answers[moment] = known->second;
            else
                byCommand[moment.command].push_back(moment.part);
        }

        const Pace::Clock::time_point start = Pace::Clock::now();
        for (const auto& [command, parts] : byCommand) {
            std::vector<capture::ImageContents> contents =
                bench_.device.session().readImages(capture, command, parts, bench_.player.stage()->extent());
            for (std::size_t index = 0; index < parts.size(); ++index)
                answers[{parts[index], command}] =
                    std::make_shared<capture::ImageContents>(std::move(contents[index]));
            news_ = true;
        }
        stepping_.read = std::move(answers);
        if (!refresh) return;
        frameRead_ = frameSeen_;
        reading_.restAfter(start);
    }

    Workbench bench_;
    ui::Stepping stepping_;
    bool news_ = false;
    std::optional<std::uint64_t> frameSeen_;
    std::optional<std::uint64_t> frameRead_;
    std::optional<std::uint64_t> frameMeasured_;
    std::uint64_t changesSeen_ = 0;
    std::uint64_t changesMeasured_ = 0;
    Pace afterChange_;
    Pace reading_;
    Pace measuring_;
    Pace doubting_;
};

} // namespace

std::unique_ptr<Feature> makeSteppingFeature(const Workbench& bench) {
    return std::make_unique<SteppingFeature>(bench);
}

} // namespace vkstages::host
