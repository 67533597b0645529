#pragma once

// A call passes through faults.cpp, then disguise.cpp or memory.cpp, then reaches the driver.

#include "control.hpp"

#include <map>
#include <memory>
#include <mutex>
#include <string_view>

namespace vkstages::test::driver {

struct Traits {
    bool discrete = false;    // memory types and alignments
    bool fewFeatures = false; // none of the optional ones that vkstages uses
    bool noD24 = false;
    bool noD32 = false;
    bool noLinearBlit = false;
    bool noSrgbSurface = false;
    bool noBgraSurface = false;
    bool noTransferSurface = false;
    bool portability = false; // has VK_KHR_portability_subset, as MoltenVK does
};

inline constexpr std::pair<std::string_view, bool Traits::*> traitNames[]{
    {"discrete", &Traits::discrete},
    {"few-features", &Traits::fewFeatures},
    {"no-d24", &Traits::noD24},
    {"no-d32", &Traits::noD32},
    {"no-linear-blit", &Traits::noLinearBlit},
    {"no-srgb-surface", &Traits::noSrgbSurface},
    {"no-bgra-surface", &Traits::noBgraSurface},
    {"no-transfer-surface", &Traits::noTransferSurface},
    {"portability", &Traits::portability},
};

using Functions = std::map<std::string_view, PFN_vkVoidFunction>;

struct Allocation {
    struct alignas(4096) Page { // for any device's minMemoryMapAlignment
        std::byte bytes[4096];
    };

    std::uint32_t type = 0;
    VkDeviceSize size = 0;
    std::vector<Page> shadow;    // what the CPU sees of memory that is not coherent
    std::byte* device = nullptr; // what the device sees of it
};

// What the layer knows of one instance or one device.
struct Chain {
    PFN_vkGetInstanceProcAddr getInstanceProcAddr = nullptr;
    PFN_vkGetDeviceProcAddr getDeviceProcAddr = nullptr;
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physicalDevice = VK_NULL_HANDLE; // these two are null for an instance
    VkDevice device = VK_NULL_HANDLE;
    Traits traits;
    Functions driver;

    std::map<std::string_view, std::int64_t> alive; // by type
    std::map<VkDeviceMemory, Allocation> allocations;
    bool lost = false; // the device; for an instance, its surface
    VkResult swapchainState = VK_SUCCESS;
};

// Held by whatever reads or changes the layer's state, but not across a call that may block.
std::recursive_mutex& stateMutex();
Chain& chainAt(const void* dispatchable);

const Functions& faultHooks();
const Functions& disguiseHooks();
const Functions& memoryHooks();
PFN_vkVoidFunction disguisedFunction(const Chain& chain, std::string_view name); // what faults.cpp calls

VkResult faultOfCreation(std::string_view call); // VK_SUCCESS where it is to go ahead
void armFromText(const char* text);
void reportLeaks(const Chain& chain);
bool hasFeatures(VkPhysicalDevice device, const VkPhysicalDeviceFeatures& wanted);

template <class Function>
Functions::value_type hook(std::string_view name, Function function) {
    return {name, reinterpret_cast<PFN_vkVoidFunction>(function)};
}

} // namespace vkstages::test::driver

#define HOOK(name, function) hook<PFN_##name>(#name, function)
#define DRIVER(name, dispatchable) reinterpret_cast<PFN_##name>(chainAt(dispatchable).driver.at(#name))
