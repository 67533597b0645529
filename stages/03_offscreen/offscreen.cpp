// The swapchain made the backbuffers for us. This image we make ourselves: image, memory, view.

#include "offscreen.hpp"

#include "stage/image.hpp"
#include "stage/memory.hpp"
#include "stage/pipeline.hpp"
#include "stage/render_pass.hpp"

#include <algorithm>

namespace vkstages {
namespace {

constexpr std::uint32_t bladeCount = 12; // as in pinwheel.vert

std::uint32_t scaled(std::uint32_t side, float scale) {
    return std::max(static_cast<std::uint32_t>(static_cast<float>(side) * scale), 1U);
}

} // namespace

Offscreen::Offscreen(Context& context, const LaterUse& use) : context_(context), use_(use) {
    createPass();
    layout_ = createPipelineLayout(context.gpu(), {}, {}, "pinwheel pipeline layout");
    const PipelineRequest request{
        .vertexShader = "pinwheel.vert",
        .fragmentShader = "pinwheel.frag",
        .layout = layout_,
        .pass = pass_,
    };
    pipeline_ = createPipeline(context, request, "pinwheel pipeline");
}

void Offscreen::createPass() {
    // [region attachment]
    VkAttachmentDescription attachment{
        .format = context_.backbufferFormat(),
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE, // it is read after the pass
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .finalLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    };
    // [/region]
    const VkAttachmentReference colour{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass{
        .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
        .colorAttachmentCount = 1,
        .pColorAttachments = &colour,
    };

    // All frames in flight share the image, so the frame before may still be using it. After a read,
    // waiting is enough. After a write, that write must also be made available.
    // [region previous-frame]
    const VkSubpassDependency afterPreviousFrame{
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .dstSubpass = 0,
        .srcStageMask = use_.stage,
        .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .srcAccessMask = use_.writes, // 0 after a read
        .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
    };
    // [/region]
    std::vector dependencies{afterPreviousFrame};

    // With an event, the pass itself changes the layout. This dependency ends that transition at the stage
    // where the event is set, so that whoever waits for the event waits for the transition too.
    if (context_.options().choice("sync") == "event" && use_.layout != attachment.finalLayout) {
        attachment.finalLayout = use_.layout;
        dependencies.push_back({
            .srcSubpass = 0,
            .dstSubpass = VK_SUBPASS_EXTERNAL,
            .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
            .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
            .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        });
    }

    const VkRenderPassCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = static_cast<std::uint32_t>(dependencies.size()),
        .pDependencies = dependencies.data(),
    };
    const Gpu& gpu = context_.gpu();
    VK_CHECK(vkCreateRenderPass(gpu.device, &info, nullptr, pass_.named(gpu, "offscreen pass")));
}

void Offscreen::resize(VkExtent2D pictureExtent, float scale) {
    const Gpu& gpu = context_.gpu();
    extent_ = {scaled(pictureExtent.width, scale), scaled(pictureExtent.height, scale)};

    // [region image]
    const VkImageCreateInfo imageInfo{
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = context_.backbufferFormat(),
        .extent = {extent_.width, extent_.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | use_.usage,
        .initialLayout = VK_IMAGE_LAYOUT_UNDEFINED,
    };
    // [/region]
    VK_CHECK(vkCreateImage(gpu.device, &imageInfo, nullptr, image_.named(gpu, "offscreen")));

    VkMemoryRequirements requirements{};
    vkGetImageMemoryRequirements(gpu.device, image_, &requirements);
    memory_ = allocateMemory(gpu, requirements, {.required = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT},
                             "offscreen memory");
    VK_CHECK(vkBindImageMemory(gpu.device, image_, memory_, 0));

    const VkImageViewCreateInfo viewInfo{
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image_,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = imageInfo.format,
        .subresourceRange = wholeColorImage,
    };
    VK_CHECK(vkCreateImageView(gpu.device, &viewInfo, nullptr, view_.named(gpu, "offscreen view")));

    framebuffer_ = createFramebuffer(gpu, pass_, {view_}, extent_, "offscreen framebuffer");
}

void Offscreen::draw(VkCommandBuffer commands) const {
    beginRenderPass(commands, pass_, framebuffer_, extent_, {backgroundClearValue(context_)});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);

    // A square viewport in the middle keeps the pinwheel round.
    const auto width = static_cast<float>(extent_.width);
    const auto height = static_cast<float>(extent_.height);
    const float side = std::min(width, height);
    const VkViewport viewport{
        .x = (width - side) / 2,
        .y = (height - side) / 2,
        .width = side,
        .height = side,
        .maxDepth = 1,
    };
    const VkRect2D scissor{.extent = extent_};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &scissor);

    vkCmdDraw(commands, 3 * bladeCount, 1, 0, 0);
    vkCmdEndRenderPass(commands);
}

} // namespace vkstages
