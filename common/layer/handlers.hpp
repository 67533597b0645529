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
// For vkMapMemory2, vkUnmapMemory2 and vkGetBufferDeviceAddress; else null.
PFN_vkVoidFunction memoryHookFor(std::string_view name);

// submission.cpp
VkResult onBeginCommandBuffer(Call& call);
VkResult onRecord(Call& call);
VkResult onSubmit(Call& call);
VkResult onHostCall(Call& call); // a wait, a signal or a flush: listed in the frame, as it is
VkResult onDeviceWaitIdle(Call& call);
VkResult onPoll(Call& call);                                        // the same, where it succeeded
void listCall(Call& call, VkResult result, bool simulated = false); // needs the mutex

// descriptor_sets.cpp
VkResult onUpdateDescriptorSets(Call& call);
VkResult onUpdateWithTemplate(Call& call);
// Makes a push with a template the push of writes that it stands for. Needs the mutex.
void expandTemplate(const Call& call, Command& command);

// unknown_calls.cpp: notes that the call was made, and passes it on as it is.
PFN_vkVoidFunction unknownHookFor(std::string_view name, PFN_vkVoidFunction next);

// swapchains.cpp
VkResult onCreateSwapchain(Call& call);
VkResult onDestroySwapchain(Call& call);
VkResult onGetSwapchainImages(Call& call);
VkResult onAcquire(Call& call);
VkResult onPresent(Call& call);

} // namespace vkstages::layer
