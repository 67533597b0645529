#include "analysis/commands/pipeline.hpp"

#include "capture/typed.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

using capture::Typed;

void addStage(const capture::Objects& objects, Typed<VkPipelineShaderStageCreateInfo> stage,
              Pipeline& pipeline) {
    pipeline.stages.push_back({stage.stage(), stage.module()});
    const auto module = objects.find(stage.module());
    if (module == objects.end() || !module->second.code) return;
    if (auto reflection = reflectionOf(module->second.code, stage.pName()))
        pipeline.shaders.push_back(std::move(reflection));
}

void addVertexInput(Typed<VkPipelineVertexInputStateCreateInfo> input, Pipeline& pipeline) {
    pipeline.hasVertexInput = static_cast<bool>(input);
    for (const auto item : input.pVertexAttributeDescriptions())
        pipeline.attributes.push_back({item.location(), item.binding(), item.format(), item.offset(),
                                       capture::schema::findFormat(item.format())});
    for (const auto item : input.pVertexBindingDescriptions()) {
        Pipeline::VertexBinding binding{item.binding(), item.stride(), item.inputRate()};
        for (const Pipeline::Attribute& attribute : pipeline.attributes)
            if (attribute.binding == binding.binding && attribute.described != nullptr)
                binding.reach = std::max(binding.reach, attribute.end());
        pipeline.vertexBindings.push_back(binding);
    }
}

void addTests(Typed<VkPipelineDepthStencilStateCreateInfo> tests, Pipeline& pipeline) {
    pipeline.testsDepth = tests.depthTestEnable();
    pipeline.writesDepth = pipeline.testsDepth && tests.depthWriteEnable();
    pipeline.depthCompare = tests.depthCompareOp();
    pipeline.testsStencil = tests.stencilTestEnable();
    for (const auto face : {tests.front(), tests.back()})
        for (const VkStencilOp op : {face.failOp(), face.passOp(), face.depthFailOp()})
            if (pipeline.testsStencil && op != VK_STENCIL_OP_KEEP) pipeline.writesStencil = true;
}

void addFixedFunctions(Typed<VkGraphicsPipelineCreateInfo> info, Pipeline& pipeline) {
    pipeline.dynamicStates = info.pDynamicState().pDynamicStates().copied();
    pipeline.moreDynamicState = std::ranges::any_of(pipeline.dynamicStates, [](VkDynamicState state) {
        return state > VK_DYNAMIC_STATE_STENCIL_REFERENCE;
    });
    addVertexInput(info.pVertexInputState(), pipeline);
    pipeline.topology = info.pInputAssemblyState().topology();

    const auto view = info.pViewportState();
    pipeline.hasViewportState = static_cast<bool>(view);
    pipeline.scissorCount = view.scissorCount();
    if (!view.pViewports().empty()) pipeline.viewport = plain(view.pViewports()[0]);
    if (!view.pScissors().empty()) pipeline.scissor = plain(view.pScissors()[0]);

    const auto raster = info.pRasterizationState();
    pipeline.discards = raster.rasterizerDiscardEnable();
    pipeline.cullMode = raster.cullMode();
    pipeline.frontFace = raster.frontFace();
    pipeline.samples = info.pMultisampleState().rasterizationSamples();
    addTests(info.pDepthStencilState(), pipeline);
    for (const auto blend : info.pColorBlendState().pAttachments())
        pipeline.writesColour.push_back(blend.colorWriteMask() != 0 ||
                                        pipeline.isDynamic(VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT));
}

} // namespace

bool Pipeline::isDynamic(VkDynamicState state) const {
    return std::ranges::count(dynamicStates, state) != 0;
}

Pipeline pipelineOf(const capture::Objects& objects, const capture::Value& createInfo) {
    Pipeline pipeline;
    if (const Typed<VkComputePipelineCreateInfo> compute(createInfo); compute) {
        pipeline = {.compute = true, .layout = compute.layout()};
        addStage(objects, compute.stage(), pipeline);
    } else if (const Typed<VkGraphicsPipelineCreateInfo> graphics(createInfo); graphics) {
        pipeline = {
            .layout = graphics.layout(), .renderPass = graphics.renderPass(), .subpass = graphics.subpass()};
        for (const auto stage : graphics.pStages())
            addStage(objects, stage, pipeline);
        addFixedFunctions(graphics, pipeline);
    } else {
        for (const auto stage : Typed<VkRayTracingPipelineCreateInfoKHR>(createInfo).pStages())
            addStage(objects, stage, pipeline);
    }
    return pipeline;
}

} // namespace vkstages::analysis
