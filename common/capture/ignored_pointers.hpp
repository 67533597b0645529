#pragma once

#include "capture/codec.hpp"

namespace vkstages::capture {

// What decides which parts of a VkGraphicsPipelineCreateInfo are read. By default, all of them.
struct PipelineNeeds {
    std::span<const VkDynamicState> dynamicStates;
    bool vertexInput = true;
    bool preRasterisation = true;
    bool fragmentShader = true;
    bool fragmentOutput = true;
    bool tessellation = true;
    bool rasterises = true;
    bool depthStencil = true;
    bool colour = true;
    bool renderingFormats = true;
};

PipelineNeeds needsOf(const VkGraphicsPipelineCreateInfo& info, const IdOfHandle& idOf,
                      const InfoOfId& infoOfId);

// Whether the specification says that this pointer is ignored, given the rest of its struct and the
// pipeline that the struct belongs to. A correct program may leave such a pointer dangling. The candidates
// are the pointers that vk.xml marks "noautovalidity".
bool isIgnored(const schema::Type& type, const schema::Member& member, const std::byte* owner,
               const PipelineNeeds& pipeline);

} // namespace vkstages::capture
