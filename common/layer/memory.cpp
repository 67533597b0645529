// Memory: bound, mapped and addressed.
#include "layer/handlers.hpp"

namespace vkstages::layer {
namespace {

Object* memoryOf(Device& device, VkDeviceMemory handle) {
    return device.objects.find(device.objects.idOf(VK_OBJECT_TYPE_DEVICE_MEMORY, capture::rawOf(handle)));
}

void noteMapped(Device& device, VkDeviceMemory handle, VkDeviceSize offset, VkDeviceSize size,
                const void* data) {
    const std::lock_guard lock(device.mutex);
    if (Object* memory = memoryOf(device, handle)) {
        const VkDeviceSize whole = memory->info["allocationSize"].u64();
        memory->mapped = true;
        device.buffers.mapped(
            memory->id, offset,
            {static_cast<const std::byte*>(data), std::min(size, whole - std::min(offset, whole))});
    }
}

void noteUnmapping(Device& device, VkDeviceMemory handle) {
    const std::lock_guard lock(device.mutex);
    if (Object* memory = memoryOf(device, handle)) {
        device.buffers.unmapping(memory->id);
        memory->mapped = false;
    }
}

// VkMemoryUnmapInfo and VkMemoryMapInfo, which older headers lack. A program may use them whichever headers
// the layer was built with, and a missed unmapping would have us read memory that is gone.
struct UnmapInfo {
    VkStructureType sType;
    const void* pNext;
    VkFlags flags;
    VkDeviceMemory memory;
};

struct MapInfo {
    UnmapInfo start;
    VkDeviceSize offset;
    VkDeviceSize size;
};

#ifdef VK_KHR_map_memory2
static_assert(offsetof(UnmapInfo, memory) == offsetof(VkMemoryUnmapInfoKHR, memory));
static_assert(offsetof(MapInfo, size) == offsetof(VkMemoryMapInfoKHR, size));
#endif

template <bool khr>
VKAPI_ATTR VkResult VKAPI_CALL mapMemory2(VkDevice handle, const MapInfo* info, void** data) {
    Device& device = *findDevice(capture::rawOf(handle));
    const auto next = reinterpret_cast<decltype(&mapMemory2<khr>)>(
        device.getProcAddr(handle, khr ? "vkMapMemory2KHR" : "vkMapMemory2"));
    const VkResult result = next(handle, info, data);
    if (result >= VK_SUCCESS) noteMapped(device, info->start.memory, info->offset, info->size, *data);
    return result;
}

template <bool khr>
VKAPI_ATTR VkResult VKAPI_CALL unmapMemory2(VkDevice handle, const UnmapInfo* info) {
    Device& device = *findDevice(capture::rawOf(handle));
    noteUnmapping(device, info->memory);
    return reinterpret_cast<decltype(&unmapMemory2<khr>)>(
        device.getProcAddr(handle, khr ? "vkUnmapMemory2KHR" : "vkUnmapMemory2"))(handle, info);
}

// The schema has only the calls that return a VkResult or nothing.
constexpr const char* addressCalls[]{"vkGetBufferDeviceAddress", "vkGetBufferDeviceAddressKHR",
                                     "vkGetBufferDeviceAddressEXT"};

template <std::size_t Spelling>
VKAPI_ATTR VkDeviceAddress VKAPI_CALL getAddress(VkDevice handle, const VkBufferDeviceAddressInfo* info) {
    Device& device = *findDevice(capture::rawOf(handle));
    const VkDeviceAddress address = reinterpret_cast<PFN_vkGetBufferDeviceAddress>(
        device.getProcAddr(handle, addressCalls[Spelling]))(handle, info);
    const std::lock_guard lock(device.mutex);
    Object* buffer =
        device.objects.find(device.objects.idOf(VK_OBJECT_TYPE_BUFFER, capture::rawOf(info->buffer)));
    if (buffer != nullptr && address != 0) {
        buffer->address = address;
        device.buffers.addressed(*buffer);
    }
    return address;
}

} // namespace

VkResult onBindMemory(Call& call) {
    const VkResult result = call.down();
    if (result < VK_SUCCESS) return result;
    Device& device = call.device;
    const std::lock_guard lock(device.mutex);
    const Value arguments = call.encoded();
    for (const Value& bind :
         arguments["pBindInfos"].isNull() ? std::span(&arguments, 1) : arguments["pBindInfos"].items()) {
        const bool isBuffer = !bind["buffer"].isNull();
        Object* object = device.objects.find(bind[isBuffer ? "buffer" : "image"].id());
        if (object == nullptr) continue;
        object->memory = {bind["memory"].id(), bind["memoryOffset"].u64()};
        if (isBuffer && device.objects.scopeOf(object->id) != Scope::Host)
            device.buffers.bound(object->id, bind["memory"].id());
    }
    return result;
}

VkResult onMapMemory(Call& call) {
    const VkResult result = call.down();
    const auto& arguments = call.as<args::vkMapMemory>();
    if (result >= VK_SUCCESS)
        noteMapped(call.device, arguments.memory, arguments.offset, arguments.size, *arguments.ppData);
    return result;
}

VkResult onUnmapMemory(Call& call) {
    noteUnmapping(call.device, call.as<args::vkUnmapMemory>().memory);
    return call.down();
}

PFN_vkVoidFunction memoryHookFor(std::string_view name) {
    if (name == addressCalls[0]) return reinterpret_cast<PFN_vkVoidFunction>(getAddress<0>);
    if (name == addressCalls[1]) return reinterpret_cast<PFN_vkVoidFunction>(getAddress<1>);
    if (name == addressCalls[2]) return reinterpret_cast<PFN_vkVoidFunction>(getAddress<2>);
    if (name == "vkMapMemory2") return reinterpret_cast<PFN_vkVoidFunction>(mapMemory2<false>);
    if (name == "vkMapMemory2KHR") return reinterpret_cast<PFN_vkVoidFunction>(mapMemory2<true>);
    if (name == "vkUnmapMemory2") return reinterpret_cast<PFN_vkVoidFunction>(unmapMemory2<false>);
    if (name == "vkUnmapMemory2KHR") return reinterpret_cast<PFN_vkVoidFunction>(unmapMemory2<true>);
    return nullptr;
}

} // namespace vkstages::layer
