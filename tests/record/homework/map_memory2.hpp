#pragma once

#include <vulkan/vulkan_core.h>

// VkMemoryMapInfo, for headers that are too old to have it. VkMemoryUnmapInfo ends after `memory`.
struct MemoryMapInfo {
    VkStructureType sType;
    const void* pNext;
    VkMemoryMapFlags flags;
    VkDeviceMemory memory;
    VkDeviceSize offset;
    VkDeviceSize size;
};

inline constexpr auto memoryMapInfoType = static_cast<VkStructureType>(1000271000);
inline constexpr auto memoryUnmapInfoType = static_cast<VkStructureType>(1000271001);
