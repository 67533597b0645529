// Replays of what a student's plugin may do and no shipped stage does.
#include "analysis/analysis.hpp"
#include "host/gpu/transfers.hpp"
#include "stage/backbuffer.hpp"
#include "stage/commands.hpp"
#include "stage/image.hpp"
#include "stage/pipeline.hpp"
#include "stage/render_pass.hpp"
#include "stepper.hpp"

namespace vkstages::test {
namespace {

constexpr VkClearValue red{.color = {{1, 0, 0, 1}}};
constexpr VkClearValue green{.color = {{0, 1, 0, 1}}};

// Attachment 0 is the backbuffer, which is cleared although attachment 1 is resolved into it.
Owned<VkRenderPass> createClearingResolvePass(const Context& context) {
    std::array<VkAttachmentDescription, 2> attachments{};
    attachments.fill({.format = context.backbufferFormat(),
                      .samples = VK_SAMPLE_COUNT_1_BIT,
                      .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                      .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                      .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR});
    attachments[1].samples = VK_SAMPLE_COUNT_4_BIT;
    attachments[1].finalLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const VkAttachmentReference resolved{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference samples{1, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass{
        .colorAttachmentCount = 1, .pColorAttachments = &samples, .pResolveAttachments = &resolved};
    const VkSubpassDependency before{VK_SUBPASS_EXTERNAL,
                                     0,
                                     VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                     VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                     VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                                     VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT};
    const VkRenderPassCreateInfo info{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                      nullptr,
                                      0,
                                      2,
                                      attachments.data(),
                                      1,
                                      &subpass,
                                      1,
                                      &before};
    Owned<VkRenderPass> pass;
    VK_CHECK(vkCreateRenderPass(context.gpu().device, &info, nullptr, pass.named(context.gpu(), "pass")));
    return pass;
}

// Draws the MSAA stage's wheel from a secondary command buffer, inside an occlusion query of its own.
class Unusual final : public Stage {
public:
    explicit Unusual(Context& context) : context_(context), pass_(createClearingResolvePass(context)) {
        const Gpu& gpu = context.gpu();
        layout_ = createPipelineLayout(gpu, {}, {{VK_SHADER_STAGE_ALL_GRAPHICS, 0, 12}}, "layout");
        pipeline_ = createPipeline(context,
                                   {.vertexShader = "wheel.vert",
                                    .fragmentShader = "wheel.frag",
                                    .layout = layout_,
                                    .pass = pass_,
                                    .samples = VK_SAMPLE_COUNT_4_BIT},
                                   "pipeline");
        const VkQueryPoolCreateInfo queries{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                            .queryCount = 1};
        VK_CHECK(vkCreateQueryPool(gpu.device, &queries, nullptr, queries_.named(gpu, "queries")));
        const VkCommandPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                           .queueFamilyIndex = gpu.queueFamily};
        VK_CHECK(vkCreateCommandPool(gpu.device, &pool, nullptr, pool_.named(gpu, "pool")));
    }

    void resize(const Backbuffers& backbuffers) override {
        samples_ = createImage(context_.gpu(),
                               {context_.backbufferFormat(), backbuffers.extent,
                                VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_SAMPLE_COUNT_4_BIT},
                               "samples");
        framebuffers_ = createFramebuffers(context_.gpu(), pass_, backbuffers, {samples_.view});
    }

    void record(const Frame& frame) override {
        const std::array clears{red, green};
        const VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                          nullptr,
                                          pass_,
                                          framebuffers_[frame.imageIndex],
                                          {{}, frame.extent},
                                          2,
                                          clears.data()};
        VkCommandBuffer wheel = recordWheel(frame.extent);
        vkCmdResetQueryPool(frame.commands, queries_, 0, 1);
        vkCmdBeginRenderPass(frame.commands, &begin, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
        vkCmdExecuteCommands(frame.commands, 1, &wheel);
        vkCmdEndRenderPass(frame.commands);
    }

private:
    VkCommandBuffer recordWheel(VkExtent2D extent) {
        const VkCommandBufferAllocateInfo one{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool_,
                                              VK_COMMAND_BUFFER_LEVEL_SECONDARY, 1};
        VkCommandBuffer commands = VK_NULL_HANDLE;
        VK_CHECK(vkAllocateCommandBuffers(context_.gpu().device, &one, &commands));
        const VkCommandBufferInheritanceInfo inherited{
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, .renderPass = pass_};
        const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                             VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, &inherited};
        VK_CHECK(vkBeginCommandBuffer(commands, &begin));
        const float placement[]{static_cast<float>(extent.width), static_cast<float>(extent.height), 0};
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
        setViewportAndScissor(commands, extent);
        vkCmdPushConstants(commands, layout_, VK_SHADER_STAGE_ALL_GRAPHICS, 0, sizeof placement, placement);
        vkCmdBeginQuery(commands, queries_, 0, 0);
        vkCmdDraw(commands, 6, 48, 0, 0);
        vkCmdEndQuery(commands, queries_, 0);
        VK_CHECK(vkEndCommandBuffer(commands));
        return commands;
    }

    Context& context_;
    Owned<VkRenderPass> pass_;
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> pipeline_;
    Owned<VkQueryPool> queries_;
    Owned<VkCommandPool> pool_;
    Image samples_;
    std::vector<Owned<VkFramebuffer>> framebuffers_;
};

// Clears the backbuffer twice with no barrier between. A race is reported, but not stopped.
class Faulty final : public Stage {
public:
    explicit Faulty(Context& /*context*/) {}
    void record(const Frame& frame) override {
        backbufferToTransferDst(frame);
        for (int twice = 0; twice < 2; ++twice)
            vkCmdClearColorImage(frame.commands, frame.backbuffer, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                 &red.color, 1, &wholeColorImage);
        backbufferToPresent(frame);
    }
    VkPipelineStageFlags acquireWaitStage() const override { return VK_PIPELINE_STAGE_TRANSFER_BIT; }
};

// Writes only the left half of a backbuffer whose contents it has discarded.
class Half final : public Stage {
public:
    explicit Half(Context& context)
        : context_(context), pass_(createBackbufferPass(context, "pass", {VK_ATTACHMENT_LOAD_OP_DONT_CARE})) {
    }
    void resize(const Backbuffers& backbuffers) override {
        framebuffers_ = createFramebuffers(context_.gpu(), pass_, backbuffers);
    }
    void record(const Frame& frame) override {
        const VkClearAttachment colour{VK_IMAGE_ASPECT_COLOR_BIT, 0, green};
        const VkClearRect left{{{}, {frame.extent.width / 2, frame.extent.height}}, 0, 1};
        beginRenderPass(frame.commands, pass_, framebuffers_[frame.imageIndex], frame.extent);
        vkCmdClearAttachments(frame.commands, 1, &colour, 1, &left);
        vkCmdEndRenderPass(frame.commands);
    }

private:
    Context& context_;
    Owned<VkRenderPass> pass_;
    std::vector<Owned<VkFramebuffer>> framebuffers_;
};

// Copies from an image that it did not give TRANSFER_SRC usage.
class Forgetful final : public Stage {
public:
    explicit Forgetful(Context& context)
        : source_(createImage(context.gpu(), {context.backbufferFormat(), {4, 4}, VK_IMAGE_USAGE_SAMPLED_BIT},
                              "source")) {}
    void record(const Frame& frame) override {
        host::transition(frame.commands, source_.handle, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
        host::transition(frame.commands, frame.backbuffer, VK_IMAGE_LAYOUT_UNDEFINED,
                         VK_IMAGE_LAYOUT_GENERAL);
        const VkImageCopy region{colorLevel(0), {}, colorLevel(0), {}, {4, 4, 1}};
        vkCmdCopyImage(frame.commands, source_.handle, VK_IMAGE_LAYOUT_GENERAL, frame.backbuffer,
                       VK_IMAGE_LAYOUT_GENERAL, 1, &region);
        host::transition(frame.commands, frame.backbuffer, VK_IMAGE_LAYOUT_GENERAL,
                         VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    }

private:
    Image source_;
};

class OwnPlugin : public Stepping {
protected:
    template <class Made>
    void startOwn() {
        const std::shared_ptr<const host::Plugin> msaa = headless.catalogue().get("msaa");
        auto plugin = std::make_shared<host::Plugin>();
        plugin->spirvFolder = msaa->spirvFolder;
        plugin->info = msaa->info;
        plugin->info.variants.front().create = [](Context& context) -> std::unique_ptr<Stage> {
            return std::make_unique<Made>(context);
        };
        start(host::OptionValues(plugin, headless.device().gpu().physicalDevice));
    }
};

TEST_F(OwnPlugin, AResolveTargetShowsItsClearUntilTheSubpassEnds) {
    startOwn<Unusual>();
    const capture::ImagePart backbuffer{capture::backbufferOf(frame)};
    const capture::Texels during = read(backbuffer, commandCalled("vkCmdDraw"));
    EXPECT_TRUE(isUniform(during));
    EXPECT_THAT(valuesAt(during, 0, 0), testing::ElementsAre(1, 0, 0, 1));
    const capture::Texels after = read(backbuffer, commandCalled("vkCmdEndRenderPass"));
    EXPECT_THAT(valuesAt(after, 0, 0), testing::ElementsAre(0, 1, 0, 1));
    EXPECT_TRUE(coloursOf(after) == picture.rgba);
}

TEST_F(OwnPlugin, SecondaryBuffersAreSteppedAndMeasuredInsideTheStagesOwnQuery) {
    startOwn<Unusual>();
    const std::size_t draw = commandCalled("vkCmdDraw");
    for (std::size_t command = commandCalled("vkCmdBeginRenderPass"); command < frame.frame.commands.size();
         ++command)
        EXPECT_EQ(isUniform(read({imageNamed("samples")}, command)), command < draw) << "after " << command;
    EXPECT_GT(headless.device().session().measureDraws(frame).at(0).samplesPassed, 0U);
}

TEST_F(OwnPlugin, PixelsThatNothingWroteAreToldFromThoseThatWereWritten) {
    startOwn<Half>();
    const capture::Texels texels =
        read({capture::backbufferOf(frame)}, commandCalled("vkCmdClearAttachments"));
    const capture::TexelFormat format = capture::texelFormatOf(texels.format).value();
    EXPECT_FALSE(analysis::isUnwritten(texels, format, size.width / 2 - 1, 0));
    EXPECT_TRUE(analysis::isUnwritten(texels, format, size.width / 2, 0));
    EXPECT_THAT(analysis::coloursOf(texels, {size.width / 2, 0, 1, 1}),
                testing::ElementsAreArray(analysis::undefinedColourAt(0, 0)));
}

TEST_F(OwnPlugin, TheUsageThatTheLayerAddsDoesNotHideThatTheStageForgotIt) {
    startOwn<Forgetful>();
    EXPECT_THAT(analysis::analyse(frame).findings,
                testing::Contains(testing::AllOf(
                    testing::Field(&analysis::Finding::id, "missing-usage"),
                    testing::Field(&analysis::Finding::objects, testing::Contains(imageNamed("source"))))));
    expectedMessages = headless.device().instance().messageCount();
}

TEST_F(OwnPlugin, ReplayingAFaultyFrameAddsNoMessageToIt) {
    startOwn<Faulty>();
    if (frame.messages.empty()) GTEST_SKIP() << "validation is not installed";
    read({capture::backbufferOf(frame)}, frame.frame.commands.size() - 1);
    const capture::Capture after = headless.stage().capture();
    ASSERT_EQ(after.messages.size(), frame.messages.size());
    for (std::size_t index = 0; index < after.messages.size(); ++index)
        EXPECT_EQ(after.messages[index].count, frame.messages[index].count);
    expectedMessages = headless.device().instance().messageCount();
}

} // namespace
} // namespace vkstages::test
