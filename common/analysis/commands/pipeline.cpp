#include "analysis/commands/pipeline.hpp"

#include "capture/raw_memory.hpp"
#include "capture/typed.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::analysis {
namespace {

using capture::Typed;

std::shared_ptr<const Code> codeOf(const capture::Objects& objects,
                                   Typed<VkPipelineShaderStageCreateInfo> stage) {
    if (const auto module = objects.find(stage.module()); module != objects.end()) return module->second.code;
    const auto inPlace = stage.chained<VkShaderModuleCreateInfo>();
    return inPlace ? std::make_shared<Code>(inPlace.pCode().copied()) : nullptr;
}

std::uint32_t specialised(const shader::LocalSize& axis, Typed<VkSpecializationInfo> constants) {
    const std::span<const std::byte> data = constants.pData();
    for (const auto entry : constants.pMapEntries())
        if (entry.constantID() == axis.constantId && std::size_t{entry.offset()} + 4 <= data.size())
            return capture::load<std::uint32_t>(&data[entry.offset()]);
    return axis.size;
}

void addStage(const capture::Objects& objects, Typed<VkPipelineShaderStageCreateInfo> stage,
              Pipeline& pipeline) {
    pipeline.stages.push_back({stage.stage(), stage.module()});
    const std::shared_ptr<const Code> code = codeOf(objects, stage);
    if (!code) return;
    const Reflected reflected = reflectionOf(code, stage.pName(), stage.stage());
    if (!reflected.reflection) {
        pipeline.unreadable = reflected.problem;
        return;
    }
    pipeline.shaders.push_back(reflected.reflection);
    for (std::size_t axis = 0; pipeline.compute && axis < 3; ++axis)
        pipeline.localSize[axis] =
            specialised(reflected.reflection->localSize[axis], stage.pSpecializationInfo());
}

std::vector<capture::Value> joined(const capture::Value& one, const capture::Value& other) {
    std::vector<capture::Value> all(one.items().begin(), one.items().end());
    all.insert(all.end(), other.items().begin(), other.items().end());
    return all;
}

// Each library has only the pointers of its own parts, as the others were not recorded.
capture::Value linked(const capture::Objects& objects, const capture::Value& own, int depth = 0) {
    using Info = Typed<VkGraphicsPipelineCreateInfo>;
    constexpr std::size_t parts = 4; // and so no more libraries or levels, whatever a damaged file says
    capture::Value info = own;
    const auto libraries = Info(own).chained<VkPipelineLibraryCreateInfoKHR>().pLibraries();
    for (std::size_t index = 0;
         std::cmp_less(depth, parts) && index < std::min<std::size_t>(libraries.size(), parts); ++index) {
        const capture::Value library = linked(objects, capture::infoOf(objects, libraries[index]), depth + 1);
        const capture::Value stages = joined(Info(info)["pStages"], Info(library)["pStages"]);
        const capture::Value dynamic = joined(Info(info).pDynamicState()["pDynamicStates"],
                                              Info(library).pDynamicState()["pDynamicStates"]);
        for (const auto& [name, value] : library.fields())
            if (info[name].isNull() || info[name] == capture::Value(ObjectId::None))
                info = info.with(name, value);
        info = info.with("pStages", stages);
        if (const auto state = Info(info).pDynamicState())
            info = info.with("pDynamicState", state.tree().with("pDynamicStates", dynamic));
    }
    return info;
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

bool isOfCore(VkDynamicState state) {
    return state <= VK_DYNAMIC_STATE_STENCIL_REFERENCE || state == VK_DYNAMIC_STATE_LINE_STIPPLE_EXT ||
           (state >= VK_DYNAMIC_STATE_CULL_MODE && state <= VK_DYNAMIC_STATE_STENCIL_OP) ||
           state == VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE ||
           state == VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE || state == VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE;
}

void addFixedFunctions(Typed<VkGraphicsPipelineCreateInfo> info, Pipeline& pipeline) {
    pipeline.dynamicStates = info.pDynamicState().pDynamicStates().copied();
    pipeline.moreDynamicState = !std::ranges::all_of(pipeline.dynamicStates, isOfCore);
    pipeline.fixedState = settingsOf(info);
    std::erase_if(pipeline.fixedState,
                  [&](const StateSetting& setting) { return pipeline.isDynamic(setting.state); });
    addVertexInput(info.pVertexInputState(), pipeline);

    const auto view = info.pViewportState();
    pipeline.hasViewportState = static_cast<bool>(view);
    pipeline.scissorCount = view.scissorCount();
    if (!view.pViewports().empty()) pipeline.viewport = plain(view.pViewports()[0]);
    if (!view.pScissors().empty()) pipeline.scissor = plain(view.pScissors()[0]);

    pipeline.samples = info.pMultisampleState().rasterizationSamples();

    for (const auto blend : info.pColorBlendState().pAttachments()) {
        pipeline.blends = pipeline.blends || blend.blendEnable();
        pipeline.writesColour.push_back(blend.colorWriteMask() != 0 ||
                                        pipeline.isDynamic(VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT));
    }
}

} // namespace

bool Pipeline::isDynamic(VkDynamicState state) const {
    return std::ranges::count(dynamicStates, state) != 0;
}

Pipeline pipelineOf(const capture::Objects& objects, const capture::Value& createInfo) {
    const capture::Value info = linked(objects, createInfo);
    Pipeline pipeline;
    if (const Typed<VkComputePipelineCreateInfo> compute(info); compute) {
        pipeline = {.compute = true, .layout = compute.layout()};
        addStage(objects, compute.stage(), pipeline);
    } else if (const Typed<VkGraphicsPipelineCreateInfo> graphics(info); graphics) {
        pipeline = {.info = info,
                    .layout = graphics.layout(),
                    .renderPass = graphics.renderPass(),
                    .subpass = graphics.subpass()};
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
