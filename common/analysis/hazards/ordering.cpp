#include "analysis/hazards/ordering.hpp"

#include <algorithm>
#include <numeric>

namespace vkstages::analysis {
namespace {

bool isQueue(Agent agent) {
    return agent < Agent::Cpu;
}

bool agentsMeet(Agent scope, Agent other) {
    return scope == other || scope == Agent::Everyone || (scope == Agent::EveryQueue && isQueue(other));
}

bool scopesMeet(const SyncScope& second, const SyncScope& first) {
    return (agentsMeet(second.agent, first.agent) || agentsMeet(first.agent, second.agent)) &&
           std::max(second.from, first.from) <= std::min(second.until, first.until) &&
           (second.execution & first.execution) != 0;
}

bool executesIn(const SyncScope& scope, const Operation& operation) {
    const Access& access = operation.touch.access;
    const bool onQueue = isQueue(operation.agent);
    return access.kind != Access::Kind::Transition && agentsMeet(scope.agent, operation.agent) &&
           scope.from <= operation.tick && operation.tick <= scope.until &&
           (!onQueue || (scope.execution & access.stages) != 0);
}

// Of an operation that executes in the scope. Of a read-and-write, the write is what must be flushed.
bool accessesIn(const SyncScope& scope, const Operation& operation, bool source) {
    const Access& access = operation.touch.access;
    const Accesses wanted = source ? writesIn(access.access) : access.access;
    return !isQueue(operation.agent) || ((scope.named & access.stages) != 0 && (scope.access & wanted) != 0);
}

bool coversSpot(const Sync& sync, ObjectId object, Spot spot) {
    if (sync.object == ObjectId::None) return true;
    if (sync.object != object) return false;
    const capture::ImageRange& range = sync.range;
    if (range.image == ObjectId::None) return spot.offset - sync.offset < sync.size;
    return (range.aspects & spot.aspect) != 0 && spot.mip - range.baseMip < range.mipCount &&
           spot.layer - range.baseLayer < range.layerCount;
}

// Follows chains forwards from one operation until they take in another.
class ChainSearch {
public:
    ChainSearch(const Operation& first, const Operation& second, Spot spot)
        : first_(first), second_(second), spot_(spot) {
        // What a layout transition writes is available of itself.
        for (const Sync& exit : first.exits)
            arrive({exit.second, true, &exit}, false);
    }

    bool done() const { return verdict_.gap == Gap::None; }

    void visit(const Sync& sync, bool isEntry = false) {
        std::optional<Reach> reach;
        if (executesIn(sync.first, first_))
            reach = {sync.second,
                     !first_.touch.access.write ||
                         (accessesIn(sync.first, first_, true) && coversSpot(sync, object(), spot_)),
                     &sync};
        for (std::size_t index = 0; index < reached_.size() && !(reach && reach->available); ++index)
            if ((!reach || reached_[index].available) && scopesMeet(reached_[index].scope, sync.first))
                reach = {sync.second, reached_[index].available, &sync, index};
        if (reach) arrive(*reach, isEntry);
    }

    Outcome finish() {
        for (const Sync& entry : second_.entries)
            if (!done()) visit(entry, true);
        return verdict_;
    }

private:
    // A second scope that comes after the first operation.
    struct Reach {
        SyncScope scope;
        bool available = false;
        const Sync* sync = nullptr;
        std::optional<std::size_t> from;
    };

    ObjectId object() const { return first_.touch.access.object; }

    void arrive(const Reach& reach, bool isEntry) {
        if (isEntry || executesIn(reach.scope, second_)) {
            const bool visible =
                isEntry || !first_.touch.access.write ||
                (accessesIn(reach.scope, second_, false) && coversSpot(*reach.sync, object(), spot_));
            const Gap gap = !reach.available ? Gap::Availability : visible ? Gap::None : Gap::Visibility;
            if (!done() && (gap == Gap::None || gap > verdict_.gap)) verdict_ = {gap, chainOf(reach)};
        }
        if (isEntry) return;
        // A scope with the same agent and stages as a known one only extends that one's end. So a
        // thousand like barriers in a row leave one entry, not a thousand.
        for (Reach& known : reached_)
            if (known.scope.agent == reach.scope.agent && (known.available || !reach.available) &&
                (reach.scope.execution & ~known.scope.execution) == 0) {
                if (known.scope.until >= reach.scope.until && known.scope.from <= reach.scope.from) return;
                if (known.available != reach.available || known.scope.execution != reach.scope.execution)
                    continue;
                known.scope.until = std::max(known.scope.until, reach.scope.until);
                return;
            }
        reached_.push_back(reach);
    }

    std::vector<Link> chainOf(const Reach& last) const {
        std::vector<Link> chain{last.sync->link};
        for (std::optional<std::size_t> at = last.from; at; at = reached_[*at].from)
            chain.insert(chain.begin(), reached_[*at].sync->link);
        return chain;
    }

    const Operation& first_;
    const Operation& second_;
    Spot spot_;
    std::vector<Reach> reached_;
    Outcome verdict_;
};

bool usesAttachment(const Access& access) {
    return access.kind >= Access::Kind::Input && access.kind <= Access::Kind::Store;
}

// Between two subpasses that only read, the driver orders a transition itself.
bool isBetweenReads(const Touch& touch) {
    const auto readOnly = [](VkImageLayout layout) {
        return layout == VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL ||
               layout == VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL ||
               layout == VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL ||
               layout == VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
    };
    return touch.transition && touch.transition->cause == capture::Transition::Cause::Subpass &&
           readOnly(touch.transition->from) && readOnly(touch.transition->to);
}

bool transitionsRunInOrder(const Operation& first, const Operation& second) {
    const auto byBarrier = [](const Touch& touch) {
        return touch.transition->cause == capture::Transition::Cause::Barrier;
    };
    return first.touch.transition && second.touch.transition && first.agent == second.agent &&
           (byBarrier(first.touch) || byBarrier(second.touch));
}

// The few guarantees that need no command.
std::optional<Link::Kind> implicitOrder(const Operation& first, const Operation& second) {
    using Kind = Access::Kind;
    const Access& one = first.touch.access;
    const Access& other = second.touch.access;
    if (one.kind == Kind::Host) return Link::Kind::Submit;
    if (other.kind == Kind::Acquire) return Link::Kind::Presentation;
    if (first.pass == 0 || first.pass != second.pass) return std::nullopt;
    if (isBetweenReads(first.touch) || isBetweenReads(second.touch)) return Link::Kind::ImplicitDependency;
    // The load comes before all that the pass does to the attachment, and the store after.
    if (one.kind == Kind::Load && usesAttachment(other)) return Link::Kind::Rasterisation;
    if (other.kind == Kind::Store && (usesAttachment(one) || one.kind == Kind::Transition))
        return Link::Kind::Rasterisation;
    const bool feedback = one.kind == Kind::Attachment && other.kind == Kind::Input;
    if (usesAttachment(one) && usesAttachment(other) && first.touch.subpass == second.touch.subpass &&
        !feedback)
        return Link::Kind::Rasterisation;
    return std::nullopt;
}

} // namespace

SyncScope firstScope(Agent agent, Tick from, Tick until, Stages stages, Accesses access) {
    return {agent, from, until, withEarlierStages(stages), expandStages(stages), expandAccess(access)};
}

SyncScope secondScope(Agent agent, Tick from, Tick until, Stages stages, Accesses access) {
    return {agent, from, until, withLaterStages(stages), expandStages(stages), expandAccess(access)};
}

void SyncHistory::add(const Sync& sync) {
    byObject_[sync.object].push_back(syncs_.size());
    syncs_.push_back(sync);
}

std::optional<Outcome> SyncHistory::order(const Operation& first, const Operation& second, Spot spot) {
    const auto orderedBy = [&](Link::Kind kind) {
        return Outcome{Gap::None,
                       {{kind, second.touch.frame, second.touch.command, second.touch.renderPass}}};
    };
    if (const auto kind = implicitOrder(first, second)) return orderedBy(*kind);
    std::optional<Outcome> chained = findChain(first, second, spot);
    // The last resort, since unlike a chain it does nothing for the accesses before the first.
    if ((!chained || chained->gap != Gap::None) && transitionsRunInOrder(first, second))
        return orderedBy(Link::Kind::TransitionOrder);
    return chained;
}

std::optional<Outcome> SyncHistory::findChain(const Operation& first, const Operation& second, Spot spot) {

    const auto search = [&](const std::vector<std::size_t>& indices) {
        ChainSearch chains(first, second, spot);
        for (auto index = indices.begin(); index != indices.end() && !chains.done(); ++index)
            chains.visit(syncs_[*index]);
        return chains.finish();
    };
    constexpr std::size_t few = 24;
    const std::size_t start = first.syncsBefore;
    if (syncs_.size() - start > 4 * few) {
        // To stay linear, try the likely ones first: those near either end, those for this object, and those
        // for all memory. A chain among some of them is a chain among all.
        std::vector<std::size_t> likely(2 * few);
        std::iota(likely.begin(), likely.begin() + few, start);
        std::iota(likely.begin() + few, likely.end(), syncs_.size() - few);
        for (const ObjectId object : {first.touch.access.object, ObjectId::None}) {
            const std::vector<std::size_t>& those = byObject_[object];
            const auto from = std::ranges::lower_bound(those, start);
            const auto count = std::min<std::ptrdiff_t>(few, those.end() - from);
            likely.insert(likely.end(), from, from + count);
            likely.insert(likely.end(), those.end() - count, those.end());
        }
        std::ranges::sort(likely);
        if (Outcome verdict = search(likely); verdict.gap == Gap::None) return verdict;
        constexpr std::size_t mostLongSearches = 200;
        if (++longSearches_ > mostLongSearches) return std::nullopt;
    }
    std::vector<std::size_t> all(syncs_.size() - start);
    std::iota(all.begin(), all.end(), start);
    return search(all);
}

} // namespace vkstages::analysis
