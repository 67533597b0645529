#include "host/window/presenter.hpp"

#include "base/error.hpp"
#include "host/gpu/command_buffers.hpp"
#include "host/gpu/take_over.hpp"

#include <utility>

namespace vkstages::host {

Presenter::Presenter(const Device& device, VkSurfaceKHR surface)
    : device_(device), surface_(surface), facts_(surfaceFacts(device.gpu(), surface)),
      pool_(createCommandPool(device.gpu(), "ui command pool")) {
    for (VkCommandBuffer& commands : overlays_)
        commands = allocateCommandBuffer(device.gpu(), pool_, "ui commands");
    renderer_.emplace(device.gpu(), chooseSwapchain(facts_, {}, mode_).format.format);
}

Presenter::~Presenter() {
    device_.waitIdleQuietly();
}

bool Presenter::fit(VkExtent2D framebuffer, VkPresentModeKHR mode) {
    // The size is compared too, because on Wayland a resize brings no OUT_OF_DATE.
    if (!stale_ && framebuffer.width == framebuffer_.width && framebuffer.height == framebuffer_.height &&
        mode == mode_)
        return true;
    if (framebuffer.width == 0 || framebuffer.height == 0) return false;
    // Before asking the surface: while a corner is dragged, its answer is soon out of date.
    device_.waitIdle();
    SurfaceFacts facts = surfaceFacts(device_.gpu(), surface_);
    facts.formats = facts_.formats; // the UI's pipelines and the stage's are made for one format
    const SwapchainChoice choice = chooseSwapchain(facts, framebuffer, mode);
    if (choice.extent.width == 0 || choice.extent.height == 0) return false;

    stageLoop_.reset();
    uiLoop_.reset();
    standIn_.reset();
    {
        const layer::Doing doing(device_.session(), choice.suitsStages ? frameLoopActivity : hostActivity);
        screen_ = std::make_unique<Swapchain>(device_, surface_, choice, screen_.get());
    }
    {
        const layer::Doing shown(device_.session(), frameLoopActivity);
        if (!choice.suitsStages)
            standIn_.emplace(device_, VK_NULL_HANDLE,
                             chooseStandIn(device_.gpu(), choice.extent, isSrgb(choice.format.format)));
        stageLoop_.emplace(device_, stageTarget());
    }
    uiLoop_.emplace(device_, *screen_);
    renderer_->setTarget(*screen_);
    if (screenshotWanted_) screenshot_.emplace(device_.gpu(), screen_->format(), screen_->extent());

    facts_ = std::move(facts);
    framebuffer_ = framebuffer;
    mode_ = mode;
    stale_ = false;
    ++generation_;
    return true;
}

FrameLoop::Outcome Presenter::run(FrameLoop& loop, VkPipelineStageFlags waitStage,
                                  const FrameLoop::Recorder& record) {
    // The UI's buffers go by slot, and one loop's fences say nothing of the other's frames.
    if (std::exchange(lastLoop_, &loop) != &loop) VK_CHECK(vkQueueWaitIdle(device_.gpu().queue));
    const layer::Doing doing(device_.session(), &loop == &*stageLoop_ ? frameLoopActivity : hostActivity);
    const FrameLoop::Outcome outcome = loop.draw(waitStage, record);
    stale_ = stale_ || outcome.swapchainStale;
    missedFrame_ = !outcome.shown;
    return outcome;
}

std::optional<Frame> Presenter::draw(const StageWork* stage, const ImDrawData* ui, ImU32 background) {
    std::optional<Frame> drawn;
    if (stage != nullptr)
        run(*stageLoop_, stage->acquireWaitStage, [&](const Frame& frame) {
            drawn = frame;
            stage->record(frame);
            const layer::Doing hidden(device_.session(), hostActivity);
            return recordOverlay(frame, stage->extent, ui, background);
        });
    if (stage == nullptr || standIn_)
        run(*uiLoop_, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, [&](const Frame& frame) {
            renderer_->record(frame.commands, frame, *ui, background);
            recordScreenshot(frame.commands, frame.backbuffer);
            return VkCommandBuffer{};
        });
    return drawn;
}

VkCommandBuffer Presenter::recordOverlay(const Frame& frame, VkExtent2D picture, const ImDrawData* ui,
                                         ImU32 background) {
    // Not taken on trust: a broken stage must not break the window.
    const layer::Session session = device_.session();
    if (ui == nullptr && !screenshotWanted_ && session.writesTo(frame.commands, frame.backbuffer) &&
        session.layoutAfter(frame.commands, frame.backbuffer) == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
        return VK_NULL_HANDLE;

    VkCommandBuffer commands = overlays_.at(frame.slot);
    beginCommands(commands);
    VkImageLayout layout = takeOverBackbuffer(device_, frame, commands);
    if (ui != nullptr) {
        transition(commands, frame.backbuffer, std::exchange(layout, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL),
                   VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
        textures().copyPicture(commands, frame.backbuffer, stageTarget().format(), picture);
    }
    if (ui != nullptr && !standIn_)
        renderer_->record(commands, frame, *ui, background);
    else
        transition(commands, frame.backbuffer, layout, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    if (!standIn_) recordScreenshot(commands, frame.backbuffer);
    VK_CHECK(vkEndCommandBuffer(commands));
    return commands;
}

void Presenter::askForScreenshot() {
    if (standIn_)
        throw InputError("this display's images cannot be read back. Use the system's own screenshot key.");
    try {
        screenshot_.emplace(device_.gpu(), screen_->format(), screen_->extent());
    } catch (const VulkanError& error) {
        throw InputError(std::string("the screenshot is not saved: ") + error.what() + ".");
    }
    screenshotWanted_ = true;
}

void Presenter::recordScreenshot(VkCommandBuffer commands, VkImage image) {
    if (!std::exchange(screenshotWanted_, false)) return;
    transition(commands, image, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    screenshot_->record(commands, image);
    transition(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
}

std::optional<Pixels> Presenter::takeScreenshot() {
    if (!screenshot_ || screenshotWanted_) return std::nullopt;
    VK_CHECK(vkQueueWaitIdle(device_.gpu().queue));
    return std::exchange(screenshot_, std::nullopt)->pixels();
}

} // namespace vkstages::host
