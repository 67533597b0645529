// The memory of a discrete GPU, on a driver that has one type for everything.
#include "chain.hpp"

#include <algorithm>
#include <cstring>
#include <span>

namespace vkstages::test::driver {
namespace {

// One coherent type must exist. It comes last, so whoever does not ask for coherence does not get it.
enum MemoryType : std::uint8_t { DeviceLocal, NotCoherent, Coherent };

constexpr VkMemoryPropertyFlags coherentFlags =
    VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkPhysicalDeviceMemoryProperties discreteMemory{
    .memoryTypeCount = 3,
    .memoryTypes = {{VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0},
                    {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 1},
                    {coherentFlags, 1}},
    .memoryHeapCount = 2,
    .memoryHeaps = {{VkDeviceSize{1} << 31, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}, {VkDeviceSize{1} << 30, 0}}};

void getMemory(VkPhysicalDevice /*device*/, VkPhysicalDeviceMemoryProperties* memory) {
    *memory = discreteMemory;
}

void getMemory2(VkPhysicalDevice /*device*/, VkPhysicalDeviceMemoryProperties2* memory) {
    memory->memoryProperties = discreteMemory;
}

// The size stays as it is, so a flush may have to end within an atom.
void disguiseBuffer(VkMemoryRequirements& needs) {
    needs.alignment = std::max<VkDeviceSize>(needs.alignment, 1024);
    needs.memoryTypeBits = 1 << DeviceLocal | 1 << NotCoherent | 1 << Coherent;
}

void disguiseImage(VkMemoryRequirements& needs) {
    needs.alignment = std::max<VkDeviceSize>(needs.alignment, 65536);
    needs.size = (needs.size + needs.alignment - 1) / needs.alignment * needs.alignment;
    needs.memoryTypeBits = 1 << DeviceLocal;
}

void getBufferNeeds(VkDevice device, VkBuffer buffer, VkMemoryRequirements* needs) {
    DRIVER(vkGetBufferMemoryRequirements, device)(device, buffer, needs);
    disguiseBuffer(*needs);
}

void getBufferNeeds2(VkDevice device, const VkBufferMemoryRequirementsInfo2* info,
                     VkMemoryRequirements2* needs) {
    DRIVER(vkGetBufferMemoryRequirements2, device)(device, info, needs);
    disguiseBuffer(needs->memoryRequirements);
}

void getImageNeeds(VkDevice device, VkImage image, VkMemoryRequirements* needs) {
    DRIVER(vkGetImageMemoryRequirements, device)(device, image, needs);
    disguiseImage(*needs);
}

void getImageNeeds2(VkDevice device, const VkImageMemoryRequirementsInfo2* info,
                    VkMemoryRequirements2* needs) {
    DRIVER(vkGetImageMemoryRequirements2, device)(device, info, needs);
    disguiseImage(needs->memoryRequirements);
}

std::uint32_t realTypeOf(VkPhysicalDevice device, std::uint32_t type) {
    VkPhysicalDeviceMemoryProperties real{};
    DRIVER(vkGetPhysicalDeviceMemoryProperties, device)(device, &real);
    const VkMemoryPropertyFlags flags =
        type == DeviceLocal ? discreteMemory.memoryTypes[DeviceLocal].propertyFlags : coherentFlags;
    std::uint32_t index = 0; // every device has both kinds
    while ((real.memoryTypes[index].propertyFlags & flags) != flags)
        ++index;
    return index;
}

VkResult allocateMemory(VkDevice device, const VkMemoryAllocateInfo* info,
                        const VkAllocationCallbacks* allocator, VkDeviceMemory* memory) {
    const std::lock_guard lock(stateMutex());
    Chain& chain = chainAt(device);
    VkMemoryAllocateInfo real = *info;
    real.memoryTypeIndex = realTypeOf(chain.physicalDevice, info->memoryTypeIndex);
    const VkResult result = DRIVER(vkAllocateMemory, device)(device, &real, allocator, memory);
    if (result != VK_SUCCESS) return result;
    Allocation& allocation = chain.allocations[*memory] = {info->memoryTypeIndex, info->allocationSize};
    if (allocation.type != NotCoherent) return VK_SUCCESS;

    void* data = nullptr;
    const VkResult mapped = DRIVER(vkMapMemory, device)(device, *memory, 0, VK_WHOLE_SIZE, 0, &data);
    if (mapped != VK_SUCCESS) return mapped;
    // Zeros, so that what an earlier allocation left there cannot pass for a flush.
    allocation.device = static_cast<std::byte*>(std::memset(data, 0, allocation.size));
    allocation.shadow.resize(allocation.size / sizeof(Allocation::Page) + 1);
    return VK_SUCCESS;
}

void freeMemory(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks* allocator) {
    const std::lock_guard lock(stateMutex());
    chainAt(device).allocations.erase(memory);
    DRIVER(vkFreeMemory, device)(device, memory, allocator);
}

std::byte* shadowOf(Allocation& allocation) {
    return reinterpret_cast<std::byte*>(allocation.shadow.data());
}

VkResult mapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                   VkMemoryMapFlags flags, void** data) {
    const std::lock_guard lock(stateMutex());
    Allocation& allocation = chainAt(device).allocations.at(memory);
    if (allocation.type == DeviceLocal) return VK_ERROR_MEMORY_MAP_FAILED;
    if (allocation.type == Coherent)
        return DRIVER(vkMapMemory, device)(device, memory, offset, size, flags, data);
    *data = shadowOf(allocation) + offset;
    return VK_SUCCESS;
}

// Unmapping flushes nothing, so the shadow stays.
void unmapMemory(VkDevice device, VkDeviceMemory memory) {
    const std::lock_guard lock(stateMutex());
    if (chainAt(device).allocations.at(memory).type == Coherent)
        DRIVER(vkUnmapMemory, device)(device, memory);
}

template <bool ToDevice>
VkResult copyRanges(VkDevice device, std::uint32_t count, const VkMappedMemoryRange* ranges) {
    const std::lock_guard lock(stateMutex());
    for (const VkMappedMemoryRange& range : std::span(ranges, count)) {
        Allocation& allocation = chainAt(device).allocations.at(range.memory);
        if (allocation.device == nullptr || range.offset >= allocation.size) continue;
        std::byte* onDevice = allocation.device + range.offset;
        std::byte* onHost = shadowOf(allocation) + range.offset;
        std::memcpy(ToDevice ? onDevice : onHost, ToDevice ? onHost : onDevice,
                    std::min(range.size, allocation.size - range.offset));
    }
    return VK_SUCCESS;
}

} // namespace

const Functions& memoryHooks() {
    static const Functions hooks{
        HOOK(vkGetPhysicalDeviceMemoryProperties, getMemory),
        HOOK(vkGetPhysicalDeviceMemoryProperties2, getMemory2),
        HOOK(vkGetBufferMemoryRequirements, getBufferNeeds),
        HOOK(vkGetBufferMemoryRequirements2, getBufferNeeds2),
        HOOK(vkGetImageMemoryRequirements, getImageNeeds),
        HOOK(vkGetImageMemoryRequirements2, getImageNeeds2),
        HOOK(vkAllocateMemory, allocateMemory),
        HOOK(vkFreeMemory, freeMemory),
        HOOK(vkMapMemory, mapMemory),
        HOOK(vkUnmapMemory, unmapMemory),
        HOOK(vkFlushMappedMemoryRanges, copyRanges<true>),
        HOOK(vkInvalidateMappedMemoryRanges, copyRanges<false>),
    };
    return hooks;
}

} // namespace vkstages::test::driver
