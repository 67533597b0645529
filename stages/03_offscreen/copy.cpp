// Copies the offscreen image to the backbuffer. A copy moves bytes: it neither scales nor converts.

#include "handover.hpp"
#include "offscreen.hpp"
#include "stage/backbuffer.hpp"
#include "stage/image.hpp"
#include "variants.hpp"

namespace vkstages {
namespace {

constexpr LaterUse transferSource{
    .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    .layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    .stage = VK_PIPELINE_STAGE_TRANSFER_BIT,
};

class Copy final : public Stage {
public:
    explicit Copy(Context& context) : offscreen_(context, transferSource), handover_(context) {}

    void resize(const Backbuffers& backbuffers) override;
    void record(const Frame& frame) override;

    VkPipelineStageFlags acquireWaitStage() const override { return VK_PIPELINE_STAGE_TRANSFER_BIT; }

private:
    Offscreen offscreen_;
    Handover handover_;
};

void Copy::resize(const Backbuffers& backbuffers) {
    offscreen_.resize(backbuffers.extent);
}

void Copy::record(const Frame& frame) {
    offscreen_.draw(frame.commands);

    // Read after write: the transfer must wait for the drawing, and see what it wrote.
    const VkImageMemoryBarrier toSource{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = offscreen_.image(),
        .subresourceRange = wholeColorImage,
    };
    handover_.record(frame, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                     toSource);

    backbufferToTransferDst(frame);
    // [region copy]
    const VkImageCopy region{
        .srcSubresource = colorLevel(0),
        .dstSubresource = colorLevel(0),
        .extent = {frame.extent.width, frame.extent.height, 1},
    };
    vkCmdCopyImage(frame.commands, offscreen_.image(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, frame.backbuffer,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    // [/region]
    backbufferToPresent(frame);
}

} // namespace

std::unique_ptr<Stage> createCopy(Context& context) {
    return std::make_unique<Copy>(context);
}

} // namespace vkstages
