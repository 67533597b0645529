// A student's plugin, with a fault written straight into the code of each variant. It edits no call.

#include "stage/buffer.hpp"
#include "stage/commands.hpp"
#include "stage/describe.hpp"
#include "stage/descriptors.hpp"
#include "stage/formats.hpp"
#include "stage/image.hpp"
#include "stage/names.hpp"
#include "stage/pipeline.hpp"
#include "stage/render_pass.hpp"

#include <glm/mat4x4.hpp>

namespace vkstages {
namespace {

class Fill final : public Stage {
public:
    explicit Fill(Context& context) : fault_(context.options().choice("variant")) {}

    VkPipelineStageFlags acquireWaitStage() const override { return VK_PIPELINE_STAGE_TRANSFER_BIT; }

    void record(const Frame& frame) override {
        VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                     .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                     .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                     .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                     .image = frame.backbuffer,
                                     .subresourceRange = wholeColorImage};
        const VkPipelineStageFlags first = fault_ == "transition-before-acquire"
                                               ? VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT
                                               : VK_PIPELINE_STAGE_TRANSFER_BIT;
        if (fault_ != "missing-transition")
            vkCmdPipelineBarrier(frame.commands, first, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr, 0,
                                 nullptr, 1, &barrier);
        const VkClearColorValue green{.float32 = {0, 1, 0, 1}};
        vkCmdClearColorImage(frame.commands, frame.backbuffer, barrier.newLayout, &green, 1,
                             &wholeColorImage);

        barrier.srcAccessMask = fault_ == "wrong-src-access" ? VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT
                                                             : VK_ACCESS_TRANSFER_WRITE_BIT;
        barrier.dstAccessMask = 0;
        barrier.oldLayout = std::exchange(barrier.newLayout, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        if (fault_ != "not-presentable")
            vkCmdPipelineBarrier(frame.commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                 VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0, nullptr, 0, nullptr, 1,
                                 &barrier);
    }

private:
    std::string fault_;
};

struct Pose {
    glm::vec2 shift;
    alignas(16) glm::mat4 turn;
};

namespace packed {
struct Pose {
    glm::vec2 shift;
    glm::mat4 turn;
};
} // namespace packed

// Position and colour, counter-clockwise on screen.
constexpr std::array<std::array<float, 6>, 3> corners{
    {{0, -0.8F, 0.5F, 1, 0, 0}, {-0.8F, 0.8F, 0.5F, 0, 1, 0}, {0.8F, 0.8F, 0.5F, 0, 0, 1}}};

class Wedge final : public Stage {
public:
    explicit Wedge(Context& context);

    void resize(const Backbuffers& backbuffers) override;
    void record(const Frame& frame) override;

private:
    std::uint32_t bufferOf(std::uint32_t slot) const { return fault_ == "shared-ubo" ? 0 : slot; }

    Context& context_;
    std::string fault_;
    VkFormat depthFormat_;
    Owned<VkRenderPass> pass_;
    Image depth_;
    Image idle_; // bound and declared, but never used, so it may stay UNDEFINED
    std::vector<Owned<VkFramebuffer>> framebuffers_;
    Buffer corners_;
    std::array<MappedBuffer, framesInFlight> poses_;
    DescriptorSets sets_;
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> pipeline_;
};

Wedge::Wedge(Context& context)
    : context_(context), fault_(context.options().choice("variant")),
      depthFormat_(chooseDepthFormat(context.gpu())),
      pass_(createBackbufferPass(context, "wedge pass", {.depthFormat = depthFormat_})) {
    const Gpu& gpu = context.gpu();
    DataType pose = VKSTAGES_STRUCT(Pose, shift, turn);
    if (fault_ == "ubo-vec2-first") pose = VKSTAGES_STRUCT(packed::Pose, shift, turn);
    pose.name = "Pose";
    context.describe(pose);
    corners_ = uploadVertices(gpu, std::as_bytes(std::span(corners)), "corners");
    std::vector<Binding> bindings{{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_SHADER_STAGE_VERTEX_BIT}};
    if (fault_ == "idle-image")
        bindings.push_back({VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, VK_SHADER_STAGE_FRAGMENT_BIT});
    sets_ = createDescriptorSets(gpu, bindings, framesInFlight, "pose");
    for (std::uint32_t slot = 0; slot < framesInFlight; ++slot) {
        poses_[slot] = createUniformBuffer(gpu, sizeof(Pose), indexedName("pose", slot));
        std::ranges::fill(poses_[slot].bytes, std::byte{});
        if (fault_ != "set-not-written")
            writeUniformBuffer(gpu, sets_.sets[slot], 0, poses_[bufferOf(slot)].handle);
    }
    if (fault_ == "idle-image") {
        idle_ = createImage(gpu, {VK_FORMAT_R8G8B8A8_UNORM, {1, 1}, VK_IMAGE_USAGE_SAMPLED_BIT}, "idle");
        const VkDescriptorImageInfo image{VK_NULL_HANDLE, idle_.view,
                                          VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        for (VkDescriptorSet set : sets_.sets) {
            const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                             .dstSet = set,
                                             .dstBinding = 1,
                                             .descriptorCount = 1,
                                             .descriptorType = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                                             .pImageInfo = &image};
            vkUpdateDescriptorSets(gpu.device, 1, &write, 0, nullptr);
        }
    }
    layout_ = createPipelineLayout(gpu, {sets_.layout}, {}, "wedge layout");
    const VkFormat paint = fault_ == "vertex-format" ? VK_FORMAT_R32_SFLOAT : VK_FORMAT_R32G32B32_SFLOAT;
    const PipelineRequest request{
        .vertexShader = "wedge.vert",
        .fragmentShader = "wedge.frag",
        .layout = layout_,
        .pass = pass_,
        .vertexStride = fault_ == "vertex-stride" ? 12U : 24U,
        .attributes = {{.location = 0, .format = VK_FORMAT_R32G32B32_SFLOAT},
                       {.location = 1, .format = paint, .offset = 12}},
        .cullMode = fault_ == "winding" ? VK_CULL_MODE_FRONT_BIT : VK_CULL_MODE_NONE,
        .samples = fault_ == "sample-count-mismatch" ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT,
        .depthTest = fault_ != "no-depth-test",
    };
    pipeline_ = createPipeline(context, request, "wedge pipeline");
}

void Wedge::resize(const Backbuffers& backbuffers) {
    const ImageRequest request{.format = depthFormat_,
                               .extent = backbuffers.extent,
                               .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
                               .mipLevels = fault_ == "invalid-image" ? 0U : 1U};
    depth_ = createImage(context_.gpu(), request, "wedge depth");
    framebuffers_ = createFramebuffers(context_.gpu(), pass_, backbuffers, {depth_.view});
}

void Wedge::record(const Frame& frame) {
    const glm::vec2 shift(frame.time / 10, 0);
    if (fault_ == "ubo-vec2-first")
        poses_[frame.slot].write(packed::Pose{shift, glm::mat4(1)});
    else
        poses_[bufferOf(frame.slot)].write(Pose{shift, glm::mat4(1)});

    beginRenderPass(frame.commands, pass_, framebuffers_[frame.imageIndex], frame.extent,
                    {backgroundClearValue(context_), farthestDepth});
    vkCmdBindPipeline(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    setViewportAndScissor(frame.commands, frame.extent);
    const VkRect2D nothing{};
    if (fault_ == "empty-scissor") vkCmdSetScissor(frame.commands, 0, 1, &nothing);
    const VkDeviceSize offset = 0;
    vkCmdBindVertexBuffers(frame.commands, 0, 1, corners_.handle.address(), &offset);
    if (fault_ != "set-not-bound")
        vkCmdBindDescriptorSets(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1,
                                &sets_.sets[frame.slot], 0, nullptr);
    vkCmdDraw(frame.commands, 3, 1, 0, 0);
    if (fault_ != "pass-not-ended") vkCmdEndRenderPass(frame.commands);
}

template <class Kind>
std::unique_ptr<Stage> create(Context& context) {
    return std::make_unique<Kind>(context);
}

StageInfo describeStage() {
    StageInfo info{.id = "faulty"};
    for (const char* id :
         {"fill", "missing-transition", "not-presentable", "wrong-src-access", "transition-before-acquire"})
        info.variants.push_back({.id = id, .create = create<Fill>});
    for (const char* id :
         {"wedge", "vertex-format", "vertex-stride", "empty-scissor", "sample-count-mismatch", "winding",
          "no-depth-test", "ubo-vec2-first", "shared-ubo", "set-not-written", "set-not-bound",
          "invalid-image", "idle-image", "pass-not-ended"})
        info.variants.push_back({.id = id, .create = create<Wedge>});
    // No software driver can be made to lose its device, so this one says that it has, once time runs.
    const auto loseDevice = [](const Frame& frame, const MappedBuffers&) {
        if (frame.time > 0.01F) throw VulkanError(VK_ERROR_DEVICE_LOST, "vkQueueSubmit");
    };
    info.mistakes.push_back(
        {.id = "lose-device", .kind = Mistake::Kind::Legal, .code = {.rewrite = loseDevice}});
    return info;
}

} // namespace
} // namespace vkstages

VKSTAGES_PLUGIN(vkstages::describeStage)
