// What the Device panel shows beyond the capture.
#include "ui/panels/machine.hpp"
#include "host/window/stage_bench.hpp"

namespace vkstages::host {
namespace {

class MachineFeature final : public Feature {
public:
    explicit MachineFeature(const StageBench& bench) : presenter_(bench.presenter) {
        const std::vector<DeviceFacts>& devices = bench.device.candidates();
        const DeviceFacts& chosen = devices[bench.device.choice().index];
        for (const DeviceFacts& device : devices)
            machine_.devices.push_back({capture::encode("VkPhysicalDeviceProperties", device.properties),
                                        whyUnusable(device).value_or(""), &device == &chosen});
        for (const QueueFamily& family : chosen.families)
            machine_.familyPresents.push_back(family.presents);
        for (const VkSurfaceFormatKHR& format : presenter_.surface().formats)
            machine_.surfaceFormats.push_back(capture::encode("VkSurfaceFormatKHR", format));
    }

    void beforeUi(ui::View& /*view*/, ui::Ui& ui) override {
        machine_.surfaceCapabilities =
            capture::encode("VkSurfaceCapabilitiesKHR", presenter_.surface().capabilities);
        machine_.presentModes = presenter_.surface().presentModes;
        machine_.presentMode = presenter_.screen().choice().presentMode;
        ui.machine = &machine_;
    }

private:
    const Presenter& presenter_;
    ui::Machine machine_;
};

} // namespace

std::unique_ptr<Feature> makeMachineFeature(const StageBench& bench) {
    return std::make_unique<MachineFeature>(bench);
}

} // namespace vkstages::host
