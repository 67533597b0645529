// The layer as the loader sees it.
#include "chain.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <vulkan/vk_layer.h>

namespace vkstages::test::driver {
namespace {

std::map<const void*, Chain> chains; // by the loader's dispatch table

const void* keyOf(const void* dispatchable) {
    return *static_cast<const void* const*>(dispatchable);
}

template <class LoaderInfo>
LoaderInfo& linkIn(const void* next, VkStructureType sType) {
    auto* link = static_cast<const LoaderInfo*>(next);
    while (link->sType != sType || link->function != VK_LAYER_LINK_INFO)
        link = static_cast<const LoaderInfo*>(link->pNext);
    return const_cast<LoaderInfo&>(*link); // each layer advances the chain in place
}

VkResult refuse(const std::string& reason) {
    std::fputs(("test driver: " + reason + "\n").c_str(), stderr);
    return VK_ERROR_INITIALIZATION_FAILED;
}

VkResult readTraits(Traits& traits) {
    const char* text = std::getenv(traitsVariable);
    std::istringstream words(text != nullptr ? text : "");
    for (std::string word; words >> word;) {
        const auto* const found =
            std::ranges::find_if(traitNames, [&](const auto& trait) { return trait.first == word; });
        if (found == std::end(traitNames)) return refuse("there is no trait " + word);
        traits.*found->second = true;
    }
    return VK_SUCCESS;
}

// At once: later, the loader would answer with the top of the chain.
template <class Handle, class GetProcAddr>
void add(Chain chain, Handle handle, GetProcAddr getProcAddr, const char* destroy) {
    chain.driver[destroy] = getProcAddr(handle, destroy);
    for (const Functions* hooks : {&faultHooks(), &disguiseHooks(), &memoryHooks()})
        for (const auto& [name, function] : *hooks)
            chain.driver[name] = getProcAddr(handle, std::string(name).c_str());
    const std::lock_guard lock(stateMutex());
    chains[keyOf(handle)] = std::move(chain);
}

Chain removeChain(const void* dispatchable) {
    const std::lock_guard lock(stateMutex());
    Chain chain = std::move(chains.extract(keyOf(dispatchable)).mapped());
    reportLeaks(chain);
    return chain;
}

VKAPI_ATTR VkResult VKAPI_CALL createInstance(const VkInstanceCreateInfo* info,
                                              const VkAllocationCallbacks* allocator, VkInstance* handle) {
    auto& link =
        linkIn<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    // A layer below this one would judge the real driver, and every test would pass for nothing.
    if (link.u.pLayerInfo->pNext != nullptr) return refuse("another layer is nearer to the driver");
    Chain chain{.getInstanceProcAddr = link.u.pLayerInfo->pfnNextGetInstanceProcAddr};
    link.u.pLayerInfo = nullptr;
    if (const char* fault = std::getenv(faultVariable); fault != nullptr && *fault != 0) armFromText(fault);

    const PFN_vkGetInstanceProcAddr next = chain.getInstanceProcAddr;
    VkResult result = readTraits(chain.traits);
    if (result == VK_SUCCESS) result = faultOfCreation("vkCreateInstance");
    if (result == VK_SUCCESS)
        result = reinterpret_cast<PFN_vkCreateInstance>(next(nullptr, "vkCreateInstance"))(info, allocator,
                                                                                           handle);
    if (result != VK_SUCCESS) return result;
    chain.instance = *handle;
    add(std::move(chain), *handle, next, "vkDestroyInstance");
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL destroyInstance(VkInstance handle, const VkAllocationCallbacks* allocator) {
    reinterpret_cast<PFN_vkDestroyInstance>(removeChain(handle).driver.at("vkDestroyInstance"))(handle,
                                                                                                allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL createDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
    auto& link = linkIn<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    const VkLayerDeviceLink next = *link.u.pLayerInfo;
    link.u.pLayerInfo = next.pNext;
    if (info->pEnabledFeatures != nullptr && !hasFeatures(physicalDevice, *info->pEnabledFeatures))
        return VK_ERROR_FEATURE_NOT_PRESENT;

    Chain& parent = chainAt(physicalDevice);
    VkResult result = faultOfCreation("vkCreateDevice");
    if (result == VK_SUCCESS)
        result = reinterpret_cast<PFN_vkCreateDevice>(next.pfnNextGetInstanceProcAddr(
            parent.instance, "vkCreateDevice"))(physicalDevice, info, allocator, handle);
    if (result != VK_SUCCESS) return result;
    add({.getDeviceProcAddr = next.pfnNextGetDeviceProcAddr,
         .physicalDevice = physicalDevice,
         .device = *handle,
         .traits = parent.traits},
        *handle, next.pfnNextGetDeviceProcAddr, "vkDestroyDevice");
    const std::lock_guard lock(stateMutex());
    ++parent.alive["VkDevice"];
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL destroyDevice(VkDevice handle, const VkAllocationCallbacks* allocator) {
    const Chain chain = removeChain(handle);
    reinterpret_cast<PFN_vkDestroyDevice>(chain.driver.at("vkDestroyDevice"))(handle, allocator);
    const std::lock_guard lock(stateMutex());
    --chainAt(chain.physicalDevice).alive["VkDevice"];
}

// Null where the driver lacks it.
PFN_vkVoidFunction outermost(const Chain& chain, std::string_view name) {
    if (chain.driver.at(name) == nullptr) return nullptr;
    return faultHooks().contains(name) ? faultHooks().at(name) : disguisedFunction(chain, name);
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getDeviceProcAddr(VkDevice handle, const char* name) {
    static const Functions own{HOOK(vkGetDeviceProcAddr, getDeviceProcAddr),
                               HOOK(vkDestroyDevice, destroyDevice)};
    if (own.contains(name)) return own.at(name);
    const Chain& chain = chainAt(handle);
    return chain.driver.contains(name) ? outermost(chain, name) : chain.getDeviceProcAddr(handle, name);
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getInstanceProcAddr(VkInstance handle, const char* name) {
    static const Functions own{HOOK(vkGetInstanceProcAddr, getInstanceProcAddr),
                               HOOK(vkGetDeviceProcAddr, getDeviceProcAddr),
                               HOOK(vkCreateInstance, createInstance),
                               HOOK(vkDestroyInstance, destroyInstance), HOOK(vkCreateDevice, createDevice)};
    if (own.contains(name)) return own.at(name);
    if (handle == VK_NULL_HANDLE) return nullptr;
    const Chain& chain = chainAt(handle);
    return chain.driver.contains(name) ? outermost(chain, name) : chain.getInstanceProcAddr(handle, name);
}

} // namespace

std::recursive_mutex& stateMutex() {
    static std::recursive_mutex mutex;
    return mutex;
}

Chain& chainAt(const void* dispatchable) {
    const std::lock_guard lock(stateMutex());
    return chains.at(keyOf(dispatchable));
}

PFN_vkVoidFunction disguisedFunction(const Chain& chain, std::string_view name) {
    if (chain.traits.discrete && memoryHooks().contains(name)) return memoryHooks().at(name);
    return disguiseHooks().contains(name) ? disguiseHooks().at(name) : chain.driver.at(name);
}

std::size_t instancesAlive() {
    const std::lock_guard lock(stateMutex());
    return static_cast<std::size_t>(
        std::ranges::count_if(chains, [](const auto& entry) { return entry.second.device == nullptr; }));
}

} // namespace vkstages::test::driver

extern "C" TEST_DRIVER_API VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = vkstages::test::driver::getInstanceProcAddr;
    pVersionStruct->pfnGetDeviceProcAddr = vkstages::test::driver::getDeviceProcAddr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = nullptr;
    return VK_SUCCESS;
}
