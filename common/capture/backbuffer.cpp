#include "capture/backbuffer.hpp"

#include "capture/images.hpp"

namespace vkstages::capture {

ObjectId backbufferOf(const Capture& capture) {
    if (capture.frame.commands.empty()) return ObjectId::None;
    const auto present = Typed<args::vkQueuePresentKHR>(capture.frame.commands.back().args).pPresentInfo();
    return swapchainImage(capture.objects, present.pSwapchains()[0], present.pImageIndices()[0]);
}

} // namespace vkstages::capture
