#pragma once

#include "capture/typed.hpp"

#include <optional>

namespace vkstages::analysis {

// One piece of fixed-function state, from a pipeline or from a command.
struct StateSetting {
    VkDynamicState state = VK_DYNAMIC_STATE_CULL_MODE;
    // For STENCIL_OP, the faces whose operations can change the stencil, among those in `mask`.
    std::uint32_t value = 0;
    std::uint32_t mask = UINT32_MAX;
};

// The state that decides what a draw touches, and that Vulkan 1.3 lets commands set.
class DrawState {
public:
    static constexpr std::array followed{
        VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY, VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE,
        VK_DYNAMIC_STATE_CULL_MODE,          VK_DYNAMIC_STATE_FRONT_FACE,
        VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,  VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
        VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,   VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
        VK_DYNAMIC_STATE_STENCIL_OP};

    void set(const StateSetting& setting);
    std::optional<std::uint32_t> valueOf(VkDynamicState state) const; // nothing where it was never set
    bool isComplete() const;                                          // all is set that the draw depends on

    VkPrimitiveTopology topology() const {
        return as<VkPrimitiveTopology>(VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY);
    }
    bool discards() const { return as<bool>(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE); }
    VkCullModeFlags cullMode() const { return as<VkCullModeFlags>(VK_DYNAMIC_STATE_CULL_MODE); }
    VkFrontFace frontFace() const { return as<VkFrontFace>(VK_DYNAMIC_STATE_FRONT_FACE); }
    bool testsDepth() const { return as<bool>(VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE); }
    bool writesDepth() const { return testsDepth() && as<bool>(VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE); }
    VkCompareOp depthCompare() const { return as<VkCompareOp>(VK_DYNAMIC_STATE_DEPTH_COMPARE_OP); }
    bool testsStencil() const { return as<bool>(VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE); }
    bool writesStencil() const { return testsStencil() && as<bool>(VK_DYNAMIC_STATE_STENCIL_OP); }
    bool drawsTriangles() const {
        return topology() >= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST &&
               topology() <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN;
    }

private:
    template <class As>
    As as(VkDynamicState state) const {
        return static_cast<As>(valueOf(state).value_or(0));
    }

    std::array<std::optional<std::uint32_t>, followed.size()> values_;
};

// Of all the followed state, dynamic or not.
std::vector<StateSetting> settingsOf(capture::Typed<VkGraphicsPipelineCreateInfo> info);
std::optional<StateSetting> settingOf(const capture::Command& command); // nothing for any other state

} // namespace vkstages::analysis
