#pragma once

#include <vulkan/vulkan_core.h>

// A call that no Vulkan headers have. It binds the set only if the numbers, which fill the registers of both
// kinds and go on to the stack, arrive as 1 to 8.
using BindSetRoomy = void (*)(VkCommandBuffer buffer, float one, VkPipelineBindPoint point, double two,
                              VkPipelineLayout layout, uint32_t three, uint64_t four, uint32_t five,
                              uint32_t six, float seven, uint64_t eight, VkDescriptorSet set);
inline constexpr const char* bindSetRoomyName = "vkCmdBindDescriptorSetROOMY";
