#include "host/window/stage_source.hpp"

#include "host/window/features.hpp"
#include "host/window/stage_bench.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace {

constexpr const char* frameIsOver = "That frame is over, and can no longer be replayed.";

std::string whyNoValidation(Validation validation) {
    if (validation == Validation::SwitchedOff)
        return "Validation is off (--no-validation), so invalid calls may go unreported.";
    if (validation == Validation::On) return {};
    return fmt::format("The validation layer is not installed, so invalid calls may go unreported. {}",
                       howToInstallValidation);
}

} // namespace

StageSource::StageSource(Workbench& bench, Catalogue& catalogue, const OptionValues& first)
    : bench_(bench), catalogue_(catalogue), player_(bench.display.device(), bench.notices) {
    for (const std::string& problem : catalogue.problems)
        bench.notices.add(capture::Severity::Warning, problem);
    if (bench.display.instance().validation() == Validation::NotInstalled)
        bench.notices.add(capture::Severity::Warning, whyNoValidation(Validation::NotInstalled));
    player_.setOptions(first);
    player_.setTime(bench.arguments.time.value_or(0));
    player_.setPaused(bench.arguments.time.has_value());
}

FrameSource::Name StageSource::name() const {
    const StageInfo& chosen = player_.options()->plugin()->info;
    return {.id = chosen.id, .title = chosen.title};
}

Features StageSource::makeFeatures() {
    return makeStageFeatures(bench_, {.arguments = bench_.arguments,
                                      .catalogue = catalogue_,
                                      .device = bench_.display.device(),
                                      .presenter = bench_.display.presenter(),
                                      .player = player_,
                                      .notices = bench_.notices,
                                      .state = bench_.state});
}

FrameSource::Playback StageSource::playback() const {
    const Inspection& inspection = player_.inspection();
    return {.paused = player_.paused(),
            .settled = inspection.settled(),
            // A frame can be replayed only until the next one is drawn.
            .takesQuestions = player_.stage() != nullptr && (justCaptured_ || inspection.settled()),
            .changes = inspection.changes()};
}

std::vector<Answer<capture::ImageContents>>
StageSource::readImages(std::size_t command, std::span<const capture::ImagePart> parts) {
    std::vector<Answer<capture::ImageContents>> answers(parts.size());
    if (!playback().takesQuestions) {
        for (Answer<capture::ImageContents>& answer : answers)
            answer.refuse(frameIsOver);
        return answers;
    }
    std::vector<capture::ImageContents> contents = bench_.display.device().session().readImages(
        *frame().capture, command, parts, player_.stage()->extent());
    for (std::size_t index = 0; index < parts.size(); ++index)
        answers[index].give(std::move(contents[index]));
    return answers;
}

Answer<FrameSource::Measured> StageSource::measureDraws() {
    Answer<Measured> answer;
    if (!playback().takesQuestions) {
        answer.refuse(frameIsOver);
        return answer;
    }
    if (!frame().analysis->frame.draws.empty()) {
        capture::Capture capture = *frame().capture;
        capture.statistics = bench_.display.device().session().measureDraws(capture);
        player_.inspection().replaceCapture(std::move(capture));
    }
    answer.give({});
    return answer;
}

void StageSource::describe(ui::View& view) {
    view.whyNoPicture = player_.whyStopped();
    if (view.whyNoPicture.empty()) view.picture = bench_.display.presenter().textures().picture();
    view.whyNoValidation = whyNoValidation(bench_.display.instance().validation());
}

void StageSource::draw(Presenter& presenter, const Scene& scene) {
    player_.update(presenter, scene.pictureSize);
    // With no UI and nothing to copy, the stage's own image is what is presented.
    const bool bare =
        !bench_.arguments.ui && player_.stage() != nullptr && &presenter.stageTarget() == &presenter.screen();
    // A slow stage stands still while a panel is scrolled.
    const bool held = scene.scrolling && player_.isSlow() && !bare;
    const std::shared_ptr<const capture::Capture> before = frame().capture;
    player_.draw(presenter, scene.pictureInSight && !held, bare ? nullptr : scene.ui, scene.background);
    justCaptured_ = frame().capture != before;
}

// The stage starts again in the next turn.
std::optional<std::string> StageSource::leaveDevice(const VulkanError& fault) {
    player_.leaveDevice();
    if (fault.result() != VK_ERROR_DEVICE_LOST) return std::nullopt;
    return "All mistakes and edits are off.";
}

void StageSource::afterNewDevice(const VulkanError& fault) {
    bench_.state.selection.object = {}; // objects are numbered afresh
    if (bench_.display.isLastChance())
        player_.stop(fmt::format("the stage is stopped, as the device keeps failing: {}. Choose it to try "
                                 "again, or choose another.",
                                 fault.what()));
}

} // namespace vkstages::host
