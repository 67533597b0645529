// Mistakes to switch on. Each is an edit to the calls of the correct code, or stands in wrong_code.cpp.

#include "variants.hpp"
#include "wrong_code.hpp"

namespace vkstages {
namespace {

std::vector<Mistake> cameraMistakes() {
    return {
        {
            .id = "winding",
            .title = "Y is flipped, frontFace is not",
            .kind = Mistake::Kind::Legal,
            .symptom = "The square vanishes: both of its triangles are culled.",
            .cause = "Flipping Y reverses the direction in which corners go round on screen, so front faces "
                     "count as back faces.",
            .cure = "Set frontFace to VK_FRONT_FACE_COUNTER_CLOCKWISE.",
            .hints = {"The vertices land inside the picture.", "Drag the camera under the square.",
                      "Read the pipeline's rasterisation state."},
            .options = {{"variant", "quad"}},
            .edits = {{.call = "vkCreateGraphicsPipelines",
                       .path = "pCreateInfos[0].pRasterizationState.frontFace",
                       .to = "VK_FRONT_FACE_CLOCKWISE"}},
        },
        {
            .id = "no-y-flip",
            .title = "An OpenGL projection, as it is",
            .kind = Mistake::Kind::Legal,
            .symptom = "The scene is upside down.",
            .cause = "GLM's projection has Y pointing up, and Vulkan's clip space has it pointing down.",
            .cure = "Negate projection[1][1], or use a viewport of negative height.",
            .hints = {"Every call is correct.", "Look at the values in the Camera block.",
                      "Which sign has projection[1][1]?"},
            .options = {{"variant", "two-sets"}},
            .code = projectionNotFlipped(),
        },
        {
            .id = "gl-depth-range",
            .title = "Depth from -1 to 1",
            .kind = Mistake::Kind::Legal,
            .symptom = "Near geometry is cut away.",
            .cause =
                "GLM's default maps the near plane to -1, as OpenGL wants. Vulkan clips all that is below 0.",
            .cure = "Define GLM_FORCE_DEPTH_ZERO_TO_ONE before including GLM.",
            .hints = {"Every call is correct.", "What is missing is all on the same side of a plane.",
                      "To which depth does the projection take the near plane?"},
            .options = {{"variant", "two-sets"}},
            .code = projectionWithGlDepth(),
        },
        {
            .id = "no-depth-test",
            .title = "A depth attachment, with the test off",
            .kind = Mistake::Kind::Legal,
            .symptom = "Far faces cover near ones.",
            .cause = "The attachment alone does nothing. Without the test, whatever is drawn last wins.",
            .cure = "Set depthTestEnable and depthWriteEnable, with VK_COMPARE_OP_LESS.",
            .hints = {"Which objects are in front, and which were drawn last?",
                      "Is anything written to the depth image?", "Read the pipeline's depth state."},
            .options = {{"variant", "two-sets"}},
            .edits = {{.call = "vkCreateGraphicsPipelines",
                       .path = "pCreateInfos[0].pDepthStencilState.depthTestEnable",
                       .to = "false"}},
        },
        {
            .id = "depth-dependency",
            .title = "The subpass dependency leaves depth out",
            .kind = Mistake::Kind::Unsafe,
            .symptom = "The picture will probably hold. The race shows under Dependencies.",
            .cause = "All frames share one depth image. The last frame's depth writes are never made "
                     "available, and nothing holds back this frame's clear.",
            .cure = "Add both fragment test stages, and DEPTH_STENCIL_ATTACHMENT_WRITE, to both sides of the "
                    "dependency.",
            .whySilent = "Not every validation layer follows accesses from one submit to the next.",
            .hints = {"The picture is no guide here.", "Which image do all frames in flight share?",
                      "Read the masks of the render pass's dependency."},
            .options = {{"variant", "two-sets"}},
            .edits = {{.call = "vkCreateRenderPass",
                       .path = "pCreateInfo.pDependencies[0].srcStageMask",
                       .to = "VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT"},
                      {.call = "vkCreateRenderPass",
                       .path = "pCreateInfo.pDependencies[0].dstStageMask",
                       .to = "VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT"},
                      {.call = "vkCreateRenderPass",
                       .path = "pCreateInfo.pDependencies[0].srcAccessMask",
                       .to = "0"},
                      {.call = "vkCreateRenderPass",
                       .path = "pCreateInfo.pDependencies[0].dstAccessMask",
                       .to = "VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT"}},
        },
    };
}

std::vector<Mistake> blockMistakes() {
    return {
        {
            .id = "ubo-vec2-first",
            .title = "A vec2 before the matrices",
            .kind = Mistake::Kind::Legal,
            .symptom = "The square vanishes.",
            .cause = "C++ puts the first matrix at 8, right after the vec2. In std140 it starts at 16, so "
                     "every matrix is read two floats late.",
            .cure = "Put alignas(16) before the first matrix, or put the vec2 last in both C++ and GLSL.",
            .hints = {"Every call is correct.", "Where do the vertices end up?",
                      "Compare the offsets in the Transforms block with those in C++."},
            .options = {{"variant", "quad"}},
            .edits = {{.call = "vkCreateBuffer", .path = "pCreateInfo.size", .from = "192", .to = "208"}},
            .code = vec2BeforeMatrices(),
        },
        {
            .id = "ubo-nested-struct",
            .title = "A nested struct at 8, not 16",
            .kind = Mistake::Kind::Legal,
            .symptom = "The light is all but gone.",
            .cause = "In std140 a struct starts on a multiple of 16. C++ packs this one at 8, so the shader "
                     "reads it, and all that follows, from the wrong bytes.",
            .cure = "Put alignas(16) before the nested struct.",
            .hints = {"Every call is correct.", "Look at the values in the Light block.",
                      "Which is the first member whose two offsets differ?"},
            .options = {{"variant", "two-sets"}},
            .code = nestedStructAt8(),
        },
        {
            .id = "ubo-two-vec3",
            .title = "Two packed vec3",
            .kind = Mistake::Kind::Legal,
            .symptom = "The light turns yellow.",
            .cause = "A vec3 takes 12 bytes but starts on a multiple of 16. The shader reads the colour four "
                     "bytes late: green as red, blue as green.",
            .cure = "Put alignas(16) before each vec3.",
            .hints = {"Every call is correct.", "Look at the values in the Light block.",
                      "Where does the colour start, in the shader and in C++?"},
            .options = {{"variant", "two-sets"}},
            .code = packedVec3s(),
        },
        {
            .id = "ubo-float-array",
            .title = "An array with a stride of 4, not 16",
            .kind = Mistake::Kind::Legal,
            .symptom = "The light falls on the wrong side.",
            .cause = "In std140 the elements of an array are at least 16 bytes apart, so only every fourth "
                     "float arrives.",
            .cure = "Make each element a vec4 in C++, or use std430 in a storage buffer.",
            .hints = {"Every call is correct.", "Look at the values in the Light block.",
                      "How far apart are the ramp's elements, in the shader and in C++?"},
            .options = {{"variant", "two-sets"}},
            .code = packedFloatArray(),
        },
        {
            .id = "ubo-mat3",
            .title = "A mat3 of 36 bytes, not 48",
            .kind = Mistake::Kind::Legal,
            .symptom = "The shapes are right, but the lighting is wrong.",
            .cause = "Each column of a mat3 is padded to 16 bytes. glm::mat3's are 12 bytes apart, so the "
                     "normals are transformed by nonsense.",
            .cure = "Use glm::mat3x4 in C++, or a mat4 on both sides.",
            .hints = {"Every call is correct.", "The positions are right, and so is the Light block.",
                      "Compare the normal matrix in the Object block with the one in C++."},
            .options = {{"variant", "two-sets"}},
            .code = packedMat3(),
        },
    };
}

std::vector<Mistake> setMistakes() {
    return {
        {
            .id = "shared-ubo",
            .title = "One uniform buffer for all frames in flight",
            .kind = Mistake::Kind::Legal,
            .symptom = "Hardly anything: now and then a frame may get the matrices of the next.",
            .cause = "The fence that was waited for is that of the frame before last. The last frame may "
                     "still be reading the buffer as the CPU writes it.",
            .cure =
                "Keep a buffer for each frame in flight, and write the one whose fence you have waited for.",
            .hints = {"The picture is no guide here.", "Two frames are in flight.",
                      "To which buffer does each of the two sets lead?"},
            .options = {{"variant", "quad"}},
            .edits = {{.call = "vkUpdateDescriptorSets",
                       .path = "pDescriptorWrites[0].pBufferInfo[0].buffer",
                       .to = "transforms ubo[0]"}},
            .code = oneBufferForAllFrames(),
        },
        {
            .id = "pool-too-small",
            .title = "Fewer descriptors than the sets need",
            .kind = Mistake::Kind::Legal,
            .symptom = "It works on some drivers. On others the allocation fails, and the draw is stopped.",
            .cause = "descriptorCount is the budget for all sets together, not for each. A driver may "
                     "enforce it, and need not.",
            .cure = "Set descriptorCount to the number of sets times the descriptors of that type in each.",
            .whySilent =
                "Since Vulkan 1.1, running out is no invalid use but an error that the driver may return.",
            .hints = {"The picture may be no guide here.", "The trouble starts before the first frame.",
                      "Compare the pool's sizes with what is allocated from it."},
            .options = {{"variant", "quad"}},
            .edits = {{.call = "vkCreateDescriptorPool",
                       .path = "pCreateInfo.pPoolSizes[0].descriptorCount",
                       .to = "1"}},
        },
        {
            .id = "set-not-written",
            .title = "No vkUpdateDescriptorSets",
            .kind = Mistake::Kind::Invalid,
            .symptom = "The draw is refused: only the background is left.",
            .cause = "A set that has just been allocated leads nowhere, so the shader would read through a "
                     "dangling descriptor.",
            .cure = "Write each binding with vkUpdateDescriptorSets before the set is bound.",
            .hints = {"The uniform buffer holds the right matrices.",
                      "Follow the chain from the shader to the buffer, under Descriptors.",
                      "The set is bound. What is in it?"},
            .options = {{"variant", "quad"}},
            .edits = {{.call = "vkUpdateDescriptorSets"}},
        },
        {
            .id = "set-not-bound",
            .title = "No vkCmdBindDescriptorSets",
            .kind = Mistake::Kind::Invalid,
            .symptom = "The draw is refused: only the background is left.",
            .cause =
                "The pipeline layout says what kind of set the shader needs. Only a bind says which one.",
            .cure = "Call vkCmdBindDescriptorSets before the draw, in every command buffer.",
            .hints = {"The uniform buffer holds the right matrices.",
                      "Follow the chain from the shader to the buffer, under Descriptors.",
                      "The set is written. How does the draw know of it?"},
            .options = {{"variant", "quad"}},
            .edits = {{.call = "vkCmdBindDescriptorSets"}},
        },
        {
            .id = "dynamic-offset",
            .title = "An offset off the device's alignment",
            .kind = Mistake::Kind::Invalid,
            .symptom = "One bind is refused, and its draw with it: the red model is missing.",
            .cause = "A dynamic offset must be a multiple of minUniformBufferOffsetAlignment, which may be "
                     "as large as 256.",
            .cure = "Round the stride between objects up to minUniformBufferOffsetAlignment.",
            .hints = {"Count the models.", "Each draw has a bind of its own.",
                      "Compare the binds' pDynamicOffsets."},
            .options = {{"variant", "dynamic"}},
            .edits =
                {{.call = "vkCmdBindDescriptorSets", .nth = 2, .path = "pDynamicOffsets[0]", .to = "130"}},
        },
    };
}

} // namespace

std::vector<Mistake> describeMistakes() {
    std::vector<Mistake> all;
    for (const std::vector<Mistake>& group : {cameraMistakes(), blockMistakes(), setMistakes()}) {
        all.insert(all.end(), group.begin(), group.end());
    }
    return all;
}

} // namespace vkstages
