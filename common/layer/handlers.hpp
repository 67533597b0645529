#pragma once

#include "layer/call.hpp"

// What the layer does with each kind of call. handlers.cpp says which call gets which.
namespace vkstages::layer {

// lifetimes.cpp
VkResult onCreate(Call& call);
VkResult onDestroy(Call& call);
VkResult onAllocateCommandBuffers(Call& call);
VkResult onAllocateDescriptorSets(Call& call);
VkResult onResetDescriptorPool(Call& call);
VkResult onGetQueue(Call& call);
VkResult onSetName(Call& call);
void endObjects(Device& device, std::span<const ObjectId> ended); // needs the mutex

// memory.cpp
VkResult onBindMemory(Call& call);
VkResult onMapMemory(Call& call);
VkResult onUnmapMemory(Call& call);
PFN_vkVoidFunction mappingHookFor(std::string_view name); // for vkMapMemory2 and vkUnmapMemory2; else null

// submission.cpp
VkResult onBeginCommandBuffer(Call& call);
VkResult onRecord(Call& call);
VkResult onSubmit(Call& call);
VkResult onUpdateDescriptorSets(Call& call);
VkResult onHostCall(Call& call); // a wait, a signal or a flush: listed in the frame, as it is
VkResult onDeviceWaitIdle(Call& call);
VkResult onPoll(Call& call);                                        // the same, where it succeeded
void listCall(Call& call, VkResult result, bool simulated = false); // needs the mutex

// descriptor_templates.cpp
VkResult onUpdateWithTemplate(Call& call);

// swapchains.cpp
VkResult onCreateSwapchain(Call& call);
VkResult onDestroySwapchain(Call& call);
VkResult onGetSwapchainImages(Call& call);
VkResult onAcquire(Call& call);
VkResult onPresent(Call& call);

} // namespace vkstages::layer
