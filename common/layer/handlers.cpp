#include "layer/handlers.hpp"

namespace vkstages::layer {
namespace {

struct NamedHandler {
    CallId call;
    Handler handler;
};

constexpr NamedHandler namedHandlers[] = {
    {CallId::vkAllocateMemory, onCreate},
    {CallId::vkFreeMemory, onDestroy},
    {CallId::vkAllocateCommandBuffers, onAllocateCommandBuffers},
    {CallId::vkFreeCommandBuffers, onDestroy},
    {CallId::vkAllocateDescriptorSets, onAllocateDescriptorSets},
    {CallId::vkFreeDescriptorSets, onDestroy},
    {CallId::vkResetDescriptorPool, onResetDescriptorPool},
    {CallId::vkGetDeviceQueue, onGetQueue},
    {CallId::vkGetDeviceQueue2, onGetQueue},
    {CallId::vkSetDebugUtilsObjectNameEXT, onSetName},

    {CallId::vkBindBufferMemory, onBindMemory},
    {CallId::vkBindBufferMemory2, onBindMemory},
    {CallId::vkBindImageMemory, onBindMemory},
    {CallId::vkBindImageMemory2, onBindMemory},
    {CallId::vkMapMemory, onMapMemory},
    {CallId::vkUnmapMemory, onUnmapMemory},

    {CallId::vkBeginCommandBuffer, onBeginCommandBuffer},
    {CallId::vkQueueSubmit, onSubmit},
    {CallId::vkQueueSubmit2, onSubmit},
    {CallId::vkUpdateDescriptorSets, onUpdateDescriptorSets},
    {CallId::vkUpdateDescriptorSetWithTemplate, onUpdateWithTemplate},
    {CallId::vkWaitForFences, onHostCall},
    {CallId::vkResetFences, onHostCall},
    {CallId::vkQueueWaitIdle, onHostCall},
    {CallId::vkDeviceWaitIdle, onDeviceWaitIdle},
    {CallId::vkWaitSemaphores, onHostCall},
    {CallId::vkSignalSemaphore, onHostCall},
    {CallId::vkSetEvent, onHostCall},
    {CallId::vkResetEvent, onHostCall},
    {CallId::vkFlushMappedMemoryRanges, onHostCall},
    {CallId::vkInvalidateMappedMemoryRanges, onHostCall},
    {CallId::vkQueueBindSparse, onHostCall},
#ifdef VK_EXT_host_image_copy
    {CallId::vkTransitionImageLayoutEXT, onHostCall},
    {CallId::vkCopyMemoryToImageEXT, onHostCall},
    {CallId::vkCopyImageToMemoryEXT, onHostCall},
    {CallId::vkCopyImageToImageEXT, onHostCall},
#endif
    {CallId::vkGetFenceStatus, onPoll},
    {CallId::vkGetSemaphoreCounterValue, onPoll},

    {CallId::vkCreateSwapchainKHR, onCreateSwapchain},
    {CallId::vkDestroySwapchainKHR, onDestroySwapchain},
    {CallId::vkGetSwapchainImagesKHR, onGetSwapchainImages},
    {CallId::vkAcquireNextImageKHR, onAcquire},
    {CallId::vkAcquireNextImage2KHR, onAcquire},
    {CallId::vkQueuePresentKHR, onPresent},
};

bool endsWithHandle(const capture::schema::Type& arguments) {
    return !arguments.members.empty() && arguments.members.back().type->kind == capture::schema::Kind::Handle;
}

} // namespace

Handler handlerOf(const capture::schema::Call& call) {
    const std::string_view name = call.arguments->name;
    for (const NamedHandler& named : namedHandlers)
        if (named.call == call.id) return named.handler;
    if (name.starts_with("vkCmd")) return onRecord;
    if (name.starts_with("vkCreate") && endsWithHandle(*call.arguments)) return onCreate;
    if (name.starts_with("vkDestroy") && endsWithHandle(*call.arguments)) return onDestroy;
    // Nothing to record, but it may have to be stopped.
    return [](Call& other) { return other.down(); };
}

} // namespace vkstages::layer
