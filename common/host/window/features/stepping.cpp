// Asks the source for the images that the UI wants, and for the draws' statistics.
#include "ui/image_viewer/stepping.hpp"

#include "analysis/views/image_moments.hpp"
#include "host/window/frame_source.hpp"
#include "host/window/workbench.hpp"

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

// Keeps the frame's statistics fresh, with one question open at most.
class Measuring {
public:
    Measuring(FrameSource& source, ui::Stepping& stepping) : source_(source), stepping_(stepping) {}

    void afterChange() {
        open_.reset();
        frameMeasured_.reset();
        changed_ = true;
        afterChange_.restFor(200ms);
        stepping_.whyNoStatistics.clear();
    }

    void ask() {
        if (!needed()) return;
        const Pace::Clock::time_point start = Pace::Clock::now();
        frameMeasured_ = source_.frame().capture->frame.number;
        open_ = source_.measureDraws();
        changed_ = false;
        measuring_.restAfter(start);
        doubting_.restFor(2s);
    }

    bool collect() {
        if (!open_ || open_->pending()) return false;
        const std::string why = std::exchange(open_, std::nullopt)->whyNone().value_or("");
        return std::exchange(stepping_.whyNoStatistics, why) != why;
    }

private:
    // After each change, and for as long as a draw shows nothing, since findings rest on the figures.
    bool needed() const {
        const capture::Capture& capture = *source_.frame().capture;
        if (open_ || frameMeasured_ == capture.frame.number) return false;
        const bool settled = source_.playback().settled;
        if (changed_ && (afterChange_.due() || settled)) return true;
        const std::vector<capture::DrawStatistics>& draws = capture.statistics;
        if (stepping_.wantsStatistics) return draws.empty() || measuring_.due() || settled;
        return doubting_.due() && std::ranges::count(draws, 0U, &capture::DrawStatistics::samplesPassed) != 0;
    }

    FrameSource& source_;
    ui::Stepping& stepping_;
    std::optional<Answer<FrameSource::Measured>> open_;
    std::optional<std::uint64_t> frameMeasured_;
    bool changed_ = false; // since the last question
    Pace afterChange_;
    Pace measuring_;
    Pace doubting_;
};

// Keeps the wanted images fresh, with one question open at most for each.
class Reading {
public:
    Reading(FrameSource& source, ui::Stepping& stepping) : source_(source), stepping_(stepping) {}

    void afterChange() {
        open_.clear();
        stepping_.unanswered.clear();
        frameRead_.reset();
    }

    void afterNewDevice() {
        afterChange();
        stepping_.read.clear();
        stepping_.uploaded.clear();
    }

    void dropUnwanted() {
        const auto unwanted = [&](const auto& entry) { return !stepping_.wanted.contains(entry.first); };
        std::erase_if(open_, unwanted);
        std::erase_if(stepping_.unanswered, unwanted);
        // The same part at another command is shown until the wanted one has come.
        std::erase_if(stepping_.read, [&](const auto& entry) {
            return std::ranges::none_of(stepping_.wanted, [&](const ui::ImageMoment& moment) {
                return moment == entry.first ||
                       (moment.part == entry.first.part && !stepping_.read.contains(moment));
            });
        });
    }

    void ask() {
        const std::shared_ptr<const capture::Capture> capture = source_.frame().capture;
        const std::uint64_t frame = capture->frame.number;
        const bool refresh = frameRead_ != frame && (source_.playback().paused || reading_.due());
        std::map<std::size_t, std::vector<capture::ImagePart>> byCommand; // one replay for each
        for (const ui::ImageMoment& moment : stepping_.wanted) {
            // The UI may have asked of the frame before this one, with other objects.
            if (capture->find(moment.part.image) == nullptr ||
                moment.command >= capture->frame.commands.size())
                continue;
            if (open_.contains(moment) || reuseConstant(moment)) continue;
            if (refresh || !(stepping_.read.contains(moment) || stepping_.unanswered.contains(moment)))
                byCommand[moment.command].push_back(moment.part);
        }

        const Pace::Clock::time_point start = Pace::Clock::now();
        for (const auto& [command, parts] : byCommand) {
            const std::vector<Answer<capture::ImageContents>> answers = source_.readImages(command, parts);
            for (std::size_t index = 0; index < parts.size(); ++index)
                open_[{parts[index], command}] = {answers.at(index), frame, start + 1s};
        }
        if (!refresh) return;
        frameRead_ = frame;
        reading_.restAfter(start);
    }

    bool collect() {
        bool news = false;
        for (const auto& [moment, question] : open_) {
            if (question.answer.pending()) {
                // By now, the image that is shown meanwhile would be taken for the answer.
                if (Pace::Clock::now() >= question.overdue &&
                    stepping_.unanswered.try_emplace(moment, "It has been asked for, and has not come yet.")
                        .second)
                    news = true;
                continue;
            }
            if (const std::optional<std::string>& why = question.answer.whyNone()) {
                stepping_.unanswered[moment] = *why;
            } else {
                stepping_.unanswered.erase(moment);
                stepping_.read[moment] = question.answer.value();
            }
            // An answer about an earlier frame is shown too, or a slow source would never show anything.
            if (question.frame != source_.frame().capture->frame.number) frameRead_.reset();
            news = true;
        }
        std::erase_if(open_, [](const auto& entry) { return !entry.second.answer.pending(); });
        return news;
    }

private:
    struct Question {
        Answer<capture::ImageContents> answer;
        std::uint64_t frame = 0;
        Pace::Clock::time_point overdue;
    };

    // What the frame only reads, such as a texture, is the same at every command.
    bool reuseConstant(const ui::ImageMoment& moment) {
        const auto known = std::ranges::find(stepping_.read, moment.part,
                                             [](const auto& entry) { return entry.first.part; });
        if (known == stepping_.read.end() ||
            !analysis::isConstant(*source_.frame().analysis, moment.part.image))
            return false;
        stepping_.read[moment] = known->second;
        return true;
    }

    FrameSource& source_;
    ui::Stepping& stepping_;
    std::map<ui::ImageMoment, Question> open_;
    std::optional<std::uint64_t> frameRead_;
    Pace reading_;
};

class SteppingFeature final : public Feature {
public:
    SteppingFeature(const Arguments& arguments, FrameSource& source)
        : arguments_(arguments), source_(source) {}

    bool poll() override {
        collect();
        return std::exchange(news_, false);
    }

    void beforeUi(ui::View& /*view*/, ui::Ui& ui) override {
        stepping_.wanted.clear();
        stepping_.wantsStatistics = false;
        ui.stepping = &stepping_;
    }

    void afterFrame() override {
        const FrameSource::Playback playback = source_.playback();
        if (std::exchange(changesSeen_, playback.changes) != playback.changes) {
            measuring_.afterChange();
            reading_.afterChange();
        }
        if (arguments_.ui && playback.takesQuestions) {
            measuring_.ask();
            reading_.ask();
            collect();
        }
        reading_.dropUnwanted();
    }

    void afterNewDevice(bool /*oldOneWasLost*/) override {
        measuring_.afterChange();
        reading_.afterNewDevice();
    }

private:
    void collect() {
        if (measuring_.collect()) news_ = true;
        if (reading_.collect()) news_ = true;
    }

    const Arguments& arguments_;
    FrameSource& source_;
    ui::Stepping stepping_;
    Measuring measuring_{source_, stepping_};
    Reading reading_{source_, stepping_};
    std::uint64_t changesSeen_ = 0;
    bool news_ = false;
};

} // namespace

std::unique_ptr<Feature> makeSteppingFeature(Workbench& bench, FrameSource& source) {
    return std::make_unique<SteppingFeature>(bench.arguments, source);
}

} // namespace vkstages::host
