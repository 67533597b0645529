// Quoted names are sections of the Vulkan specification, in its chapters on synchronisation and render
// passes.
#include "reference_order.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace vkstages::test {
namespace {
namespace spec {
using analysis::Access;
using analysis::Touch;
using Kind = Access::Kind;

// "Pipeline Stages": the graphics stages that the work names, in their logical order.
constexpr VkFlags64 graphicsOrder[] = {
    VK_PIPELINE_STAGE_VERTEX_INPUT_BIT,         VK_PIPELINE_STAGE_VERTEX_SHADER_BIT,
    VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT, VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
    VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,  VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT};

// The stages whose accesses a mask covers. TOP_OF_PIPE and BOTTOM_OF_PIPE have none.
VkFlags64 namedBy(VkFlags64 mask) {
    VkFlags64 stages = 0;
    if ((mask & (VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)) != 0)
        stages |= VK_PIPELINE_STAGE_TRANSFER_BIT;
    for (const VkFlags64 stage : graphicsOrder)
        if ((mask & (stage | VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)) != 0)
            stages |= stage;
    return stages;
}

// Every pipeline begins and ends with these. Two dependencies may chain through one of them, which is the
// reading that confirms fewer hazards.
constexpr VkFlags64 top = VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT;
constexpr VkFlags64 bottom = VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT;
constexpr VkFlags64 everyStage = ~VkFlags64{0};

// A source mask also waits for the logically earlier stages.
VkFlags64 awaitedBy(VkFlags64 mask) {
    if ((mask & (bottom | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)) != 0) return everyStage;
    VkFlags64 stages = namedBy(mask) | top;
    for (std::size_t index = std::size(graphicsOrder) - 1; index > 0; --index)
        if ((stages & graphicsOrder[index]) != 0) stages |= graphicsOrder[index - 1];
    return stages;
}

// A destination mask also holds back the logically later ones.
VkFlags64 heldBackBy(VkFlags64 mask) {
    if ((mask & (top | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)) != 0) return everyStage;
    VkFlags64 stages = namedBy(mask) | bottom;
    for (std::size_t index = 1; index < std::size(graphicsOrder); ++index)
        if ((stages & graphicsOrder[index - 1]) != 0) stages |= graphicsOrder[index];
    return stages;
}

struct Work {
    VkFlags64 stages = 0;
    VkFlags64 access = 0; // each bit that names it
};

// "Access Types", "Render Pass Load Operations" and "Render Pass Store Operations".
Work workOf(const Access& access) {
    const auto at = [&](VkFlags64 stages, VkFlags64 read, VkFlags64 write) {
        return Work{stages,
                    access.write ? write | VK_ACCESS_MEMORY_WRITE_BIT : read | VK_ACCESS_MEMORY_READ_BIT};
    };
    const auto attachment = [&](VkFlags64 depthStages) {
        return (access.range.aspects & VK_IMAGE_ASPECT_COLOR_BIT) != 0
                   ? at(VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
                        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT)
                   : at(depthStages, VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
                        VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT);
    };
    constexpr VkFlags64 early = VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT;
    constexpr VkFlags64 late = VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
    switch (access.kind) {
    case Kind::Transfer:
        return at(VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT, VK_ACCESS_TRANSFER_WRITE_BIT);
    case Kind::Fetch: return at(VK_PIPELINE_STAGE_VERTEX_INPUT_BIT, VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT, 0);
    case Kind::Descriptor: return at(VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_ACCESS_SHADER_READ_BIT, 0);
    case Kind::Load: return attachment(early);
    case Kind::Attachment: return attachment(early | late);
    case Kind::Store: return attachment(late);
    default:
        throw std::logic_error("the reference order does not know this access: " + std::string(access.how));
    }
}

// The work touches one mip level at a time, and always its first texel.
bool shareMemory(const Access& one, const Access& other) {
    if (one.object != other.object) return false;
    if (one.isImage()) return one.range.baseMip == other.range.baseMip;
    return one.offset < other.offset + other.size && other.offset < one.offset + one.size;
}

// A buffer or image barrier limits its access scopes to a part of one resource.
bool covers(const analysis::BarrierEntry* entry, const Access& access) {
    if (entry == nullptr || entry->object == capture::ObjectId::None) return true;
    if (entry->object != access.object) return false;
    return access.isImage()
               ? access.range.baseMip - entry->barrier->range.baseMip < entry->barrier->range.mipCount
               : access.offset - entry->barrier->offset < entry->barrier->size;
}

// "Rasterization Order": within one subpass the load comes first, then the draws in order, then the store.
bool inRasterisationOrder(const Touch& one, const Touch& other) {
    const auto ofAttachment = [](Kind kind) {
        return kind == Kind::Load || kind == Kind::Attachment || kind == Kind::Store;
    };
    return one.passBegunAt == other.passBegunAt && one.subpass == other.subpass &&
           ofAttachment(one.access.kind) && ofAttachment(other.access.kind);
}

// "Image Layout Transitions": a barrier's transition keeps its place among the queue's other transitions.
bool inSubmissionOrder(const Touch& one, const Touch& other) {
    return one.transition && other.transition && (!one.passBegunAt || !other.passBegunAt);
}

// A load belongs to the subpass that follows its command.
std::size_t placeOf(const Touch& touch) {
    return touch.command + (touch.access.kind == Kind::Load ? 1 : 0);
}

} // namespace spec
} // namespace

ReferenceOrder::ReferenceOrder(std::span<const analysis::Touch> touches,
                               std::span<const analysis::BarrierEntry> barriers)
    : touches_(touches) {
    for (const analysis::BarrierEntry& entry : barriers)
        if (entry.barrier) addBarrier(entry);
    std::set<std::size_t> passes;
    for (const analysis::Touch& touch : touches)
        if (touch.passBegunAt && passes.insert(*touch.passBegunAt).second)
            addPass(*touch.passBegunAt, barriers);
}

void ReferenceOrder::addBarrier(const analysis::BarrierEntry& entry) {
    Dependency dependency{
        .src = {.last = entry.command, .stages = entry.masks.srcStages, .access = entry.masks.srcAccess},
        .dst = {.first = entry.command + 1, .stages = entry.masks.dstStages, .access = entry.masks.dstAccess},
        .barrier = &entry};
    for (std::size_t index = 0; index < touches_.size(); ++index)
        if (touches_[index].command == entry.command) dependency.transitions.push_back(index);
    dependencies_.push_back(dependency);
}

// "Render Pass Creation", on subpass dependencies and automatic layout transitions.
void ReferenceOrder::addPass(std::size_t begin, std::span<const analysis::BarrierEntry> barriers) {
    std::vector<Side> subpasses;
    std::vector<std::size_t> firstTransitions;
    std::vector<std::size_t> finalTransitions;
    for (std::size_t index = 0; index < touches_.size(); ++index) {
        const analysis::Touch& touch = touches_[index];
        if (touch.passBegunAt != begin) continue;
        if (touch.transition) {
            (touch.command == begin ? firstTransitions : finalTransitions).push_back(index);
            continue;
        }
        if (touch.subpass == subpasses.size()) subpasses.push_back({.first = spec::placeOf(touch)});
        subpasses.at(touch.subpass).last = spec::placeOf(touch);
    }
    const std::size_t end = subpasses.back().last; // where the stores are

    constexpr std::uint32_t external = VK_SUBPASS_EXTERNAL;
    const auto add = [&](std::uint32_t src, std::uint32_t dst, const capture::Masks& masks) {
        const Side before = src == external ? Side{.last = begin} : subpasses.at(src);
        const Side after = dst == external ? Side{.first = end + 1} : subpasses.at(dst);
        Dependency dependency{.src = {before.first, before.last, masks.srcStages, masks.srcAccess},
                              .dst = {after.first, after.last, masks.dstStages, masks.dstAccess}};
        if (src == external) dependency.transitions = firstTransitions;
        if (dst == external) dependency.transitions = finalTransitions;
        dependencies_.push_back(dependency);
    };
    bool entered = false;
    bool left = false;
    for (const analysis::BarrierEntry& entry : barriers) {
        if (entry.kind != analysis::BarrierEntry::Kind::SubpassDependency || entry.command < begin ||
            entry.command > end)
            continue;
        add(entry.srcSubpass, entry.dstSubpass, entry.masks);
        entered = entered || entry.srcSubpass == external;
        left = left || entry.dstSubpass == external;
    }

    // The implicit ones exist only where a transition has no written one.
    constexpr VkFlags64 reads =
        VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
    constexpr VkFlags64 writes =
        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    if (!entered && !firstTransitions.empty())
        add(external, 0, {spec::top, 0, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, reads | writes});
    if (!left && !finalTransitions.empty())
        add(static_cast<std::uint32_t>(subpasses.size() - 1), external,
            {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, writes, spec::bottom, 0});
}

// A read follows the last write. A write follows the reads since then, or with none, that write itself.
std::vector<std::size_t> ReferenceOrder::predecessorsOf(std::size_t touch) const {
    const analysis::Access& access = touches_[touch].access;
    std::vector<std::size_t> found;
    for (std::size_t index = touch; index-- > 0;) {
        const analysis::Access& earlier = touches_[index].access;
        if (!spec::shareMemory(earlier, access)) continue;
        if (earlier.write ? found.empty() : access.write) found.push_back(index);
        if (earlier.write) break;
    }
    return found;
}

// It waits for the touch, and makes available what that wrote. A transition's writes are so of themselves.
bool ReferenceOrder::startsChain(const Dependency& dependency, std::size_t touch) const {
    const analysis::Touch& first = touches_[touch];
    if (first.transition) return std::ranges::count(dependency.transitions, touch) != 0;
    const Side& side = dependency.src;
    const spec::Work work = spec::workOf(first.access);
    if (spec::placeOf(first) < side.first || spec::placeOf(first) > side.last) return false;
    if (!first.access.write) return (spec::awaitedBy(side.stages) & work.stages) != 0;
    return (spec::namedBy(side.stages) & work.stages) != 0 && (side.access & work.access) != 0 &&
           spec::covers(dependency.barrier, first.access);
}

// It holds the touch back, and makes a write visible to it. A transition sees all that is available.
bool ReferenceOrder::endsChain(const Dependency& dependency, std::size_t touch, bool afterWrite) const {
    const analysis::Touch& second = touches_[touch];
    if (second.transition) return std::ranges::count(dependency.transitions, touch) != 0;
    const Side& side = dependency.dst;
    const spec::Work work = spec::workOf(second.access);
    if (spec::placeOf(second) < side.first || spec::placeOf(second) > side.last) return false;
    if (!afterWrite) return (spec::heldBackBy(side.stages) & work.stages) != 0;
    return (spec::namedBy(side.stages) & work.stages) != 0 && (side.access & work.access) != 0 &&
           spec::covers(dependency.barrier, second.access);
}

// "Execution and Memory Dependencies": two dependencies chain where the scopes between them intersect.
bool ReferenceOrder::chained(std::size_t first, std::size_t second) const {
    std::vector<const Dependency*> reached;
    for (const Dependency& dependency : dependencies_)
        if (startsChain(dependency, first)) reached.push_back(&dependency);
    for (std::size_t index = 0; index < reached.size(); ++index) {
        if (endsChain(*reached[index], second, touches_[first].access.write)) return true;
        const Side& dst = reached[index]->dst;
        for (const Dependency& next : dependencies_)
            if (std::max(dst.first, next.src.first) <= std::min(dst.last, next.src.last) &&
                (spec::heldBackBy(dst.stages) & spec::awaitedBy(next.src.stages)) != 0 &&
                std::ranges::count(reached, &next) == 0)
                reached.push_back(&next);
    }
    return false;
}

std::vector<std::size_t> ReferenceOrder::racesOf(std::size_t touch) const {
    std::vector<std::size_t> races;
    std::vector<std::size_t> pending = predecessorsOf(touch);
    while (!pending.empty()) {
        const std::size_t earlier = pending.back();
        pending.pop_back();
        if (spec::inRasterisationOrder(touches_[earlier], touches_[touch]) || chained(earlier, touch))
            continue;
        if (spec::inSubmissionOrder(touches_[earlier], touches_[touch]))
            // That orders the two transitions alone, and not what the earlier one follows.
            std::ranges::copy(predecessorsOf(earlier), std::back_inserter(pending));
        else
            races.push_back(earlier);
    }
    return races;
}

std::optional<std::size_t> ReferenceOrder::firstRacingCommand() const {
    for (std::size_t index = 0; index < touches_.size(); ++index)
        if (!racesOf(index).empty()) return touches_[index].command;
    return std::nullopt;
}

} // namespace vkstages::test
