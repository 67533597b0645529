// Blits the offscreen image to the backbuffer. A blit reads colours, so it can scale, filter and convert.

#include "handover.hpp"
#include "offscreen.hpp"
#include "stage/backbuffer.hpp"
#include "stage/formats.hpp"
#include "stage/image.hpp"
#include "variants.hpp"

namespace vkstages {
namespace {

constexpr LaterUse transferSource{
    .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    .layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    .stage = VK_PIPELINE_STAGE_TRANSFER_BIT,
};

class Blit final : public Stage {
public:
    explicit Blit(Context& context);

    void resize(const Backbuffers& backbuffers) override;
    void record(const Frame& frame) override;

    VkPipelineStageFlags acquireWaitStage() const override { return VK_PIPELINE_STAGE_TRANSFER_BIT; }

private:
    Offscreen offscreen_;
    Handover handover_;
    float scale_;
    VkFilter filter_;
};

Blit::Blit(Context& context)
    : offscreen_(context, transferSource), handover_(context), scale_(context.options().number("scale")) {
    const bool linear = context.options().choice("filter") == "linear";
    filter_ = chooseFilter(formatFeatures(context.gpu(), context.backbufferFormat()),
                           linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
}

void Blit::resize(const Backbuffers& backbuffers) {
    offscreen_.resize(backbuffers.extent, scale_);
}

void Blit::record(const Frame& frame) {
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
    // [region blit]
    const VkImageBlit region{
        .srcSubresource = colorLevel(0),
        .srcOffsets = {{0, 0, 0}, farCorner(offscreen_.extent())},
        .dstSubresource = colorLevel(0),
        .dstOffsets = {{0, 0, 0}, farCorner(frame.extent)},
    };
    vkCmdBlitImage(frame.commands, offscreen_.image(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, frame.backbuffer,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region, filter_);
    // [/region]
    backbufferToPresent(frame);
}

} // namespace

std::unique_ptr<Stage> createBlit(Context& context) {
    return std::make_unique<Blit>(context);
}

} // namespace vkstages
