#pragma once

#include "host/gpu/instance.hpp"
#include "stage/owned.hpp"

namespace vkstages::host {

inline constexpr layer::Activity hostActivity{layer::Scope::Host};
inline constexpr layer::Activity frameLoopActivity{layer::Scope::FrameLoop};

// The logical device with its queues and pipeline cache. Unless a layer::Doing says otherwise, whatever is
// done on it is the host's own and stays out of the inspector.
class Device {
public:
    // `wanted` is the text of --gpu. `surface` is null where there is no window.
    Device(Instance& instance, VkSurfaceKHR surface, const std::string& wanted);
    ~Device();
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    const Gpu& gpu() const { return gpu_; }
    layer::Session session() const { return layer::Session(gpu_.device); }
    const Instance& instance() const { return instance_; }
    const std::vector<DeviceFacts>& candidates() const { return candidates_; }
    const DeviceChoice& choice() const { return choice_; }
    VkQueue presentQueue() const { return presentQueue_; }

    // Also tells the layer that the frames so far are over.
    void waitIdle() const;
    // For destructors, which have nobody to tell that the device is lost.
    void waitIdleQuietly() const;

private:
    struct Destroy {
        Instance* instance;
        void operator()(VkDevice device) const;
    };

    Instance& instance_;
    std::vector<DeviceFacts> candidates_;
    DeviceChoice choice_;
    Gpu gpu_;
    std::unique_ptr<VkDevice_T, Destroy> owner_;
    VkQueue presentQueue_ = VK_NULL_HANDLE;
    Owned<VkPipelineCache> pipelineCache_;
};

} // namespace vkstages::host
