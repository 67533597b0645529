#include "capture/barriers.hpp"

namespace vkstages::capture {
namespace {

// `lists` is a VkDependencyInfo, or the arguments of an older call, which have the same three arrays.
template <class Lists>
void addBarriers(const Objects& objects, Lists lists, const std::vector<ObjectId>& events,
                 std::vector<Barrier>& barriers) {
    constexpr bool callHasStages = requires { lists.srcStageMask(); };
    Barrier shared{.events = events};
    if constexpr (requires { lists.dependencyFlags(); }) shared.flags = lists.dependencyFlags();
    const std::size_t before = barriers.size();
    const auto add = [&](Barrier::Kind kind, std::size_t index, auto item) -> Barrier& {
        Barrier& barrier = barriers.emplace_back(shared);
        barrier.kind = kind;
        barrier.index = index;
        if constexpr (callHasStages)
            barrier.masks = masksOf(lists, item);
        else
            barrier.masks = masksOf(item, item);
        if constexpr (requires { item.srcQueueFamilyIndex(); }) {
            barrier.srcQueueFamily = item.srcQueueFamilyIndex();
            barrier.dstQueueFamily = item.dstQueueFamilyIndex();
        }
        return barrier;
    };
    for (std::size_t index = 0; const auto item : lists.pMemoryBarriers())
        add(Barrier::Kind::Memory, index++, item);
    for (std::size_t index = 0; const auto item : lists.pBufferMemoryBarriers()) {
        Barrier& barrier = add(Barrier::Kind::Buffer, index++, item);
        barrier.buffer = item.buffer();
        const VkDeviceSize whole = infoAs<VkBufferCreateInfo>(objects, barrier.buffer).size();
        barrier.offset = std::min(item.offset(), whole);
        barrier.size = std::min(item.size(), whole - barrier.offset);
    }
    for (std::size_t index = 0; const auto item : lists.pImageMemoryBarriers()) {
        Barrier& barrier = add(Barrier::Kind::Image, index++, item);
        barrier.range = rangeOf(objects, item.image(), item.subresourceRange());
        barrier.oldLayout = item.oldLayout();
        barrier.newLayout = item.newLayout();
    }
    if constexpr (callHasStages) {
        shared.masks = masksOf(lists, Typed<VkMemoryBarrier>());
        if (barriers.size() == before) barriers.push_back(shared);
    }
}

// Both halves of a transfer between queue families name the same transition, which happens once.
bool repeatsTransition(const Objects& objects, const Command& command, const Barrier& barrier) {
    return barrier.srcQueueFamily != barrier.dstQueueFamily &&
           barrier.srcQueueFamily < VK_QUEUE_FAMILY_FOREIGN_EXT && command.queue != ObjectId::None &&
           familyOfQueue(objects, command.queue) == barrier.dstQueueFamily &&
           infoAs<VkImageCreateInfo>(objects, barrier.range.image).sharingMode() == VK_SHARING_MODE_EXCLUSIVE;
}

} // namespace

std::vector<Barrier> barriersOf(const Objects& objects, const Command& command) {
    std::vector<Barrier> barriers;
    if (command.call == CallId::vkCmdPipelineBarrier) {
        addBarriers(objects, Typed<args::vkCmdPipelineBarrier>(command.args), {}, barriers);
    } else if (command.call == CallId::vkCmdPipelineBarrier2) {
        addBarriers(objects, Typed<args::vkCmdPipelineBarrier2>(command.args).pDependencyInfo(), {},
                    barriers);
    } else if (command.call == CallId::vkCmdWaitEvents) {
        const Typed<args::vkCmdWaitEvents> wait(command.args);
        addBarriers(objects, wait, wait.pEvents().copied(), barriers);
    } else if (command.call == CallId::vkCmdWaitEvents2) {
        const Typed<args::vkCmdWaitEvents2> wait(command.args);
        for (std::size_t index = 0; index < wait.pEvents().size(); ++index)
            addBarriers(objects, wait.pDependencyInfos()[index], {wait.pEvents()[index]}, barriers);
    }
    for (Barrier& barrier : barriers)
        if (repeatsTransition(objects, command, barrier)) barrier.oldLayout = barrier.newLayout;
    return barriers;
}

std::vector<Barrier> hostTransitionsOf([[maybe_unused]] const Objects& objects,
                                       [[maybe_unused]] const Command& command) {
    std::vector<Barrier> transitions;
#ifdef VK_EXT_host_image_copy
    for (const auto item : Typed<args::vkTransitionImageLayoutEXT>(command.args).pTransitions())
        transitions.push_back({.kind = Barrier::Kind::Image,
                               .range = rangeOf(objects, item.image(), item.subresourceRange()),
                               .oldLayout = item.oldLayout(),
                               .newLayout = item.newLayout()});
#endif
    return transitions;
}

} // namespace vkstages::capture
