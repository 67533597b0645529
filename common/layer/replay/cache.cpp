#include "layer/replay/cache.hpp"

#include "layer/own_memory.hpp"

namespace vkstages::layer {

ReplayCache::ReplayCache(Device& device, VkQueue queue, std::uint32_t queueFamily)
    : device_(device), queue_(queue), queueFamily_(queueFamily), twins_(device), ownReadback_(device),
      own_(device), commands_(device, queueFamily) {
    const Dispatch& vk = device.next;
    finished_ =
        own_.make(vk.vkCreateFence, vk.vkDestroyFence, {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO});
}

VkCommandBuffer ReplayCache::begin() {
    require(commands_.begin());
    return commands_.handle();
}

void ReplayCache::submitAndWait() {
    const Dispatch& vk = device_.next;
    require(vk.vkEndCommandBuffer(commands_.handle()));
    const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                              .commandBufferCount = 1,
                              .pCommandBuffers = &commands_.handle()};
    VkResult result = vk.vkQueueSubmit(queue_, 1, &submit, finished_);
    if (result == VK_SUCCESS) result = vk.vkWaitForFences(device_.handle, 1, &finished_, VK_TRUE, UINT64_MAX);
    if (result == VK_ERROR_DEVICE_LOST) device_.lost = true;
    require(result);
    require(vk.vkResetFences(device_.handle, 1, &finished_));
}

const ReplayCache::Readback& ReplayCache::readback(VkDeviceSize size) {
    if (size <= readback_.bytes.size()) return readback_;
    readback_ = {};
    ownReadback_.clear();

    const Dispatch& vk = device_.next;
    VkBuffer buffer =
        ownReadback_.make(vk.vkCreateBuffer, vk.vkDestroyBuffer,
                          {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                           .size = size,
                           .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT});
    VkMemoryRequirements requirements{};
    vk.vkGetBufferMemoryRequirements(device_.handle, buffer, &requirements);
    constexpr VkMemoryPropertyFlags needed =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    VkDeviceMemory memory = VK_NULL_HANDLE;
    require(allocateFor(device_, requirements, needed | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, needed, memory));
    ownReadback_.adopt(memory, vk.vkFreeMemory);
    require(vk.vkBindBufferMemory(device_.handle, buffer, memory, 0));
    void* mapped = nullptr;
    require(vk.vkMapMemory(device_.handle, memory, 0, VK_WHOLE_SIZE, 0, &mapped));
    return readback_ = {buffer, {static_cast<const std::byte*>(mapped), size}};
}

SampleReader& ReplayCache::sampleReader() {
    return sampleReader_ ? *sampleReader_ : sampleReader_.emplace(device_);
}

} // namespace vkstages::layer
