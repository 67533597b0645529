#pragma once

#include <vector>
#include <vulkan/vulkan_core.h>

// What homework.cpp shares with the parts that a keen student adds.
namespace homework {

inline VkDevice device;
inline VkQueue queue;

bool asked(const char* word);
void check(VkResult result);
void* createBuffer(VkBufferUsageFlags usage, VkBuffer& buffer, VkDeviceMemory& memory);
VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags);
VkSemaphore createSemaphore(VkSemaphoreType type);
VkCommandPool createPool(uint32_t family);
VkCommandBuffer beginCommands(VkCommandPool pool, const VkCommandBufferInheritanceInfo* inherited);
void recordDraw(VkCommandBuffer buffer, uint32_t firstInstance);

// threads.cpp
std::vector<VkCommandBuffer> recordInThreads(const VkCommandBufferInheritanceInfo& inherited);
void startBusyThreads();
void stopBusyThreads();

// second_queue.cpp
void prepareSecondQueue();
void useSecondQueue(uint64_t frame); // counted from 1

} // namespace homework
