#include "analysis/commands/stage_masks.hpp"

#include "analysis/text/wording.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

using Track = StageBox::Track;

constexpr StageBox boxes[] = {
    {VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, Track::Any, "TOP_OF_PIPE", ""},
    {VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT, Track::Graphics, "DRAW_INDIRECT", "indirect-argument reads"},
    {VK_PIPELINE_STAGE_VERTEX_INPUT_BIT, Track::Graphics, "VERTEX_INPUT", "vertex fetches"},
    {VK_PIPELINE_STAGE_VERTEX_SHADER_BIT, Track::Graphics, "VERTEX_SHADER", "vertex shaders"},
    {VK_PIPELINE_STAGE_TESSELLATION_CONTROL_SHADER_BIT, Track::Graphics, "TESSELLATION_CONTROL_SHADER",
     "tessellation control shaders"},
    {VK_PIPELINE_STAGE_TESSELLATION_EVALUATION_SHADER_BIT, Track::Graphics, "TESSELLATION_EVALUATION_SHADER",
     "tessellation evaluation shaders"},
    {VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT, Track::Graphics, "GEOMETRY_SHADER", "geometry shaders"},
    {VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT, Track::Graphics, "EARLY_FRAGMENT_TESTS",
     "early depth tests"},
    {VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, Track::Graphics, "FRAGMENT_SHADER", "fragment shaders"},
    {VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT, Track::Graphics, "LATE_FRAGMENT_TESTS", "late depth tests"},
    {VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, Track::Graphics, "COLOR_ATTACHMENT_OUTPUT",
     "colour outputs"},
    {VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, Track::Compute, "COMPUTE_SHADER", "compute shaders"},
    {VK_PIPELINE_STAGE_TRANSFER_BIT, Track::Transfer, "TRANSFER", "transfers"},
    {VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, Track::Any, "BOTTOM_OF_PIPE", ""},
    {VK_PIPELINE_STAGE_HOST_BIT, Track::Host, "HOST", "CPU accesses"},
};

constexpr Stages graphicsOrder[] = {
    VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
    VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT,
    VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT,
    VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT,
    VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT,
    VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT,
    VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT,
    VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT,
    VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
    VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
    VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
};
constexpr Stages computeOrder[] = {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
                                   VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT};

constexpr Stages topStage = VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT;
constexpr Stages bottomStage = VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT;
constexpr Stages transferStages = VK_PIPELINE_STAGE_2_COPY_BIT | VK_PIPELINE_STAGE_2_BLIT_BIT |
                                  VK_PIPELINE_STAGE_2_RESOLVE_BIT | VK_PIPELINE_STAGE_2_CLEAR_BIT;
constexpr Stages inputStages =
    VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT | VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT;
constexpr Stages geometryStages =
    VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT |
    VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT | VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT;
constexpr Stages testStages =
    VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
constexpr Stages graphicsStages = VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT | inputStages | geometryStages |
                                  testStages | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT |
                                  VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT;
constexpr Stages deviceStages =
    topStage | graphicsStages | VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT | transferStages | bottomStage;

constexpr Accesses shaderReads = VK_ACCESS_2_SHADER_SAMPLED_READ_BIT | VK_ACCESS_2_SHADER_STORAGE_READ_BIT;
constexpr Accesses writeAccesses =
    VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT | VK_ACCESS_2_SHADER_WRITE_BIT |
    VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT |
    VK_ACCESS_2_TRANSFER_WRITE_BIT | VK_ACCESS_2_HOST_WRITE_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT;

constexpr std::pair<Stages, Accesses> stageAccesses[] = {
    {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT},
    {VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT, VK_ACCESS_2_INDEX_READ_BIT},
    {VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT, VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT},
    {geometryStages | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT | VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
     VK_ACCESS_2_UNIFORM_READ_BIT | shaderReads | VK_ACCESS_2_SHADER_READ_BIT | VK_ACCESS_2_SHADER_WRITE_BIT |
         VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT},
    {VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT},
    {testStages,
     VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT},
    {VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
     VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT},
    {transferStages, VK_ACCESS_2_TRANSFER_READ_BIT | VK_ACCESS_2_TRANSFER_WRITE_BIT},
    {VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT | VK_ACCESS_2_HOST_WRITE_BIT},
};

// Flags with `whole` replaced by its `parts`, and the other way round.
VkFlags64 intoParts(VkFlags64 flags, VkFlags64 whole, VkFlags64 parts) {
    return (flags & whole) != 0 ? (flags & ~whole) | parts : flags;
}

VkFlags64 intoWhole(VkFlags64 flags, VkFlags64 whole, VkFlags64 parts) {
    return (flags & parts) != 0 ? (flags & ~parts) | whole : flags;
}

template <class Iterator>
Stages fromFirstOf(Stages stages, Iterator first, const Iterator& last) {
    Stages result = 0;
    for (; first != last; ++first)
        if (result != 0 || (stages & *first) != 0) result |= *first;
    return result;
}

} // namespace

Stages expandStages(Stages stages) {
    stages = intoParts(stages, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, deviceStages);
    stages = intoParts(stages, VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT, graphicsStages);
    stages = intoParts(stages, VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT, transferStages);
    stages = intoParts(stages, VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT, inputStages);
    return intoParts(stages, VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT, geometryStages);
}

Stages withEarlierStages(Stages stages) {
    stages = expandStages(stages);
    if ((stages & bottomStage) != 0) return stages | deviceStages;
    return stages | topStage | fromFirstOf(stages, std::rbegin(graphicsOrder), std::rend(graphicsOrder)) |
           fromFirstOf(stages, std::rbegin(computeOrder), std::rend(computeOrder));
}

Stages withLaterStages(Stages stages) {
    stages = expandStages(stages);
    if ((stages & topStage) != 0) return stages | deviceStages;
    return stages | bottomStage | fromFirstOf(stages, std::begin(graphicsOrder), std::end(graphicsOrder)) |
           fromFirstOf(stages, std::begin(computeOrder), std::end(computeOrder));
}

Accesses expandAccess(Accesses access) {
    // Editions of the specification differ on whether SHADER_READ takes in uniform reads. It gets the
    // benefit of the doubt.
    access = intoParts(access, VK_ACCESS_2_SHADER_READ_BIT, shaderReads | VK_ACCESS_2_UNIFORM_READ_BIT);
    access = intoParts(access, VK_ACCESS_2_SHADER_WRITE_BIT, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT);
    if ((access & VK_ACCESS_2_MEMORY_READ_BIT) != 0) access |= ~writeAccesses;
    return (access & VK_ACCESS_2_MEMORY_WRITE_BIT) != 0 ? access | writeAccesses : access;
}

Accesses accessOfStages(Stages stages) {
    stages = expandStages(stages);
    Accesses access = 0;
    for (const auto& [those, theirs] : stageAccesses)
        if ((stages & those) != 0) access |= theirs;
    return access;
}

Accesses writesIn(Accesses access) {
    return access & writeAccesses;
}

Stages stageOfShader(VkShaderStageFlags shaders) {
    constexpr std::pair<VkShaderStageFlags, Stages> stagesOfShaders[] = {
        {VK_SHADER_STAGE_VERTEX_BIT, VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT},
        {VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT},
        {VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT},
        {VK_SHADER_STAGE_GEOMETRY_BIT, VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT},
        {VK_SHADER_STAGE_FRAGMENT_BIT, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT},
        {VK_SHADER_STAGE_COMPUTE_BIT, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT},
    };
    Stages stages = 0;
    for (const auto& [shader, stage] : stagesOfShaders)
        if ((shaders & shader) != 0) stages |= stage;
    return stages;
}

Stages classicStages(Stages stages) {
    stages = intoWhole(stages, VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT, transferStages);
    stages = intoWhole(stages, VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT, inputStages);
    return intoParts(stages, VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT, geometryStages);
}

Accesses classicAccess(Accesses access) {
    access = intoWhole(access, VK_ACCESS_2_SHADER_READ_BIT, shaderReads);
    return intoWhole(access, VK_ACCESS_2_SHADER_WRITE_BIT, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT);
}

std::string stageNames(Stages stages, bool synchronization2) {
    return synchronization2 ? capture::nameOf("VkPipelineStageFlags2", stages)
                            : capture::nameOf("VkPipelineStageFlags", classicStages(stages));
}

std::string accessNames(Accesses access, bool synchronization2) {
    return synchronization2 ? capture::nameOf("VkAccessFlags2", access)
                            : capture::nameOf("VkAccessFlags", classicAccess(access));
}

std::span<const StageBox> stageBoxes() {
    return boxes;
}

std::string stageWords(Stages stages) {
    if ((stages & VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT) != 0) return "commands";
    std::vector<std::string> words;
    if ((stages & VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT) != 0) {
        words.emplace_back("draws");
        stages = expandStages(stages) & ~graphicsStages;
    }
    if ((stages & testStages) == testStages) {
        words.emplace_back("depth tests");
        stages &= ~testStages;
    }
    for (const StageBox& box : boxes)
        if ((classicStages(stages) & box.stage) != 0 && !box.words.empty()) words.emplace_back(box.words);
    return listed(words);
}

} // namespace vkstages::analysis
