#include "host/gpu/device.hpp"

#include "host/gpu/pipeline_cache.hpp"

#include <algorithm>
#include <vulkan/vulkan_beta.h>

namespace vkstages::host {
namespace {

// What the stages can use, and the queries behind the inspector's figures.
VkPhysicalDeviceFeatures featuresToEnable(VkPhysicalDevice device) {
    VkPhysicalDeviceFeatures offered{};
    vkGetPhysicalDeviceFeatures(device, &offered);
    return {.sampleRateShading = offered.sampleRateShading,
            .fillModeNonSolid = offered.fillModeNonSolid,
            .samplerAnisotropy = offered.samplerAnisotropy,
            .occlusionQueryPrecise = offered.occlusionQueryPrecise,
            .pipelineStatisticsQuery = offered.pipelineStatisticsQuery};
}

// MoltenVK counts some of core Vulkan as optional, such as events. All that it has of that is enabled.
std::optional<VkPhysicalDevicePortabilitySubsetFeaturesKHR> portabilityToEnable(VkPhysicalDevice device,
                                                                                const DeviceChoice& choice) {
    if (std::ranges::count(choice.extensions, portabilitySubsetName) == 0) return std::nullopt;
    // Its name needs VK_ENABLE_BETA_EXTENSIONS, which would change Vulkan's types in this file alone.
    VkPhysicalDevicePortabilitySubsetFeaturesKHR offered{.sType = static_cast<VkStructureType>(1000163000)};
    VkPhysicalDeviceFeatures2 features{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                       .pNext = &offered};
    vkGetPhysicalDeviceFeatures2(device, &features);
    return offered;
}

VkDevice createLogicalDevice(const Gpu& gpu, const DeviceChoice& choice) {
    constexpr float priority = 1;
    const auto queueOf = [&](std::uint32_t family) {
        return VkDeviceQueueCreateInfo{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                       .queueFamilyIndex = family,
                                       .queueCount = 1,
                                       .pQueuePriorities = &priority};
    };
    const std::array queues{queueOf(choice.graphicsFamily), queueOf(choice.presentFamily)};
    const std::vector<const char*> extensions = pointersTo(choice.extensions);
    const auto portability = portabilityToEnable(gpu.physicalDevice, choice);
    const VkDeviceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = portability ? &*portability : nullptr,
        .queueCreateInfoCount = choice.graphicsFamily == choice.presentFamily ? 1U : 2U,
        .pQueueCreateInfos = queues.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
        .pEnabledFeatures = &gpu.features,
    };
    VkDevice device = VK_NULL_HANDLE;
    VK_CHECK(vkCreateDevice(gpu.physicalDevice, &info, nullptr, &device));
    return device;
}

} // namespace

Device::Device(Instance& instance, VkSurfaceKHR surface, const std::string& wanted)
    : instance_(instance), candidates_(instance.devices(surface)), choice_(chooseDevice(candidates_, wanted)),
      owner_(nullptr, Destroy{&instance}) {
    const DeviceFacts& chosen = candidates_[choice_.index];
    gpu_ = {.instance = instance.handle(),
            .physicalDevice = chosen.handle,
            .queueFamily = choice_.graphicsFamily,
            .features = featuresToEnable(chosen.handle),
            .limits = chosen.properties.limits};
    owner_.reset(gpu_.device = createLogicalDevice(gpu_, choice_));
    instance.fileMessagesIn(session());
    session().setActivity(hostActivity);

    const layer::Doing shown(session(), frameLoopActivity);
    vkGetDeviceQueue(gpu_.device, choice_.presentFamily, 0, &presentQueue_);
    vkGetDeviceQueue(gpu_.device, choice_.graphicsFamily, 0, &gpu_.queue);
    setName(gpu_, presentQueue_, "present queue");
    setName(gpu_, gpu_.queue, "graphics queue");
    session().offerStandInSwapchains(gpu_.queue);
    pipelineCache_ = loadPipelineCache(gpu_);
    gpu_.pipelineCache = pipelineCache_;
}

Device::~Device() {
    waitIdleQuietly();
    savePipelineCache(gpu_);
}

void Device::Destroy::operator()(VkDevice device) const {
    instance->fileMessagesIn(std::nullopt);
    vkDestroyDevice(device, nullptr);
}

// Queue by queue: validation 1.3.239 crashes in vkDeviceWaitIdle after an acquire whose submit failed.
void Device::waitIdleQuietly() const {
    static_cast<void>(vkQueueWaitIdle(gpu_.queue));
    if (presentQueue_ != gpu_.queue) static_cast<void>(vkQueueWaitIdle(presentQueue_));
}

void Device::waitIdle() const {
    const layer::Doing hidden(session(), hostActivity);
    VK_CHECK(vkDeviceWaitIdle(gpu_.device));
    session().forgetFrames();
}

} // namespace vkstages::host
