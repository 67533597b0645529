#pragma once

#include <span>
#include <string>
#include <vulkan/vulkan_core.h>

// Pipeline stages and access types, as the chapter on synchronisation defines them. Everything is worked
// out in the fine flags of synchronization2, of which the older flags are unions.
namespace vkstages::analysis {

using Stages = VkPipelineStageFlags2;
using Accesses = VkAccessFlags2;

// With ALL_COMMANDS, TRANSFER and the like replaced by what they stand for.
Stages expandStages(Stages stages);
Stages withEarlierStages(Stages stages); // what a source mask waits for
Stages withLaterStages(Stages stages);   // what a destination mask holds back
Accesses expandAccess(Accesses access);

Accesses accessOfStages(Stages stages); // all that they can perform
Accesses writesIn(Accesses access);
Stages stageOfShader(VkShaderStageFlags shaders);

// The nearest flags that vkCmdPipelineBarrier knows.
Stages classicStages(Stages stages);
Accesses classicAccess(Accesses access);

// As C++ spells them: "VK_PIPELINE_STAGE_TRANSFER_BIT".
std::string stageNames(Stages stages, bool synchronization2 = false);
std::string accessNames(Accesses access, bool synchronization2 = false);

// A box in a diagram of the pipeline.
struct StageBox {
    enum class Track { Any, Graphics, Compute, Transfer, Host };

    Stages stage = 0; // one of the older flags
    Track track = Track::Any;
    std::string_view label; // "FRAGMENT_SHADER"
    std::string_view words; // "fragment shaders"
};

std::span<const StageBox> stageBoxes(); // each track in its logical order

std::string stageWords(Stages stages); // "depth tests and colour output"

} // namespace vkstages::analysis
