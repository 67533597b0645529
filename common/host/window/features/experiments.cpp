// Mistakes, the student's own edits and the quiz: from what the UI has chosen to the stage's recipe.
#include "host/gpu/command_buffers.hpp"
#include "host/gpu/take_over.hpp"
#include "host/plugins/mistakes.hpp"
#include "host/window/stage_bench.hpp"
#include "import/image.hpp"
#include "ui/experiments/experiments_state.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <random>
#include <utility>

namespace vkstages::host {
namespace {

// One frame of a second run, with nothing broken. The device must be idle before, and be told so after.
// At the picture's own size: a smaller one would have other mip levels and other edges.
Pixels drawCorrectPicture(const Device& device, const Player& player) {
    const VkExtent2D extent = player.stage()->extent();
    StageRecipe recipe = player.stage()->recipe();
    recipe.mistakes.clear();
    recipe.edits.clear();
    const Gpu& gpu = device.gpu();
    const Owned<VkCommandPool> pool = createCommandPool(gpu, "readback pool");
    const SwapchainChoice choice = chooseStandIn(gpu, extent, isSrgb(player.stage()->backbufferFormat()));
    const Readback readback(gpu, choice.format.format, extent);

    // As in any frame loop, so that the layer guards this stage too.
    const layer::Doing shown(device.session(), frameLoopActivity);
    const Swapchain swapchain(device, VK_NULL_HANDLE, choice);
    FrameLoop loop(device, swapchain);
    RunningStage stage(device, std::move(recipe), swapchain, extent);
    loop.draw(stage.acquireWaitStage(), [&](const Frame& frame) {
        stage.record(frame, player.time(), player.orbit());
        const layer::Doing hidden(device.session(), hostActivity);
        return recordReadback(device, frame, pool, readback);
    });
    device.waitIdle();
    return readback.pixels();
}

class ExperimentsFeature final : public Feature {
public:
    explicit ExperimentsFeature(const StageBench& bench);

    void beforeUi(ui::View& view, ui::Ui& ui) override;
    void afterUi(ui::Requests& requests) override;
    void afterFrame() override;
    void afterNewDevice(bool oldOneWasLost) override;

private:
    Validation validation() const { return bench_.device.instance().validation(); }
    void chooseQuizMistake();
    void admit(const std::string& id, ui::Requests& requests);
    void amend(StageRecipe& recipe);
    void hideFindings(ui::View& view);
    void refreshCorrectPicture(const RunningStage& stage);

    StageBench bench_;
    ui::Experiments shared_;
    ui::Breakage asked_;                   // when the stage was last told to rebuild
    ui::Breakage running_;                 // in the stage that runs
    std::optional<layer::Scope> replaced_; // the run that a rebuild is about to replace
    std::string editsAreFor_;              // the stage and the variant
    std::string lastQuiz_;
    std::string correctPictureIsOf_;
    std::shared_ptr<const analysis::Analysis> withFindings_;
    std::shared_ptr<const analysis::Analysis> withoutFindings_;
};

ExperimentsFeature::ExperimentsFeature(const StageBench& bench) : bench_(bench) {
    OptionValues options = *bench.player.options();
    for (const Mistake* mistake :
         applyMistakesAndSettings(options, bench.arguments.mistakes, {}, validation()))
        shared_.breakage.mistakes.push_back(mistake->id);
    asked_ = shared_.breakage;
    if (asked_.any()) bench.state.settings.panel = "experiments";
    if (const std::string why = whyNoEdits(validation()); !why.empty())
        shared_.whyNoEdits = "Edits are disabled: " + why + ".";
    bench.player.onRecipe([this](StageRecipe& recipe) { amend(recipe); });
}

void ExperimentsFeature::beforeUi(ui::View& view, ui::Ui& ui) {
    shared_.offered.clear();
    for (const Mistake& mistake : bench_.player.options()->plugin()->info.mistakes) {
        const std::string why = whyDisabled(mistake, validation());
        shared_.offered.push_back({&mistake, why.empty() ? "" : "Disabled: " + why + "."});
    }
    const RunningStage* stage = bench_.player.stage();
    shared_.changes = stage != nullptr ? stage->changes() : std::vector<capture::Change>();
    shared_.correctPictureWidth = 0;
    if (quizHidesFindings(shared_)) hideFindings(view);
    ui.experiments = &shared_;
}

void ExperimentsFeature::hideFindings(ui::View& view) {
    if (std::exchange(withFindings_, view.analysis) != view.analysis) {
        auto bare = std::make_shared<analysis::Analysis>(*view.analysis);
        bare->findings.clear();
        for (analysis::FrameAnalysis* frame : {&bare->setup, &bare->frame})
            for (analysis::Pair& pair : frame->dependencies.pairs)
                pair.finding.reset();
        withoutFindings_ = std::move(bare);
    }
    view.analysis = withoutFindings_;
}

void ExperimentsFeature::chooseQuizMistake() {
    std::vector<std::string> ids;
    for (const ui::OfferedMistake& offered : shared_.offered)
        if (offered.whyDisabled.empty()) ids.push_back(offered.mistake->id);
    if (ids.size() > 1) std::erase(ids, lastQuiz_);
    if (ids.empty()) {
        bench_.notices.add(capture::Severity::Note,
                           "None of this stage's mistakes is safe without validation.");
        return;
    }
    std::random_device random;
    lastQuiz_ = ids[std::uniform_int_distribution<std::size_t>(0, ids.size() - 1)(random)];
    shared_.breakage = {.mistakes = {lastQuiz_}};
    shared_.quiz.emplace();
}

// Asks for the stage and the options that a mistake needs. Those that cannot be on with it go off.
void ExperimentsFeature::admit(const std::string& id, ui::Requests& requests) {
    std::vector<std::string>& on = shared_.breakage.mistakes;
    try {
        const std::string chosen = requests.stage.value_or(bench_.player.options()->plugin()->info.id);
        const StageInfo& stage = stageWithMistake(bench_.catalogue, id, chosen)->info;
        const Mistake& mistake = *findMistake(stage, id);
        if (const std::string why = whyDisabled(mistake, validation()); !why.empty())
            throw InputError(fmt::format("the mistake {} is disabled: {}.", id, why));
        if (stage.id != chosen) requests.stage = stage.id;
        requests.options.insert(requests.options.end(), mistake.options.begin(), mistake.options.end());
        std::erase_if(on, [&](const std::string& otherId) {
            const Mistake* other = findMistake(stage, otherId);
            return other != nullptr && other != &mistake && !whyNotTogether(mistake, *other).empty();
        });
    } catch (const InputError& error) {
        bench_.notices.error(error.what());
        std::erase(on, id);
    }
}

void ExperimentsFeature::afterUi(ui::Requests& requests) {
    if (std::exchange(shared_.startQuiz, false)) chooseQuizMistake();
    ui::Breakage& breakage = shared_.breakage;
    const bool askedFor = std::exchange(shared_.mistakesAskedFor, false);
    for (const std::string& id : std::vector(breakage.mistakes))
        if (askedFor || std::ranges::count(asked_.mistakes, id) == 0) admit(id, requests);
    breakage.suspended = breakage.suspended && breakage.any();
    if (std::exchange(asked_, breakage) == breakage) return;
    bench_.player.rebuild();
    requests.redraw = true;
}

// What no longer fits the stage and its options goes off.
void ExperimentsFeature::amend(StageRecipe& recipe) {
    const StageInfo& stage = recipe.options.plugin()->info;
    ui::Breakage& breakage = shared_.breakage;
    std::erase_if(breakage.mistakes, [&](const std::string& id) {
        const Mistake* mistake = findMistake(stage, id);
        return mistake == nullptr || !hasItsOptions(*mistake, recipe.options);
    });
    const std::string variant = stage.id + " " + recipe.options.variant().id;
    if (std::exchange(editsAreFor_, variant) != variant) breakage.edits.clear();
    breakage.suspended = breakage.suspended && breakage.any();
    if (shared_.quiz && breakage.mistakes.empty()) {
        shared_.quiz.reset();
        bench_.notices.add(capture::Severity::Note, "The quiz is over: its mistake does not exist here.");
    }
    asked_ = breakage;
    if (const RunningStage* old = bench_.player.stage()) replaced_ = old->scope();
    if (breakage.suspended) return;
    for (const std::string& id : breakage.mistakes)
        recipe.mistakes.push_back(findMistake(stage, id));
    for (const ui::OwnEdit& own : breakage.edits)
        recipe.edits.push_back(own.edit);
}

void ExperimentsFeature::afterFrame() {
    const RunningStage* stage = bench_.player.stage();
    const std::optional<layer::Scope> replaced = std::exchange(replaced_, std::nullopt);
    if (stage == nullptr) return;
    // The new run could not start, and the old one goes on.
    if (replaced == stage->scope() && asked_ != running_) {
        shared_.breakage = asked_ = running_;
        shared_.quiz.reset();
    }
    running_ = asked_;
    if (running_.any() && shared_.correctPictureWidth >= 1 && !ImGui::IsAnyMouseDown())
        refreshCorrectPicture(*stage);
}

void ExperimentsFeature::afterNewDevice(bool oldOneWasLost) {
    shared_.correctPicture = {};
    correctPictureIsOf_.clear();
    replaced_.reset();
    if (!oldOneWasLost) return;
    // One of them may be the cause.
    shared_.breakage = asked_ = running_ = {};
    shared_.quiz.reset();
}

// It is a still. In a pause it is of the same moment as the picture.
void ExperimentsFeature::refreshCorrectPicture(const RunningStage& stage) {
    const Player& player = bench_.player;
    const auto side = static_cast<std::uint32_t>(shared_.correctPictureWidth);
    std::string of =
        fmt::format("{} {} {}x{} {} {} {} {}", static_cast<std::uint32_t>(stage.scope()), side,
                    stage.extent().width, stage.extent().height, player.paused() ? player.time() : 0,
                    player.orbit().yaw, player.orbit().pitch, player.orbit().distance);
    for (const Option& option : stage.info().options)
        of += " " + stage.recipe().options.choice(option.key);
    if (std::exchange(correctPictureIsOf_, of) == of) return;

    bench_.device.waitIdle();
    try {
        const Pixels pixels = importing::shrunk(drawCorrectPicture(bench_.device, player), side);
        shared_.correctPicture = bench_.presenter.textures().upload("correct picture", pixels);
        shared_.correctPictureSize = {static_cast<float>(pixels.width), static_cast<float>(pixels.height)};
    } catch (const StageError& error) {
        shared_.correctPicture = {};
        bench_.notices.error(error.what());
    }
    bench_.device.waitIdle();
    bench_.player.inspection().restart();
}

} // namespace

std::unique_ptr<Feature> makeExperimentsFeature(const StageBench& bench) {
    return std::make_unique<ExperimentsFeature>(bench);
}

} // namespace vkstages::host
