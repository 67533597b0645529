#include "capture/barriers.hpp"

#include "capture/schema.hpp"

namespace vkstages::capture {
namespace {

// `lists` is a VkDependencyInfo, or the arguments of an older call, which have the same three arrays.
void addBarriers(const Objects& objects, const Value& lists, const std::vector<ObjectId>& events,
                 std::vector<Barrier>& barriers) {
    const bool callHasStages = !lists["srcStageMask"].isNull();
    const Barrier shared{
        .masks = masksOf(lists, {}), .flags = lists["dependencyFlags"].u32(), .events = events};
    const std::size_t before = barriers.size();

    for (const auto& [kind, array] : {std::pair{Barrier::Kind::Memory, "pMemoryBarriers"},
                                      std::pair{Barrier::Kind::Buffer, "pBufferMemoryBarriers"},
                                      std::pair{Barrier::Kind::Image, "pImageMemoryBarriers"}}) {
        std::size_t index = 0;
        for (const Value& item : lists[array].items()) {
            Barrier& barrier = barriers.emplace_back(shared);
            barrier.kind = kind;
            barrier.index = index++;
            barrier.masks = masksOf(callHasStages ? lists : item, item);
            if (kind == Barrier::Kind::Memory) continue;

            barrier.srcQueueFamily = item["srcQueueFamilyIndex"].u32();
            barrier.dstQueueFamily = item["dstQueueFamilyIndex"].u32();
            if (kind == Barrier::Kind::Buffer) {
                barrier.buffer = item["buffer"].id();
                const VkDeviceSize whole = infoOf(objects, barrier.buffer)["size"].u64();
                barrier.offset = std::min(item["offset"].u64(), whole);
                barrier.size = std::min(item["size"].u64(), whole - barrier.offset);
            } else {
                barrier.range = rangeOf(objects, item["image"].id(), item["subresourceRange"]);
                barrier.oldLayout = item["oldLayout"].as<VkImageLayout>();
                barrier.newLayout = item["newLayout"].as<VkImageLayout>();
            }
        }
    }
    if (callHasStages && barriers.size() == before) barriers.push_back(shared);
}

// Both halves of a transfer between queue families name the same transition, which happens once.
bool repeatsTransition(const Objects& objects, const Command& command, const Barrier& barrier) {
    return barrier.srcQueueFamily != barrier.dstQueueFamily &&
           barrier.srcQueueFamily < VK_QUEUE_FAMILY_FOREIGN_EXT && command.queue != ObjectId::None &&
           infoOf(objects, command.queue)["queueFamilyIndex"].u32() == barrier.dstQueueFamily &&
           infoOf(objects, barrier.range.image)["sharingMode"].u32() == VK_SHARING_MODE_EXCLUSIVE;
}

} // namespace

Masks masksOf(const Value& stages, const Value& access) {
    const schema::Type* type = stages["srcStageMask"].type();
    return {.srcStages = stages["srcStageMask"].u64(),
            .srcAccess = access["srcAccessMask"].u64(),
            .dstStages = stages["dstStageMask"].u64(),
            .dstAccess = access["dstAccessMask"].u64(),
            .synchronization2 = type != nullptr && type->size == sizeof(VkFlags64)};
}

std::vector<Barrier> barriersOf(const Objects& objects, const Command& command) {
    std::vector<Barrier> barriers;
    const Value& args = command.args;
    if (command.call == "vkCmdPipelineBarrier" || command.call == "vkCmdWaitEvents") {
        std::vector<ObjectId> events;
        for (const Value& event : args["pEvents"].items())
            events.push_back(event.id());
        addBarriers(objects, args, events, barriers);
    } else if (command.call == "vkCmdPipelineBarrier2") {
        addBarriers(objects, args["pDependencyInfo"], {}, barriers);
    } else if (command.call == "vkCmdWaitEvents2") {
        for (std::size_t index = 0; index < args["pEvents"].items().size(); ++index)
            addBarriers(objects, args["pDependencyInfos"][index], {args["pEvents"][index].id()}, barriers);
    }
    for (Barrier& barrier : barriers)
        if (repeatsTransition(objects, command, barrier)) barrier.oldLayout = barrier.newLayout;
    return barriers;
}

} // namespace vkstages::capture
