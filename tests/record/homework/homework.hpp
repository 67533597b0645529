#pragma once

#include <vector>
#include <vulkan/vulkan_core.h>

// What homework.cpp shares with the parts that a keen student adds.
namespace homework {

inline VkDevice device;
inline VkQueue queue;
inline VkBuffer uniforms, corners;
inline VkDescriptorSet set;
inline VkPipelineLayout layout;

bool asked(const char* word);
void check(VkResult result);
void* createBuffer(VkBufferUsageFlags usage, VkBuffer& buffer, VkDeviceMemory& memory);
VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags);
VkSemaphore createSemaphore(VkSemaphoreType type);
VkCommandPool createPool(uint32_t family);
VkCommandBuffer beginCommands(VkCommandPool pool, const VkCommandBufferInheritanceInfo* inherited);
void recordDraw(VkCommandBuffer buffer, uint32_t firstInstance);

// newer.cpp
std::vector<const char*> extensionsAsked();
const void* featuresAsked(); // for VkDeviceCreateInfo::pNext
void prepareNewerWays();
VkPipeline createGraphicsPipeline(VkGraphicsPipelineCreateInfo info);
void bindDescriptors(VkCommandBuffer buffer, VkPipelineBindPoint point);
void dispatch(VkCommandBuffer buffer);
void draw(VkCommandBuffer buffer, uint32_t firstInstance);

// threads.cpp
std::vector<VkCommandBuffer> recordInThreads(const VkCommandBufferInheritanceInfo& inherited);
void startBusyThreads();
void stopBusyThreads();

// second_queue.cpp
void prepareSecondQueue();
void useSecondQueue(uint64_t frame); // counted from 1

} // namespace homework
