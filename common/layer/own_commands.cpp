#include "layer/own_commands.hpp"

namespace vkstages::layer {

VkResult OwnCommands::allocate() {
    const Dispatch& vk = device_.next;
    if (pool_ == VK_NULL_HANDLE) {
        const VkCommandPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                           .queueFamilyIndex = queueFamily_};
        VkCommandPool pool = VK_NULL_HANDLE;
        if (const VkResult result = vk.vkCreateCommandPool(device_.handle, &info, nullptr, &pool);
            result != VK_SUCCESS)
            return result;
        pool_ = pool;
    }
    const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandPool = pool_,
                                           .commandBufferCount = 1};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    VkResult result = vk.vkAllocateCommandBuffers(device_.handle, &info, &commands);
    if (result == VK_SUCCESS) result = device_.setLoaderData(device_.handle, commands);
    if (result == VK_SUCCESS) commands_ = commands;
    return result;
}

VkResult OwnCommands::begin() {
    const VkResult result =
        commands_ == VK_NULL_HANDLE ? allocate() : device_.next.vkResetCommandPool(device_.handle, pool_, 0);
    const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    return result == VK_SUCCESS ? device_.next.vkBeginCommandBuffer(commands_, &info) : result;
}

} // namespace vkstages::layer
