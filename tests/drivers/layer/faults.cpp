// Calls that fail on demand, and the count of what is alive.
#include "chain.hpp"

#include <algorithm>
#include <cstdio>
#include <sstream>
#include <tuple>
#include <utility>
#include <vulkan/vk_enum_string_helper.h>

namespace vkstages::test::driver {
namespace {

Fault armed;
std::uint64_t callsCounted = 0;
std::string firstFailed;
std::vector<std::string> leaks;

enum Group : std::uint8_t { Creation = 1, Work = 2, OfSurface = 4 };

VkResult armedResult(std::string_view call, unsigned groups) {
    const auto isIn = [&](Group group, const char* name) {
        return (groups & group) != 0 && armed.calls == name;
    };
    const bool counted = armed.calls == call || isIn(Creation, anyCreation) || isIn(Work, anyWork) ||
                         isIn(OfSurface, anySurfaceCall);
    if (counted) ++callsCounted;
    if (!counted || callsCounted < armed.nth || callsCounted - armed.nth >= armed.times) return VK_SUCCESS;
    if (firstFailed.empty()) firstFailed = call;
    return armed.result;
}

// What the call returns in the driver's place, where that is not VK_SUCCESS.
VkResult faultOf(Chain& chain, std::string_view call, unsigned groups) {
    const std::lock_guard lock(stateMutex());
    Chain& instance = chain.device != VK_NULL_HANDLE ? chainAt(chain.physicalDevice) : chain;
    const VkResult result = armedResult(call, groups);
    if (result == VK_ERROR_SURFACE_LOST_KHR) instance.lost = true;
    if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR) chain.swapchainState = result;
    // The work of a lost device is over, so whatever it used may be destroyed.
    if (result == VK_ERROR_DEVICE_LOST && chain.device != VK_NULL_HANDLE && !std::exchange(chain.lost, true))
        static_cast<void>(DRIVER(vkDeviceWaitIdle, chain.device)(chain.device));

    if (result != VK_SUCCESS) return result;
    if ((groups & Work) != 0 && chain.lost) return VK_ERROR_DEVICE_LOST;
    if ((groups & OfSurface) != 0 && instance.lost) return VK_ERROR_SURFACE_LOST_KHR;
    return groups == (Work | OfSurface) ? chain.swapchainState : VK_SUCCESS;
}

void countAlive(Chain& chain, std::string_view type, std::int64_t change) {
    const std::lock_guard lock(stateMutex());
    chain.alive[type] += change;
    if (change > 0 && type == "VkSurfaceKHR") chain.lost = false;
    if (change > 0 && type == "VkSwapchainKHR") chain.swapchainState = VK_SUCCESS;
}

template <std::size_t Size>
struct Name {
    constexpr Name(const char (&from)[Size]) { std::copy_n(from, Size, text); }
    constexpr std::string_view view() const { return {text, Size - 1}; }
    char text[Size]{};
};

// `Made` is the type of what the call makes, where that has to be destroyed.
template <Name Call, unsigned Groups, Name Made, class First, class... Rest>
VkResult failing(First first, Rest... rest) {
    Chain& chain = chainAt(first);
    const VkResult fault = faultOf(chain, Call.view(), Groups);
    // A present that the surface refuses still waits for its semaphores. And the capabilities are filled in
    // all the same: validation asks for them itself, ignores a failure, and would judge a swapchain by zeros.
    const bool goesOn = (Call.view() == "vkQueuePresentKHR" || Call.view().ends_with("CapabilitiesKHR")) &&
                        (fault == VK_ERROR_OUT_OF_DATE_KHR || fault == VK_ERROR_SURFACE_LOST_KHR);
    if (fault < VK_SUCCESS && !goesOn) return fault;

    const VkResult result =
        reinterpret_cast<VkResult (*)(First, Rest...)>(disguisedFunction(chain, Call.view()))(first, rest...);
    if (result != VK_SUCCESS) return result;
    if constexpr (Made.view() == "VkPipeline")
        countAlive(chain, Made.view(), std::get<1>(std::tuple(rest...)));
    else if constexpr (!Made.view().empty())
        countAlive(chain, Made.view(), 1);
    return fault;
}

template <Name Call, Name Type, class Parent, class Handle>
void destroying(Parent parent, Handle handle, const VkAllocationCallbacks* allocator) {
    Chain& chain = chainAt(parent);
    if (handle != VK_NULL_HANDLE) countAlive(chain, Type.view(), -1);
    reinterpret_cast<void (*)(Parent, Handle, const VkAllocationCallbacks*)>(
        disguisedFunction(chain, Call.view()))(parent, handle, allocator);
}

} // namespace

#define FAILING(call, groups, made) HOOK(call, (failing<#call, groups, made>))
#define DESTROYING(call, type) HOOK(call, (destroying<#call, type>))
#define OBJECT(Kind) FAILING(vkCreate##Kind, Creation, "Vk" #Kind), DESTROYING(vkDestroy##Kind, "Vk" #Kind)
// They differ only in what their create info points to, so no window system's header is needed.
#define SURFACE(call) hook<PFN_vkCreateHeadlessSurfaceEXT>(#call, failing<#call, Creation, "VkSurfaceKHR">)

const Functions& faultHooks() {
    static const Functions hooks{
        OBJECT(Buffer),
        OBJECT(BufferView),
        OBJECT(CommandPool),
        OBJECT(DebugUtilsMessengerEXT),
        OBJECT(DescriptorPool),
        OBJECT(DescriptorSetLayout),
        OBJECT(Event),
        OBJECT(Fence),
        OBJECT(Framebuffer),
        OBJECT(Image),
        OBJECT(ImageView),
        OBJECT(PipelineCache),
        OBJECT(PipelineLayout),
        OBJECT(QueryPool),
        OBJECT(RenderPass),
        OBJECT(Sampler),
        OBJECT(Semaphore),
        OBJECT(ShaderModule),
        FAILING(vkCreateGraphicsPipelines, Creation, "VkPipeline"),
        FAILING(vkCreateComputePipelines, Creation, "VkPipeline"),
        DESTROYING(vkDestroyPipeline, "VkPipeline"),
        FAILING(vkAllocateMemory, Creation, "VkDeviceMemory"),
        DESTROYING(vkFreeMemory, "VkDeviceMemory"),
        FAILING(vkCreateSwapchainKHR, Creation | OfSurface, "VkSwapchainKHR"),
        DESTROYING(vkDestroySwapchainKHR, "VkSwapchainKHR"),
        SURFACE(vkCreateXcbSurfaceKHR),
        SURFACE(vkCreateXlibSurfaceKHR),
        SURFACE(vkCreateWaylandSurfaceKHR),
        DESTROYING(vkDestroySurfaceKHR, "VkSurfaceKHR"),
        FAILING(vkAllocateCommandBuffers, Creation, ""),
        FAILING(vkAllocateDescriptorSets, Creation, ""),
        FAILING(vkBindBufferMemory, Creation, ""),
        FAILING(vkBindImageMemory, Creation, ""),
        FAILING(vkMapMemory, Creation, ""),
        FAILING(vkQueueSubmit, Work, ""),
        FAILING(vkQueueWaitIdle, Work, ""),
        FAILING(vkDeviceWaitIdle, Work, ""),
        FAILING(vkWaitForFences, Work, ""),
        FAILING(vkGetQueryPoolResults, Work, ""),
        FAILING(vkAcquireNextImageKHR, Work | OfSurface, ""),
        FAILING(vkQueuePresentKHR, Work | OfSurface, ""),
        FAILING(vkGetPhysicalDeviceSurfaceSupportKHR, OfSurface, ""),
        FAILING(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, OfSurface, ""),
        FAILING(vkGetPhysicalDeviceSurfaceFormatsKHR, OfSurface, ""),
        FAILING(vkGetPhysicalDeviceSurfacePresentModesKHR, OfSurface, ""),
    };
    return hooks;
}

VkResult faultOfCreation(std::string_view call) {
    const std::lock_guard lock(stateMutex());
    return armedResult(call, Creation);
}

void reportLeaks(const Chain& chain) {
    for (const auto& [type, count] : chain.alive) {
        if (count == 0) continue;
        leaks.push_back(std::to_string(count) + " " + std::string(type));
        std::fputs(("test driver: leaked " + leaks.back() + "\n").c_str(), stderr);
    }
}

void arm(const Fault& fault) {
    const std::lock_guard lock(stateMutex());
    armed = fault;
    callsCounted = 0;
    firstFailed.clear();
}

void armFromText(const char* text) {
    Fault fault;
    std::string name;
    std::istringstream(text) >> fault.calls >> fault.nth >> name;
    for (const VkResult result : {VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_DEVICE_LOST,
                                  VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_OUT_OF_DATE_KHR, VK_SUBOPTIMAL_KHR})
        if (name == string_VkResult(result)) fault.result = result;
    arm(fault);
}

std::string disarm() {
    const std::lock_guard lock(stateMutex());
    armed = {};
    return std::exchange(firstFailed, {});
}

std::vector<std::string> takeLeaks() {
    const std::lock_guard lock(stateMutex());
    return std::exchange(leaks, {});
}

} // namespace vkstages::test::driver
