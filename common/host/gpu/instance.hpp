#pragma once

#include "host/gpu/choices.hpp"
#include "host/gpu/layers.hpp"
#include "layer/session.hpp"

#include <atomic>
#include <memory>

namespace vkstages::host {

// A VkInstance with the inspector's layer, and below it validation with its synchronisation checks.
// Each kind of validation message is printed to standard error once.
class Instance {
public:
    explicit Instance(bool validate,
                      std::span<const std::string> windowExtensions = {}); // throws MachineError
    ~Instance();
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;

    VkInstance handle() const { return handle_.get(); }
    Validation validation() const { return layering_.validation; }
    const Layering& layering() const { return layering_; }
    std::vector<DeviceFacts> devices(VkSurfaceKHR surface = VK_NULL_HANDLE) const;

    void fileMessagesIn(std::optional<layer::Session> session) { session_ = session; }
    std::uint64_t messageCount() const { return messageCount_; } // repeats included

private:
    static VKAPI_ATTR VkBool32 VKAPI_CALL onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                    VkDebugUtilsMessageTypeFlagsEXT types,
                                                    const VkDebugUtilsMessengerCallbackDataEXT* data,
                                                    void* self);
    struct Destroy {
        void operator()(VkInstance instance) const { vkDestroyInstance(instance, nullptr); }
    };

    void listen();

    VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
    Layering layering_;
    std::optional<layer::Session> session_;
    std::atomic<std::uint64_t> messageCount_ = 0;
    std::unique_ptr<VkInstance_T, Destroy> handle_;
};

std::vector<std::string> namesOf(std::span<const VkExtensionProperties> extensions);
std::vector<const char*> pointersTo(std::span<const std::string> names);

} // namespace vkstages::host
