// A second render pass covers the backbuffer with one triangle, whose shader samples the offscreen image.

#include "handover.hpp"
#include "offscreen.hpp"
#include "stage/commands.hpp"
#include "stage/descriptors.hpp"
#include "stage/formats.hpp"
#include "stage/image.hpp"
#include "stage/pipeline.hpp"
#include "stage/render_pass.hpp"
#include "variants.hpp"

namespace vkstages {
namespace {

constexpr LaterUse sampled{
    .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
    .layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
    .stage = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
};

class SecondPass final : public Stage {
public:
    explicit SecondPass(Context& context);

    void resize(const Backbuffers& backbuffers) override;
    void record(const Frame& frame) override;

private:
    Context& context_;
    Offscreen offscreen_;
    Handover handover_;
    Owned<VkRenderPass> pass_;
    std::vector<Owned<VkFramebuffer>> framebuffers_;
    Owned<VkSampler> sampler_;
    DescriptorSets descriptors_; // how a shader reaches an image; the descriptors stage opens this up
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> pipeline_;
};

SecondPass::SecondPass(Context& context)
    : context_(context), offscreen_(context, sampled), handover_(context) {
    const Gpu& gpu = context.gpu();

    // Every pixel will be drawn, so clearing first would be wasted.
    pass_ = createBackbufferPass(context, "second pass", {.loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE});

    const bool linear = context.options().choice("filter") == "linear";
    const VkFilter filter = chooseFilter(formatFeatures(gpu, context.backbufferFormat()),
                                         linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
    sampler_ = createScreenSampler(gpu, filter, "offscreen sampler");

    // layout(set = 0, binding = 0) uniform sampler2D offscreen;
    descriptors_ = createDescriptorSets(
        gpu, {{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, VK_SHADER_STAGE_FRAGMENT_BIT}}, 1, "offscreen");
    layout_ = createPipelineLayout(gpu, {descriptors_.layout}, {}, "show pipeline layout");
    const PipelineRequest request{
        .vertexShader = "fullscreen.vert",
        .fragmentShader = "show.frag",
        .layout = layout_,
        .pass = pass_,
    };
    pipeline_ = createPipeline(context, request, "show pipeline");
}

void SecondPass::resize(const Backbuffers& backbuffers) {
    const Gpu& gpu = context_.gpu();
    offscreen_.resize(backbuffers.extent, context_.options().number("scale"));
    framebuffers_ = createFramebuffers(gpu, pass_, backbuffers);
    writeCombinedImageSampler(gpu, descriptors_.sets[0], 0, offscreen_.view(), sampler_); // the view is new
}

void SecondPass::record(const Frame& frame) {
    offscreen_.draw(frame.commands);

    // Read after write: the fragment shader must wait for the drawing, and see what it wrote.
    // [region barrier]
    const VkImageMemoryBarrier toSampled{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_SHADER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
        .newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = offscreen_.image(),
        .subresourceRange = wholeColorImage,
    };
    handover_.record(frame, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                     VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, toSampled);
    // [/region]

    beginRenderPass(frame.commands, pass_, framebuffers_[frame.imageIndex], frame.extent);
    vkCmdBindPipeline(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    setViewportAndScissor(frame.commands, frame.extent);
    vkCmdBindDescriptorSets(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1,
                            descriptors_.sets.data(), 0, nullptr);
    vkCmdDraw(frame.commands, 3, 1, 0, 0);
    vkCmdEndRenderPass(frame.commands);
}

} // namespace

std::unique_ptr<Stage> createSecondPass(Context& context) {
    return std::make_unique<SecondPass>(context);
}

} // namespace vkstages
