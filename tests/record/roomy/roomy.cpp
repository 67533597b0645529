// A layer for the tests, which stands just above a software driver and offers what that lacks: two families
// of two queues, all fed to its one queue, vkMapMemory2KHR, and a call of its own. It serves one instance and
// one device.
#include "../homework/map_memory2.hpp"
#include "../homework/roomy_calls.hpp"

#include <chrono>
#include <cstdlib>
#include <map>
#include <mutex>
#include <string_view>
#include <thread>
#include <vulkan/vk_layer.h>

#define NEXT_OF_INSTANCE(name) reinterpret_cast<PFN_##name>(below.at(#name))
#define NEXT(name) reinterpret_cast<PFN_##name>(nextOfDevice(theDevice, #name))

namespace {

PFN_vkGetInstanceProcAddr nextOfInstance;
PFN_vkGetDeviceProcAddr nextOfDevice;
std::map<std::string_view, PFN_vkVoidFunction> below;
VkDevice theDevice;
VkQueue realQueue;
std::mutex realQueueMutex;
void* queues[2][2]; // a dispatchable handle points to the loader's table

template <class LoaderInfo>
auto* takeLink(const void* chain, VkStructureType sType) {
    auto* info = static_cast<const LoaderInfo*>(chain);
    while (info->sType != sType || info->function != VK_LAYER_LINK_INFO)
        info = static_cast<const LoaderInfo*>(info->pNext);
    auto* link = info->u.pLayerInfo;
    const_cast<LoaderInfo*>(info)->u.pLayerInfo = link->pNext;
    return link;
}

VkResult createInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                        VkInstance* instance) {
    nextOfInstance =
        takeLink<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO)
            ->pfnNextGetInstanceProcAddr;
    const VkResult result = reinterpret_cast<PFN_vkCreateInstance>(
        nextOfInstance(nullptr, "vkCreateInstance"))(info, allocator, instance);
    if (result == VK_SUCCESS)
        for (const char* name : {"vkCreateDevice", "vkGetPhysicalDeviceQueueFamilyProperties"})
            below[name] = nextOfInstance(*instance, name);
    return result;
}

void getFamilies(VkPhysicalDevice physicalDevice, uint32_t* count, VkQueueFamilyProperties* families) {
    if (families == nullptr || *count > 2) *count = 2;
    for (uint32_t index = 0, one = 1; families != nullptr && index < *count; ++index) {
        NEXT_OF_INSTANCE(vkGetPhysicalDeviceQueueFamilyProperties)(physicalDevice, &one, &families[index]);
        families[index].queueCount = 2;
    }
}

void getFamilies2(VkPhysicalDevice physicalDevice, uint32_t* count, VkQueueFamilyProperties2* families) {
    VkQueueFamilyProperties plain[2];
    getFamilies(physicalDevice, count, families != nullptr ? plain : nullptr);
    for (uint32_t index = 0; families != nullptr && index < *count; ++index)
        families[index].queueFamilyProperties = plain[index];
}

VkResult createDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkDevice* device) {
    nextOfDevice = takeLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO)
                       ->pfnNextGetDeviceProcAddr;
    const float priority = 1;
    const VkDeviceQueueCreateInfo oneQueue{
        VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
    VkDeviceCreateInfo real = *info;
    real.queueCreateInfoCount = 1;
    real.pQueueCreateInfos = &oneQueue;
    const VkResult result = NEXT_OF_INSTANCE(vkCreateDevice)(physicalDevice, &real, allocator, device);
    if (result != VK_SUCCESS) return result;
    theDevice = *device;
    NEXT(vkGetDeviceQueue)(theDevice, 0, 0, &realQueue);
    return result;
}

void getQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue* queue) {
    queues[family][index] = *reinterpret_cast<void**>(device);
    *queue = reinterpret_cast<VkQueue>(&queues[family][index]);
}

VkResult createPool(VkDevice device, const VkCommandPoolCreateInfo* info,
                    const VkAllocationCallbacks* allocator, VkCommandPool* pool) {
    VkCommandPoolCreateInfo real = *info;
    real.queueFamilyIndex = 0;
    return NEXT(vkCreateCommandPool)(device, &real, allocator, pool);
}

template <class Function, class... Arguments>
VkResult onRealQueue(Function function, Arguments... arguments) {
    const std::lock_guard lock(realQueueMutex);
    return function(realQueue, arguments...);
}

VkResult submit(VkQueue queue, uint32_t count, const VkSubmitInfo* batches, VkFence fence) {
    const VkResult result = onRealQueue(NEXT(vkQueueSubmit), count, batches, fence);
    // The other queues are slow to return, so their work is over before the call is.
    if (queue != reinterpret_cast<VkQueue>(&queues[0][0]))
        std::this_thread::sleep_for(std::chrono::milliseconds(15));
    return result;
}

VkResult submit2(VkQueue /*queue*/, uint32_t count, const VkSubmitInfo2* batches, VkFence fence) {
    return onRealQueue(NEXT(vkQueueSubmit2), count, batches, fence);
}

VkResult waitIdle(VkQueue /*queue*/) {
    return onRealQueue(NEXT(vkQueueWaitIdle));
}

VkResult present(VkQueue /*queue*/, const VkPresentInfoKHR* info) {
    return onRealQueue(NEXT(vkQueuePresentKHR), info);
}

VkResult mapMemory2(VkDevice device, const MemoryMapInfo* info, void** data) {
    return NEXT(vkMapMemory)(device, info->memory, info->offset, info->size, info->flags, data);
}

VkResult unmapMemory2(VkDevice device, const MemoryMapInfo* info) {
    NEXT(vkUnmapMemory)(device, info->memory);
    return VK_SUCCESS;
}

void bindSet(VkCommandBuffer buffer, float one, VkPipelineBindPoint point, double two,
             VkPipelineLayout layout, uint32_t three, uint64_t four, uint32_t five, uint32_t six, float seven,
             uint64_t eight, VkDescriptorSet set) {
    if (one != 1 || two != 2 || three != 3 || four != 4 || five != 5 || six != 6 || seven != 7 || eight != 8)
        std::abort();
    NEXT(vkCmdBindDescriptorSets)(buffer, point, layout, 0, 1, &set, 0, nullptr);
}

template <class Function>
PFN_vkVoidFunction untyped(Function* function) {
    return reinterpret_cast<PFN_vkVoidFunction>(function);
}

PFN_vkVoidFunction getDeviceProcAddr(VkDevice device, const char* name) {
    static const std::map<std::string_view, PFN_vkVoidFunction> own{
        {"vkGetDeviceProcAddr", untyped(getDeviceProcAddr)},
        {"vkGetDeviceQueue", untyped(getQueue)},
        {"vkCreateCommandPool", untyped(createPool)},
        {"vkQueueSubmit", untyped(submit)},
        {"vkQueueSubmit2", untyped(submit2)},
        {"vkQueueWaitIdle", untyped(waitIdle)},
        {"vkQueuePresentKHR", untyped(present)},
        {bindSetRoomyName, untyped(BindSetRoomy{bindSet})},
        {"vkMapMemory2KHR", untyped(mapMemory2)},
        {"vkUnmapMemory2KHR", untyped(unmapMemory2)}};
    return own.contains(name) ? own.at(name) : nextOfDevice(device, name);
}

PFN_vkVoidFunction getInstanceProcAddr(VkInstance instance, const char* name) {
    static const std::map<std::string_view, PFN_vkVoidFunction> own{
        {"vkGetInstanceProcAddr", untyped(getInstanceProcAddr)},
        {"vkGetDeviceProcAddr", untyped(getDeviceProcAddr)},
        {"vkCreateInstance", untyped(createInstance)},
        {"vkCreateDevice", untyped(createDevice)},
        {"vkGetPhysicalDeviceQueueFamilyProperties", untyped(getFamilies)},
        {"vkGetPhysicalDeviceQueueFamilyProperties2", untyped(getFamilies2)}};
    if (own.contains(name)) return own.at(name);
    return instance != VK_NULL_HANDLE ? nextOfInstance(instance, name) : nullptr;
}

} // namespace

extern "C" [[gnu::visibility("default")]] VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = getInstanceProcAddr;
    pVersionStruct->pfnGetDeviceProcAddr = getDeviceProcAddr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = nullptr;
    return VK_SUCCESS;
}
