#include "analysis/commands/draw_state.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

using capture::Typed;

std::size_t slotOf(VkDynamicState state) {
    return static_cast<std::size_t>(std::ranges::find(DrawState::followed, state) -
                                    DrawState::followed.begin());
}

template <class Operations>
StateSetting stencilSetting(VkStencilFaceFlags faces, Operations face) {
    const bool changes = face.failOp() != VK_STENCIL_OP_KEEP || face.passOp() != VK_STENCIL_OP_KEEP ||
                         face.depthFailOp() != VK_STENCIL_OP_KEEP;
    return {VK_DYNAMIC_STATE_STENCIL_OP, changes ? faces : 0, faces};
}

template <class Number>
StateSetting setting(VkDynamicState state, Number value) {
    return {state, static_cast<std::uint32_t>(value)};
}

} // namespace

void DrawState::set(const StateSetting& setting) {
    std::optional<std::uint32_t>& value = values_.at(slotOf(setting.state));
    value = (value.value_or(0) & ~setting.mask) | setting.value;
}

std::optional<std::uint32_t> DrawState::valueOf(VkDynamicState state) const {
    const std::size_t slot = slotOf(state);
    return slot < values_.size() ? values_[slot] : std::nullopt;
}

bool DrawState::isComplete() const {
    return std::ranges::all_of(followed, [&](VkDynamicState state) {
        const bool ofDepth =
            state == VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE || state == VK_DYNAMIC_STATE_DEPTH_COMPARE_OP;
        return valueOf(state) || (ofDepth && !testsDepth()) ||
               (state == VK_DYNAMIC_STATE_STENCIL_OP && !testsStencil());
    });
}

std::vector<StateSetting> settingsOf(Typed<VkGraphicsPipelineCreateInfo> info) {
    const auto raster = info.pRasterizationState();
    const auto tests = info.pDepthStencilState();
    return {setting(VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY, info.pInputAssemblyState().topology()),
            setting(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE, raster.rasterizerDiscardEnable()),
            setting(VK_DYNAMIC_STATE_CULL_MODE, raster.cullMode()),
            setting(VK_DYNAMIC_STATE_FRONT_FACE, raster.frontFace()),
            setting(VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE, tests.depthTestEnable()),
            setting(VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, tests.depthWriteEnable()),
            setting(VK_DYNAMIC_STATE_DEPTH_COMPARE_OP, tests.depthCompareOp()),
            setting(VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE, tests.stencilTestEnable()),
            stencilSetting(VK_STENCIL_FACE_FRONT_BIT, tests.front()),
            stencilSetting(VK_STENCIL_FACE_BACK_BIT, tests.back())};
}

std::optional<StateSetting> settingOf(const capture::Command& command) {
    namespace args = capture::args;
    using enum capture::CallId;
    const capture::Value& all = command.args;
    switch (command.call) {
    case vkCmdSetPrimitiveTopology:
        return setting(VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY,
                       Typed<args::vkCmdSetPrimitiveTopology>(all).primitiveTopology());
    case vkCmdSetRasterizerDiscardEnable:
        return setting(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE,
                       Typed<args::vkCmdSetRasterizerDiscardEnable>(all).rasterizerDiscardEnable());
    case vkCmdSetCullMode:
        return setting(VK_DYNAMIC_STATE_CULL_MODE, Typed<args::vkCmdSetCullMode>(all).cullMode());
    case vkCmdSetFrontFace:
        return setting(VK_DYNAMIC_STATE_FRONT_FACE, Typed<args::vkCmdSetFrontFace>(all).frontFace());
    case vkCmdSetDepthTestEnable:
        return setting(VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
                       Typed<args::vkCmdSetDepthTestEnable>(all).depthTestEnable());
    case vkCmdSetDepthWriteEnable:
        return setting(VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
                       Typed<args::vkCmdSetDepthWriteEnable>(all).depthWriteEnable());
    case vkCmdSetDepthCompareOp:
        return setting(VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
                       Typed<args::vkCmdSetDepthCompareOp>(all).depthCompareOp());
    case vkCmdSetStencilTestEnable:
        return setting(VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
                       Typed<args::vkCmdSetStencilTestEnable>(all).stencilTestEnable());
    case vkCmdSetStencilOp: {
        const Typed<args::vkCmdSetStencilOp> call(all);
        return stencilSetting(call.faceMask(), call);
    }
    default: return std::nullopt;
    }
}

} // namespace vkstages::analysis
