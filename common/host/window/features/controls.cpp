// The choice of a stage, its options and its camera.
#include "host/window/stage_bench.hpp"

namespace vkstages::host {
namespace {

class ControlsFeature final : public Feature {
public:
    explicit ControlsFeature(const StageBench& bench) : bench_(bench) {}

    void beforeUi(ui::View& view, ui::Ui& /*ui*/) override {
        const OptionValues& options = *bench_.player.options();
        view.variantSummary = options.variant().summary;
        view.orbitCamera = options.plugin()->info.orbitCamera;
        for (const std::shared_ptr<const Plugin>& plugin : bench_.catalogue.plugins) {
            if (plugin == options.plugin()) view.stage = view.stages.size();
            view.stages.push_back({plugin->info.id, plugin->info.title, plugin->info.summary});
        }
        for (const Option& option : options.plugin()->info.options) {
            if (!options.applies(option)) continue;
            view.options.push_back({option, options.choice(option.key)});
            view.options.back().option.values = offeredValues(option, bench_.device.gpu().physicalDevice);
        }
    }

    void afterUi(ui::Requests& requests) override {
        if (requests.stage) chooseStage(*requests.stage, requests.defaultOptions);
        if (requests.defaultOptions || !requests.options.empty()) setOptions(requests);
        bench_.player.moveCamera(requests.orbit, requests.zoom);
        if (requests.resetCamera) bench_.player.resetCamera();
    }

private:
    // A lesson's step, which starts from the default options, has already set the selection that it wants.
    void chooseStage(const std::string& id, bool keepSelection) {
        if (id != bench_.player.options()->plugin()->info.id && !keepSelection) {
            bench_.state.selection = {};
            bench_.state.step.reset();
        }
        bench_.notices.attempt([&] { bench_.player.choose(bench_.catalogue.get(id)); });
    }

    void setOptions(const ui::Requests& requests) {
        OptionValues options = *bench_.player.options();
        if (requests.defaultOptions)
            options = OptionValues(options.plugin(), bench_.device.gpu().physicalDevice);
        for (const auto& setting : requests.options)
            bench_.notices.attempt([&] { options.set(setting.first, setting.second); });
        bench_.player.setOptions(options);
    }

    StageBench bench_;
};

} // namespace

std::unique_ptr<Feature> makeControlsFeature(const StageBench& bench) {
    return std::make_unique<ControlsFeature>(bench);
}

} // namespace vkstages::host
