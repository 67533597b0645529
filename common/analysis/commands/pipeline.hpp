#pragma once

#include "analysis/commands/draw_state.hpp"
#include "analysis/commands/shaders.hpp"
#include "capture/schema.hpp"

namespace vkstages::analysis {

using capture::ObjectId;

// A pipeline's create info, with its libraries' parts filled in and its shaders reflected.
struct Pipeline {
    struct Stage {
        VkShaderStageFlagBits stage = VK_SHADER_STAGE_VERTEX_BIT;
        ObjectId module{}; // None where the code was given in place
    };
    struct VertexBinding {
        std::uint32_t binding = 0;
        std::uint32_t stride = 0;
        VkVertexInputRate rate = VK_VERTEX_INPUT_RATE_VERTEX;
        std::uint64_t reach = 0; // the end of its last attribute; 0 where none reads it
    };
    struct Attribute {
        std::uint32_t location = 0;
        std::uint32_t binding = 0;
        VkFormat format = VK_FORMAT_UNDEFINED;
        std::uint32_t offset = 0;
        const capture::schema::Format* described = nullptr; // null for a format that this build does not know

        std::uint64_t end() const {
            return std::uint64_t{offset} + (described != nullptr ? described->blockSize : 0);
        }
    };

    capture::Value info;
    bool compute = false;
    ObjectId layout{};
    ObjectId renderPass{};
    std::uint32_t subpass = 0;
    std::vector<Stage> stages;
    Shaders shaders;                          // of those stages whose code is in the capture and can be read
    std::string unreadable;                   // why one of them cannot
    std::array<std::uint32_t, 3> localSize{}; // of a work group, as specialised; 0 where it is not known

    bool hasVertexInput = false;
    std::vector<VertexBinding> vertexBindings;
    std::vector<Attribute> attributes;

    bool hasViewportState = false;
    std::uint32_t scissorCount = 0;
    std::optional<VkViewport> viewport; // the first of each, where it is fixed
    std::optional<VkRect2D> scissor;

    std::vector<StateSetting> fixedState; // what a bind sets: all of DrawState that is not dynamic
    std::uint32_t samples = 0;
    bool blends = false;
    std::vector<bool> writesColour; // by colour attachment

    std::vector<VkDynamicState> dynamicStates;
    bool moreDynamicState = false; // an extension's, which is not followed and may bear on what is drawn

    bool isDynamic(VkDynamicState state) const;
};

Pipeline pipelineOf(const capture::Objects& objects, const capture::Value& createInfo);

} // namespace vkstages::analysis
