#pragma once

#include <cstdint>
#include <string>
#include <vector>
#include <vulkan/vulkan_core.h>

#ifdef _WIN32
#define TEST_DRIVER_API __declspec(dllexport)
#else
#define TEST_DRIVER_API __attribute__((visibility("default")))
#endif

// A layer next to the driver that disguises it and makes it fail.
namespace vkstages::test::driver {

inline constexpr const char* layerName = "VK_LAYER_VKSTAGES_test_driver";

// Both are read as an instance is made. The first holds names of traits (chain.hpp), separated by spaces.
inline constexpr const char* traitsVariable = "VKSTAGES_TEST_TRAITS";
inline constexpr const char* faultVariable = "VKSTAGES_TEST_FAULT"; // "vkQueueSubmit 3 VK_ERROR_DEVICE_LOST"

// These stand for many calls, which are counted together.
inline constexpr const char* anyCreation = "creation";   // vkCreate*, vkAllocate*, vkBind*Memory, vkMapMemory
inline constexpr const char* anyWork = "work";           // submits, waits, acquires and presents
inline constexpr const char* anySurfaceCall = "surface"; // its queries, swapchains, acquires and presents

// A lost device stays lost, and so does a surface. A stale swapchain stays so until another is made.
struct Fault {
    std::string calls;     // one call's name, or one of the above
    std::uint64_t nth = 1; // from 1
    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    std::uint64_t times = 1; // in a row
};

TEST_DRIVER_API void arm(const Fault& fault); // calls are counted from now
TEST_DRIVER_API std::string disarm();         // the call that failed first; empty where none did

// What was alive as its device or instance was destroyed, since the last time of asking: "2 VkImage".
// Each is also printed to standard error.
TEST_DRIVER_API std::vector<std::string> takeLeaks();
TEST_DRIVER_API std::size_t instancesAlive();

} // namespace vkstages::test::driver
