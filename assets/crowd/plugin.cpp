// A frame as long as a game's: each small triangle has a bind, a push and a draw of its own.
#include "stage/buffer.hpp"
#include "stage/commands.hpp"
#include "stage/descriptors.hpp"
#include "stage/names.hpp"
#include "stage/pipeline.hpp"
#include "stage/render_pass.hpp"

namespace vkstages {
namespace {

using Corner = std::array<float, 2>;
using Colour = std::array<float, 4>;

constexpr std::uint32_t columns = 100;
constexpr float cell = 2.0F / columns;
constexpr std::array<Corner, 3> triangle{{{0, 0}, {0, cell}, {cell, 0}}};
constexpr std::array<Colour, 3> colours{
    {{0.9F, 0.3F, 0.1F, 1}, {0.1F, 0.6F, 0.3F, 1}, {0.2F, 0.3F, 0.9F, 1}}};

class Crowd final : public Stage {
public:
    explicit Crowd(Context& context)
        : gpu_(context.gpu()), draws_(static_cast<std::uint32_t>(context.options().number("draws"))),
          vertices_(uploadVertices(gpu_, std::as_bytes(std::span(triangle)), "triangle")),
          paints_(
              createDescriptorSets(gpu_, {{.stages = VK_SHADER_STAGE_VERTEX_BIT}}, colours.size(), "paint")),
          pass_(createBackbufferPass(context, "crowd pass")),
          layout_(createPipelineLayout(gpu_, {paints_.layout},
                                       {{VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(Corner)}}, "crowd layout")),
          pipeline_(createPipeline(context,
                                   {.vertexShader = "crowd.vert",
                                    .fragmentShader = "crowd.frag",
                                    .layout = layout_,
                                    .pass = pass_,
                                    .vertexStride = sizeof(Corner),
                                    .attributes = {{.format = VK_FORMAT_R32G32_SFLOAT}}},
                                   "crowd pipeline")) {
        for (std::size_t index = 0; index < colours.size(); ++index) {
            buffers_[index] = createUniformBuffer(gpu_, sizeof(Colour), indexedName("paint", index));
            buffers_[index].write(colours[index]);
            writeUniformBuffer(gpu_, paints_.sets[index], 0, buffers_[index].handle);
        }
    }

    void resize(const Backbuffers& backbuffers) override {
        framebuffers_ = createFramebuffers(gpu_, pass_, backbuffers);
    }

    void record(const Frame& frame) override {
        beginRenderPass(frame.commands, pass_, framebuffers_[frame.imageIndex], frame.extent,
                        {VkClearValue{}});
        vkCmdBindPipeline(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
        setViewportAndScissor(frame.commands, frame.extent);
        constexpr VkDeviceSize start = 0;
        vkCmdBindVertexBuffers(frame.commands, 0, 1, vertices_.handle.address(), &start);
        for (std::uint32_t draw = 0; draw < draws_; ++draw) {
            const std::uint32_t row = draw / columns;
            const Corner corner{static_cast<float>(draw % columns) * cell - 1,
                                static_cast<float>(row) * cell - 1};
            vkCmdBindDescriptorSets(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1,
                                    &paints_.sets[draw % colours.size()], 0, nullptr);
            vkCmdPushConstants(frame.commands, layout_, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof corner,
                               &corner);
            vkCmdDraw(frame.commands, triangle.size(), 1, 0, 0);
        }
        vkCmdEndRenderPass(frame.commands);
    }

private:
    const Gpu& gpu_;
    std::uint32_t draws_;
    Buffer vertices_;
    std::array<MappedBuffer, colours.size()> buffers_;
    DescriptorSets paints_;
    Owned<VkRenderPass> pass_;
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> pipeline_;
    std::vector<Owned<VkFramebuffer>> framebuffers_;
};

StageInfo describeStage() {
    const auto create = [](Context& context) -> std::unique_ptr<Stage> {
        return std::make_unique<Crowd>(context);
    };
    return {.id = "crowd",
            .title = "Crowd",
            .summary = "Thousands of draws, for measuring the inspector.",
            .variants = {{.id = "triangles",
                          .files = {"plugin.cpp", "crowd.vert", "crowd.frag"},
                          .create = create}},
            .options = {{.key = "draws",
                         .label = "Draws",
                         .help = "How many triangles are drawn, each by a draw of its own.",
                         .values = {"1000", "10000"},
                         .defaultValue = "1000"}}};
}

} // namespace
} // namespace vkstages

VKSTAGES_PLUGIN(vkstages::describeStage)
