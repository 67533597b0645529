// What a stage is given in place of the results of a stopped call.
#include "capture/raw_memory.hpp"
#include "layer/edits/editing.hpp"

#include <algorithm>

namespace vkstages::layer {
namespace {

// Objects that a stage only hands to other calls. It cannot do without real memory, fences or commands.
constexpr std::string_view phantomMakers[] = {
    "vkCreateBuffer",
    "vkCreateBufferView",
    "vkCreateImage",
    "vkCreateImageView",
    "vkCreateSampler",
    "vkCreateShaderModule",
    "vkCreateRenderPass",
    "vkCreateFramebuffer",
    "vkCreatePipelineLayout",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
    "vkCreateDescriptorSetLayout",
    "vkCreateDescriptorPool",
    "vkAllocateDescriptorSets",
};

// Calls whose results cannot be made up.
constexpr std::string_view failingPrefixes[] = {"vkCreate", "vkAllocate", "vkGet",      "vkMap",
                                                "vkWait",   "vkAcquire",  "vkQueueWait"};

std::span<RawHandle> handlesToFill(const Call& call) {
    if (call.id() == CallId::vkAllocateDescriptorSets) {
        const auto& arguments = call.as<args::vkAllocateDescriptorSets>();
        return {reinterpret_cast<RawHandle*>(arguments.pDescriptorSets),
                arguments.pAllocateInfo->descriptorSetCount};
    }
    const capture::schema::Member& last = call.schema.arguments->members.back();
    return {capture::load<RawHandle*>(call.arguments + last.offset),
            last.shape == capture::schema::Shape::Array ? capture::lengthOf(last, call.arguments) : 1};
}

// A buffer gets room for all that the stage may write through a mapping.
void makeUpRequirements(const Call& call) {
    const std::string_view name = call.name();
    const Value arguments = call.encoded();
    const bool second = name.ends_with('2');
    const ObjectId buffer = (second ? arguments["pInfo"] : arguments)["buffer"].id();
    const VkMemoryRequirements requirements{
        .size = std::max<VkDeviceSize>(capture::infoOf(call.device.objects.all(), buffer)["size"].u64(), 256),
        .alignment = 256,
        .memoryTypeBits = ~0U};
    // The four calls have the same shape: the device, one input, and the result.
    if (second)
        call.as<args::vkGetImageMemoryRequirements2>().pMemoryRequirements->memoryRequirements = requirements;
    else
        *call.as<args::vkGetImageMemoryRequirements>().pMemoryRequirements = requirements;
}

} // namespace

VkResult standInFor(Call& call, Editing& editing) {
    const std::string_view name = call.name();
    if (std::ranges::count(phantomMakers, name) != 0) {
        constexpr std::uint64_t firstPhantom = 0xFA15'E000'0000'0000;
        for (RawHandle& handle : handlesToFill(call))
            handle = RawHandle{firstPhantom + ++editing.phantomsMade};
        return VK_SUCCESS;
    }
    if (name.starts_with("vkGetImageMemoryRequirements") || name.starts_with("vkGetBufferMemoryRequirements"))
        makeUpRequirements(call);
    const auto begins = [&](std::string_view prefix) { return name.starts_with(prefix); };
    return std::ranges::any_of(failingPrefixes, begins) ? VK_ERROR_VALIDATION_FAILED_EXT : VK_SUCCESS;
}

} // namespace vkstages::layer
