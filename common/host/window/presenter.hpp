#pragma once

#include "host/gpu/frame_loop.hpp"
#include "host/gpu/transfers.hpp"
#include "host/ui_renderer/renderer.hpp"

namespace vkstages::host {

// Gets frames onto the screen. The stage draws into the corner of a real swapchain image; in a command
// buffer of the host's own, that corner is copied to a texture and the UI is drawn over the whole image.
// Frames without the stage go through a second, hidden frame loop, so the stage's has no gaps.
class Presenter {
public:
    struct StageWork {
        VkPipelineStageFlags acquireWaitStage;
        VkExtent2D extent;
        std::function<void(const Frame&)> record; // must not throw
    };

    Presenter(const Device& device, VkSurfaceKHR surface);
    ~Presenter();

    // Makes the swapchain again where it no longer fits. False while the window has no area.
    bool fit(VkExtent2D framebuffer, VkPresentModeKHR mode);
    std::uint64_t generation() const { return generation_; } // counts the swapchains made

    const Swapchain& screen() const { return *screen_; }
    const Swapchain& stageTarget() const { return standIn_ ? *standIn_ : *screen_; }
    const SurfaceFacts& surface() const { return facts_; }
    UiTextures& textures() { return renderer_->textures(); }

    // Either may be null, but not both; `ui` is needed where the stage has a stand-in. Returns the stage's
    // frame, where one was submitted.
    std::optional<Frame> draw(const StageWork* stage, const ImDrawData* ui, ImU32 background);
    bool missedFrame() const { return missedFrame_; } // the last one found its swapchain out of date

    // The next frame is read back. Throws InputError where the surface or the memory does not allow it.
    void askForScreenshot();
    std::optional<Pixels> takeScreenshot();

private:
    FrameLoop::Outcome run(FrameLoop& loop, VkPipelineStageFlags waitStage,
                           const FrameLoop::Recorder& record);
    VkCommandBuffer recordOverlay(const Frame& frame, VkExtent2D picture, const ImDrawData* ui,
                                  ImU32 background);
    void recordScreenshot(VkCommandBuffer commands, VkImage image);

    const Device& device_;
    VkSurfaceKHR surface_;
    SurfaceFacts facts_;
    VkExtent2D framebuffer_{};
    VkPresentModeKHR mode_ = VK_PRESENT_MODE_FIFO_KHR;
    bool stale_ = true;
    bool missedFrame_ = false;
    std::uint64_t generation_ = 0;

    std::unique_ptr<Swapchain> screen_;
    std::optional<Swapchain> standIn_; // where the screen's images do not suit stages
    std::optional<FrameLoop> stageLoop_;
    std::optional<FrameLoop> uiLoop_;
    const FrameLoop* lastLoop_ = nullptr;
    std::optional<UiRenderer> renderer_;
    Owned<VkCommandPool> pool_;
    std::array<VkCommandBuffer, framesInFlight> overlays_{};
    bool screenshotWanted_ = false;
    std::optional<Readback> screenshot_;
};

} // namespace vkstages::host
