#include "host/window/sandbox.hpp"

#include "host/window/screenshots.hpp"
#include "ui/shell/shell.hpp"
#include "ui/widgets/theme.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

constexpr int framesToRest = 4;

// Wrong calls are refused before a window opens.
Catalogue catalogueForWindow(const Arguments& arguments) {
    Catalogue catalogue = findPlugins(arguments.pluginFolders, LoadFrom::Copy);
    try {
        if (catalogue.plugins.empty())
            throw InputError("no stage was found. Build or install vkstages again.");
        OptionValues options(arguments.stage.empty() ? catalogue.plugins.front()
                                                     : catalogue.get(arguments.stage),
                             VK_NULL_HANDLE);
        for (const auto& [key, value] : arguments.settings)
            options.set(key, value);
    } catch (const InputError&) {
        logProblems(catalogue);
        throw;
    }
    return catalogue;
}

std::string whyNoValidation(Validation validation) {
    if (validation == Validation::SwitchedOff)
        return "Validation is off (--no-validation), so invalid calls may go unreported.";
    if (validation == Validation::On) return {};
    return fmt::format("The validation layer is not installed, so invalid calls may go unreported. {}",
                       howToInstallValidation);
}

} // namespace

Sandbox::Sandbox(const Arguments& arguments)
    : arguments_(arguments), catalogue_(catalogueForWindow(arguments)), display_(arguments),
      stored_(notices_), state_{.settings = stored_.settings()}, player_(device_, notices_),
      presentMode_(arguments.presentMode) {
    for (const std::string& problem : catalogue_.problems)
        notices_.add(capture::Severity::Warning, problem);
    if (instance_.validation() == Validation::NotInstalled)
        notices_.add(capture::Severity::Warning, whyNoValidation(instance_.validation()));
    if (std::ranges::count(presenter_.surface().presentModes, presentMode_) == 0)
        notices_.add(capture::Severity::Warning,
                     fmt::format("this display does not offer {}, so it uses FIFO.",
                                 capture::nameOf("VkPresentModeKHR", presentMode_)));
    chooseFirstStage();
    features_ = makeFeatures({arguments_, catalogue_, device_, presenter_, player_, notices_, state_});
}

void Sandbox::chooseFirstStage() {
    OptionValues options(arguments_.stage.empty() ? catalogue_.plugins.front()
                                                  : catalogue_.get(arguments_.stage),
                         device_.gpu().physicalDevice);
    applySettings(options, arguments_.settings);
    player_.setOptions(options);
    player_.setTime(arguments_.time.value_or(0));
    player_.setPaused(arguments_.time.has_value());
}

bool Sandbox::run() {
    for (std::uint64_t drawn = 0; !window_.closing() && drawn < arguments_.frames.value_or(UINT64_MAX);)
        drawn += turn() ? 1 : 0;
    return !arguments_.frames || player_.stage() != nullptr;
}

bool Sandbox::turn(const Act& act) {
    try {
        if (!tryTurn(act)) return false;
        display_.noteFrameDrawn();
        return true;
    } catch (const VulkanError& fault) {
        recover(fault);
        return false;
    }
}

// Only what lived on the device goes. The stage starts again in the next turn.
void Sandbox::recover(const VulkanError& fault) {
    const bool lost = fault.result() == VK_ERROR_DEVICE_LOST;
    player_.leaveDevice();
    notices_.add(capture::Severity::Warning,
                 display_.recover(fault) + (lost ? " All mistakes and edits are off." : ""));
    for (const std::unique_ptr<Feature>& feature : features_)
        feature->afterNewDevice(lost);
    if (display_.isLastChance())
        player_.stop(fmt::format("the stage is stopped, as the device keeps failing: {}. Choose it to try "
                                 "again, or choose another.",
                                 fault.what()));
    state_.selection.object = {};
    style_.reset();
    framesOwed_ = framesToRest;
}

bool Sandbox::tryTurn(const Act& act) {
    if (act) framesOwed_ = framesToRest;
    const auto busy = [&] {
        return framesOwed_ > 0 || arguments_.frames || (pictureInSight_ && player_.wantsFrame());
    };
    const bool minimised = window_.framebufferSize().width == 0 || window_.framebufferSize().height == 0;
    Input::Events events = input_.wait(busy() && !minimised ? 0 : 0.1);
    bool news = events.any || notices_.expire();
    for (const std::unique_ptr<Feature>& feature : features_) {
        if (!events.dropped.empty() && feature->takeDropped(events.dropped)) events.dropped.clear();
        news = feature->poll() || news;
    }
    if (news) framesOwed_ = framesToRest;
    if (!busy() || !presenter_.fit(window_.framebufferSize(), presentMode_)) return false;
    framesOwed_ = std::max(framesOwed_ - 1, 0);

    const std::shared_ptr<const capture::Capture> shown = player_.inspection().capture();
    carryOut(drawUi(events, act));
    player_.update(presenter_, pictureSize_);
    // With no UI and nothing to copy, the stage's own image is what is presented.
    const bool bare =
        !arguments_.ui && player_.stage() != nullptr && &presenter_.stageTarget() == &presenter_.screen();
    // A slow stage stands still while a panel is scrolled.
    const bool held = input_.scrolling() && player_.isSlow() && !bare;
    player_.draw(presenter_, pictureInSight_ && !held, bare ? nullptr : ImGui::GetDrawData(),
                 ui::palette().window);
    for (const std::unique_ptr<Feature>& feature : features_)
        feature->afterFrame();
    if (shown != player_.inspection().capture() && (arguments_.ui || player_.stage() == nullptr))
        framesOwed_ = framesToRest;

    if (presenter_.missedFrame()) framesOwed_ = std::max(framesOwed_, 1);

    const StageInfo& chosen = player_.options()->plugin()->info;
    window_.setTitle(chosen.title + " - vkstages");
    if (const std::optional<Pixels> screenshot = presenter_.takeScreenshot()) {
        saveScreenshot(*screenshot, chosen.id, notices_);
        framesOwed_ = framesToRest;
    }
    return true;
}

ui::View Sandbox::view() {
    const OptionValues& options = *player_.options();
    ui::View view{.variantSummary = options.variant().summary,
                  .orbitCamera = options.plugin()->info.orbitCamera,
                  .paused = player_.paused(),
                  .picture = player_.whyStopped().empty() ? presenter_.textures().picture() : ImTextureID{},
                  .whyNoPicture = player_.whyStopped(),
                  .whyNoValidation = whyNoValidation(instance_.validation()),
                  .notices = notices_.all(),
                  .capture = player_.inspection().capture(),
                  .analysis = player_.inspection().analysis()};
    for (const std::shared_ptr<const Plugin>& plugin : catalogue_.plugins) {
        if (plugin == options.plugin()) view.stage = view.stages.size();
        view.stages.push_back({plugin->info.id, plugin->info.title, plugin->info.summary});
    }
    for (const Option& option : options.plugin()->info.options)
        if (options.applies(option))
            view.options.emplace_back(ui::OptionControl{option, options.choice(option.key)}).option.values =
                offeredValues(option, device_.gpu().physicalDevice);
    return view;
}

ui::Requests Sandbox::drawUi(Input::Events& events, const Act& act) {
    restyle(window_, state_, presenter_.textures(), style_);
    state_.fullScreen = window_.fullScreen();
    ui::View shown = view();
    ui::Requests requests;
    ui::Ui ui{shown, state_, requests, presenter_.textures(), events.keys};
    for (const std::unique_ptr<Feature>& feature : features_)
        feature->beforeUi(shown, ui);

    input_.beginUiFrame();
    if (act) act(ui);
    if (arguments_.ui)
        ui::drawShell(ui);
    else
        ui::drawBarePicture(ui);
    ImGui::Render();

    for (const std::unique_ptr<Feature>& feature : features_)
        feature->afterUi(requests);
    if (!ImGui::IsAnyMouseDown()) stored_.store(state_.settings);
    return requests;
}

void Sandbox::carryOut(const ui::Requests& requests) {
    const auto attempt = [&](const std::function<void()>& request) {
        try {
            request();
        } catch (const InputError& error) {
            notices_.error(error.what());
        }
    };
    if (requests.dismissNotice) notices_.dismiss(*requests.dismissNotice);
    for (const ui::Notice& notice : requests.notices)
        notices_.add(notice.severity, notice.text);

    if (requests.stage && *requests.stage != player_.options()->plugin()->info.id &&
        !requests.defaultOptions) {
        state_.selection = {};
        state_.step.reset();
    }
    if (requests.stage) attempt([&] { player_.choose(catalogue_.get(*requests.stage)); });
    if (requests.defaultOptions || !requests.options.empty()) {
        OptionValues options = *player_.options();
        if (requests.defaultOptions) options = OptionValues(options.plugin(), device_.gpu().physicalDevice);
        for (const auto& setting : requests.options)
            attempt([&] { options.set(setting.first, setting.second); });
        player_.setOptions(options);
    }

    if (requests.paused && *requests.paused != player_.paused()) player_.setPaused(*requests.paused);
    player_.moveCamera(requests.orbit, requests.zoom);
    if (requests.resetCamera) player_.resetCamera();
    presentMode_ = requests.presentMode.value_or(presentMode_);
    if (requests.quit) window_.close();
    if (requests.fullScreen) window_.setFullScreen(*requests.fullScreen);
    if (requests.screenshot) attempt([&] { presenter_.askForScreenshot(); });
    pictureInSight_ = requests.pictureSize.has_value();
    pictureSize_ = requests.pictureSize.value_or(pictureSize_);
    if (requests.redraw) framesOwed_ = std::max(framesOwed_, 1);
}

} // namespace vkstages::host
