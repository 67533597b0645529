// Swapchains, real and simulated: their images, acquire and present.
#include "capture/images.hpp"
#include "layer/handlers.hpp"
#include "layer/stand_in.hpp"

#include <algorithm>

namespace vkstages::layer {
namespace {

StandInSwapchain* standInOf(Device& device, VkSwapchainKHR swapchain) {
    const std::lock_guard lock(device.mutex);
    const auto found = device.standIns.find(swapchain);
    return found == device.standIns.end() ? nullptr : found->second.get();
}

} // namespace

VkResult onCreateSwapchain(Call& call) {
    Device& device = call.device;
    const auto& arguments = call.as<args::vkCreateSwapchainKHR>();
    if (arguments.pCreateInfo->surface != VK_NULL_HANDLE || device.standInQueue == VK_NULL_HANDLE)
        return onCreate(call);

    auto standIn = std::make_unique<StandInSwapchain>();
    if (const VkResult result = createStandIn(device, *arguments.pCreateInfo, *standIn); result != VK_SUCCESS)
        return result;
    const std::lock_guard lock(device.mutex);
    *arguments.pSwapchain = reinterpret_cast<VkSwapchainKHR>(standIn.get());
    device.standIns[*arguments.pSwapchain] = std::move(standIn);
    device.objects
        .add(VK_OBJECT_TYPE_SWAPCHAIN_KHR, capture::rawOf(*arguments.pSwapchain),
             call.encoded()["pCreateInfo"], device.activity.scope)
        .simulated = true;
    return VK_SUCCESS;
}

VkResult onDestroySwapchain(Call& call) {
    Device& device = call.device;
    VkSwapchainKHR swapchain = call.as<args::vkDestroySwapchainKHR>().swapchain;
    const StandInSwapchain* standIn = standInOf(device, swapchain);
    if (standIn == nullptr) return onDestroy(call);

    destroyStandIn(device, *standIn);
    const std::lock_guard lock(device.mutex);
    endObjects(device, device.objects.destroy(call.encoded()["swapchain"].id()));
    device.standIns.erase(swapchain);
    return VK_SUCCESS;
}

VkResult onGetSwapchainImages(Call& call) {
    Device& device = call.device;
    const auto& arguments = call.as<args::vkGetSwapchainImagesKHR>();
    std::uint32_t& count = *arguments.pSwapchainImageCount;
    VkResult result = VK_SUCCESS;
    if (const StandInSwapchain* standIn = standInOf(device, arguments.swapchain)) {
        const auto all = static_cast<std::uint32_t>(standIn->images.size());
        if (arguments.pSwapchainImages == nullptr || count > all) count = all;
        if (arguments.pSwapchainImages != nullptr)
            std::copy_n(standIn->images.begin(), count, arguments.pSwapchainImages);
        result = count < all ? VK_INCOMPLETE : VK_SUCCESS;
    } else {
        result = call.down();
    }
    if (result < VK_SUCCESS || arguments.pSwapchainImages == nullptr) return result;

    const std::lock_guard lock(device.mutex);
    const Object* swapchain = device.objects.find(call.encoded()["swapchain"].id());
    if (swapchain == nullptr) return result;
    capture::Decoded swapchainInfo(*swapchain->info.type(), swapchain->info,
                                   [](ObjectId) { return RawHandle::Null; });
    const Value info =
        capture::encode("VkImageCreateInfo", imageInfoOf(swapchainInfo.as<VkSwapchainCreateInfoKHR>()));
    for (VkImage image : std::span(arguments.pSwapchainImages, count))
        if (device.objects.idOf(VK_OBJECT_TYPE_IMAGE, capture::rawOf(image)) == ObjectId::None)
            device.objects
                .add(VK_OBJECT_TYPE_IMAGE, capture::rawOf(image), info, device.objects.scopeOf(swapchain->id),
                     swapchain->id)
                .simulated = swapchain->simulated;
    return result;
}

VkResult onAcquire(Call& call) {
    if (call.id() != CallId::vkAcquireNextImageKHR) return onHostCall(call);
    const auto& arguments = call.as<args::vkAcquireNextImageKHR>();
    StandInSwapchain* standIn = standInOf(call.device, arguments.swapchain);
    if (standIn == nullptr) return onHostCall(call);

    const VkResult result =
        acquireStandIn(call.device, *standIn, arguments.semaphore, arguments.fence, *arguments.pImageIndex);
    const std::lock_guard lock(call.device.mutex);
    listCall(call, result, true);
    return result;
}

VkResult onPresent(Call& call) {
    Device& device = call.device;
    const auto& arguments = call.as<args::vkQueuePresentKHR>();
    const VkPresentInfoKHR& info = *arguments.pPresentInfo;
    const bool simulated = info.swapchainCount == 1 && standInOf(device, info.pSwapchains[0]) != nullptr;
    const VkResult result = simulated ? presentStandIn(device, arguments.queue, info) : call.down();

    const std::lock_guard lock(device.mutex);
    listCall(call, result, simulated);
    if (device.activity.scope != Scope::Host && device.activity.phase == Phase::Frame)
        device.timeline.endFrame();
    for (std::uint32_t index = 0; index < info.swapchainCount; ++index) {
        const ObjectId swapchain =
            device.objects.idOf(VK_OBJECT_TYPE_SWAPCHAIN_KHR, capture::rawOf(info.pSwapchains[index]));
        device.timeline.presented(
            capture::swapchainImage(device.objects.all(), swapchain, info.pImageIndices[index]));
    }
    return result;
}

} // namespace vkstages::layer
