#include "host/window/window_loop.hpp"

#include "host/window/features.hpp"
#include "host/window/screenshots.hpp"
#include "ui/shell/shell.hpp"
#include "ui/widgets/theme.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

constexpr int framesToRest = 4;

} // namespace

WindowLoop::WindowLoop(Workbench& bench, FrameSource& source)
    : bench_(bench), source_(source), features_(makeGeneralFeatures(bench, source)),
      presentMode_(bench.arguments.presentMode), framesOwed_(framesToRest) {
    if (std::ranges::count(presenter_.surface().presentModes, presentMode_) == 0)
        bench_.notices.add(capture::Severity::Warning,
                           fmt::format("this display does not offer {}, so it uses FIFO.",
                                       capture::nameOf("VkPresentModeKHR", presentMode_)));
    for (std::unique_ptr<Feature>& feature : source.makeFeatures())
        features_.push_back(std::move(feature));
}

void WindowLoop::run() {
    const std::uint64_t most = bench_.arguments.frames.value_or(UINT64_MAX);
    for (std::uint64_t drawn = 0; !window_.closing() && drawn < most;)
        drawn += turn() ? 1 : 0;
}

bool WindowLoop::turn(const Act& act) {
    try {
        if (!tryTurn(act)) return false;
        bench_.display.noteFrameDrawn();
        return true;
    } catch (const VulkanError& fault) {
        recover(fault);
        return false;
    }
}

// Only what lived on the device goes.
void WindowLoop::recover(const VulkanError& fault) {
    const std::optional<std::string> loss = source_.leaveDevice(fault);
    bench_.notices.add(capture::Severity::Warning, bench_.display.recover(fault) + (loss ? " " + *loss : ""));
    for (const std::unique_ptr<Feature>& feature : features_)
        feature->afterNewDevice(fault.result() == VK_ERROR_DEVICE_LOST);
    source_.afterNewDevice(fault);
    style_.reset();
    framesOwed_ = framesToRest;
}

bool WindowLoop::tryTurn(const Act& act) {
    if (act) framesOwed_ = framesToRest;
    const auto busy = [&] {
        return framesOwed_ > 0 || bench_.arguments.frames || (pictureInSight_ && source_.wantsToDraw());
    };
    const bool minimised = window_.framebufferSize().width == 0 || window_.framebufferSize().height == 0;
    Input::Events events = input_.wait(busy() && !minimised ? 0 : 0.1);
    bool news = events.any || bench_.notices.expire();
    news = source_.poll() || news;
    for (const std::unique_ptr<Feature>& feature : features_) {
        if (!events.dropped.empty() && feature->takeDropped(events.dropped)) events.dropped.clear();
        news = feature->poll() || news;
    }
    if (news) framesOwed_ = framesToRest;
    if (!busy() || !presenter_.fit(window_.framebufferSize(), presentMode_)) return false;
    framesOwed_ = std::max(framesOwed_ - 1, 0);

    const std::shared_ptr<const capture::Capture> shown = source_.frame().capture;
    carryOut(drawUi(events, act));
    source_.draw(presenter_, {.ui = ImGui::GetDrawData(),
                              .background = ui::palette().window,
                              .pictureSize = pictureSize_,
                              .pictureInSight = pictureInSight_,
                              .scrolling = input_.scrolling()});
    for (const std::unique_ptr<Feature>& feature : features_)
        feature->afterFrame();
    // With --no-ui no panel shows a new frame, but the window still says why there is none.
    if (const std::shared_ptr<const capture::Capture>& now = source_.frame().capture;
        now != shown && (bench_.arguments.ui || now->frame.commands.empty()))
        framesOwed_ = framesToRest;

    if (presenter_.missedFrame()) framesOwed_ = std::max(framesOwed_, 1);

    const FrameSource::Name name = source_.name();
    window_.setTitle(name.title + " - vkstages");
    if (const std::optional<Pixels> screenshot = presenter_.takeScreenshot()) {
        saveScreenshot(*screenshot, name.id, bench_.notices);
        framesOwed_ = framesToRest;
    }
    return true;
}

ui::Requests WindowLoop::drawUi(Input::Events& events, const Act& act) {
    ui::State& state = bench_.state;
    restyle(window_, state, presenter_.textures(), style_);
    state.fullScreen = window_.fullScreen();
    ui::View view{.paused = source_.playback().paused,
                  .notices = bench_.notices.all(),
                  .capture = source_.frame().capture,
                  .analysis = source_.frame().analysis};
    source_.describe(view);
    ui::Requests requests;
    ui::Ui ui{view, state, requests, presenter_.textures(), events.keys};
    for (const std::unique_ptr<Feature>& feature : features_)
        feature->beforeUi(view, ui);

    input_.beginUiFrame();
    if (act) act(ui);
    if (bench_.arguments.ui)
        ui::drawShell(ui);
    else
        ui::drawBarePicture(ui);
    ImGui::Render();

    for (const std::unique_ptr<Feature>& feature : features_)
        feature->afterUi(requests);
    if (!ImGui::IsAnyMouseDown()) bench_.stored.store(state.settings);
    return requests;
}

void WindowLoop::carryOut(const ui::Requests& requests) {
    Notices& notices = bench_.notices;
    if (requests.dismissNotice) notices.dismiss(*requests.dismissNotice);
    for (const ui::Notice& notice : requests.notices)
        notices.add(notice.severity, notice.text);

    if (requests.paused && *requests.paused != source_.playback().paused) source_.setPaused(*requests.paused);
    presentMode_ = requests.presentMode.value_or(presentMode_);
    if (requests.quit) window_.close();
    if (requests.fullScreen) window_.setFullScreen(*requests.fullScreen);
    if (requests.screenshot) notices.attempt([&] { presenter_.askForScreenshot(); });
    pictureInSight_ = requests.pictureSize.has_value();
    pictureSize_ = requests.pictureSize.value_or(pictureSize_);
    if (requests.redraw) framesOwed_ = std::max(framesOwed_, 1);
}

} // namespace vkstages::host
