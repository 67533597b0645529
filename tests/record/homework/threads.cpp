// With the word "threads": four threads record and create at once, and three more never stop calling.
#include "homework.hpp"

#include <atomic>
#include <latch>
#include <thread>

namespace homework {
namespace {

std::vector<std::thread> busyThreads;
std::atomic<bool> stopping;

VkBuffer createSizedBuffer(VkDeviceSize size) {
    const VkBufferCreateInfo info{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, size,
                                  VK_BUFFER_USAGE_INDEX_BUFFER_BIT};
    VkBuffer buffer;
    check(vkCreateBuffer(device, &info, nullptr, &buffer));
    return buffer;
}

} // namespace

// Thread n makes 8 draws of instance n, and with each it keeps a buffer of 1000 + n bytes and drops another.
std::vector<VkCommandBuffer> recordInThreads(const VkCommandBufferInheritanceInfo& inherited) {
    std::vector<VkCommandBuffer> buffers(4);
    std::latch start(4);
    std::vector<std::thread> threads(4);
    for (uint32_t number = 0; number < 4; ++number)
        threads[number] = std::thread([&, number] {
            start.arrive_and_wait();
            buffers[number] = beginCommands(createPool(0), &inherited);
            for (int draw = 0; draw < 8; ++draw) {
                VkBuffer dropped = createSizedBuffer(999);
                recordDraw(buffers[number], number);
                std::this_thread::yield();
                vkDestroyBuffer(device, dropped, nullptr);
                createSizedBuffer(1000 + number);
            }
            check(vkEndCommandBuffer(buffers[number]));
        });
    for (std::thread& thread : threads)
        thread.join();
    return buffers;
}

void startBusyThreads() {
    while (busyThreads.size() < 3)
        busyThreads.emplace_back([] {
            while (!stopping)
                vkDestroyBuffer(device, createSizedBuffer(4), nullptr);
        });
}

void stopBusyThreads() {
    stopping = true;
    for (std::thread& thread : busyThreads)
        thread.join();
}

} // namespace homework
