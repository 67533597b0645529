#include "host/headless.hpp"

#include "capture/call_table.hpp"
#include "host/gpu/command_buffers.hpp"
#include "host/gpu/take_over.hpp"
#include "host/log.hpp"
#include "host/models.hpp"
#include "host/plugins/crash_guard.hpp"
#include "host/plugins/mistakes.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

constexpr VkExtent2D defaultPictureSize{800, 600};

// A wrong stage id is reported even on a machine with no driver.
Catalogue checkedCatalogue(const Arguments& arguments) {
    if (!arguments.stage.empty()) forgiveCrash(arguments.stage); // without it, there is nothing to do
    Catalogue catalogue = findPlugins(arguments.pluginFolders);
    logProblems(catalogue);
    if (!arguments.stage.empty()) catalogue.get(arguments.stage);
    return catalogue;
}

} // namespace

Headless::Headless(const Arguments& arguments, bool srgb)
    : catalogue_(checkedCatalogue(arguments)), instance_(arguments.validation),
      device_(instance_, VK_NULL_HANDLE, arguments.gpu),
      modelRequest_(modelRequest(arguments, device_.gpu())) {
    if (instance_.validation() == Validation::NotInstalled)
        log(fmt::format("running without validation, as its layer is not installed. {}",
                        howToInstallValidation));

    const VkExtent2D size = arguments.size.value_or(defaultPictureSize);
    const SwapchainChoice choice = chooseStandIn(device_.gpu(), size, srgb);
    if (choice.extent.width != size.width || choice.extent.height != size.height)
        throw InputError(fmt::format("--size {}x{}: this device's images have at most {} pixels a side.",
                                     size.width, size.height,
                                     std::max(choice.extent.width, choice.extent.height)));
    {
        const layer::Doing shown(device_.session(), frameLoopActivity);
        loop_.emplace(device_, swapchain_.emplace(device_, VK_NULL_HANDLE, choice));
    }

    // A file that was named is read even where the stage shows no model: a wrong path must not pass.
    if (arguments.model || arguments.texture) model_ = loadNow(modelRequest_);
    if (arguments.stage.empty()) return;
    OptionValues options = defaultsOf(arguments.stage);
    Mistakes mistakes =
        applyMistakesAndSettings(options, arguments.mistakes, arguments.settings, instance_.validation());
    start(options, std::move(mistakes));
}

Headless::~Headless() {
    device_.waitIdleQuietly();
}

OptionValues Headless::defaultsOf(std::string_view stageId) const {
    return {catalogue_.get(stageId), device_.gpu().physicalDevice};
}

void Headless::start(const OptionValues& options, std::vector<const Mistake*> mistakes,
                     std::vector<Edit> edits) {
    const auto model = [this] { return model_ ? model_ : model_ = loadNow(modelRequest_); };
    start(StageRecipe{options, model, {}, std::move(mistakes), std::move(edits)});
}

void Headless::start(StageRecipe recipe) {
    device_.waitIdle();
    stage_ = std::make_unique<RunningStage>(device_, std::move(recipe), *swapchain_, swapchain_->extent());
}

void Headless::draw(float time, const Orbit& orbit, const FrameLoop::Recorder& afterwards) {
    const layer::Doing shown(device_.session(), frameLoopActivity);
    loop_->draw(stage_->acquireWaitStage(), [&](const Frame& frame) {
        stage_->record(frame, time, orbit);
        const layer::Doing hidden(device_.session(), hostActivity);
        return afterwards ? afterwards(frame) : VK_NULL_HANDLE;
    });
}

void Headless::drawFrame(float time, const Orbit& orbit) {
    draw(time, orbit, {});
}

Pixels Headless::drawPicture(float time, const Orbit& orbit) {
    const Gpu& gpu = device_.gpu();
    const Readback readback(gpu, swapchain_->format(), swapchain_->extent());
    const Owned<VkCommandPool> pool = createCommandPool(gpu, "readback pool");
    draw(time, orbit, [&](const Frame& frame) { return recordReadback(device_, frame, pool, readback); });
    VK_CHECK(vkDeviceWaitIdle(gpu.device));
    return readback.pixels();
}

capture::Capture Headless::captureFrame(float time) {
    // After this many, a new loop is back at its first slot and its first image.
    const auto earlier = static_cast<int>(framesInFlight * swapchain_->images().size());
    for (int frame = -earlier; frame <= 0; ++frame)
        drawFrame(time + static_cast<float>(frame) / 60);
    VK_CHECK(vkDeviceWaitIdle(device_.gpu().device));
    capture::Capture capture = stage_->capture();
    capture.statistics = device_.session().measureDraws(capture);
    const auto draws = [](const capture::Command& command) { return isDraw(command) && command.ran(); };
    if (capture.statistics.empty() && std::ranges::any_of(capture.frame.commands, draws))
        log("the frame could not be replayed, so its draws have no figures, and no finding rests on them.");
    return capture;
}

} // namespace vkstages::host
