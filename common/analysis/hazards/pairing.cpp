#include "analysis/hazards/pairing.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

// A cell forgets its oldest touches beyond this many, which can only hide a hazard.
constexpr std::size_t mostInCell = 16;

bool boxesOverlap(const Box& one, const Box& other) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (std::max(one.low[axis], other.low[axis]) >= std::min(one.high[axis], other.high[axis]))
            return false;
    return true;
}

void remember(std::vector<std::size_t>& list, std::size_t operation) {
    if (list.size() == mostInCell) list.erase(list.begin());
    list.push_back(operation);
}

} // namespace

std::optional<std::size_t> Pairing::runOf(Resource& resource, const Operation& operation) {
    const Access& access = operation.touch.access;
    if (access.write && access.kind != Access::Kind::Attachment) ++resource.version;
    if (access.kind == Access::Kind::Transfer || access.kind > Access::Kind::Attachment) return std::nullopt;

    const capture::ImageRange& range = access.range;
    const std::array<std::uint64_t, 6> key{access.stages,
                                           access.access,
                                           access.offset + range.baseMip,
                                           access.size + range.mipCount,
                                           std::uint64_t{range.baseLayer} << 32 | range.layerCount,
                                           range.aspects};
    const auto [run, added] = resource.runs.try_emplace(key);
    if (!added && run->second.second == resource.version) {
        const Operation& known = operations_[run->second.first];
        if (known.syncsBefore == operation.syncsBefore && known.agent == operation.agent &&
            known.pass == operation.pass && known.touch.subpass == operation.touch.subpass &&
            known.touch.frame == operation.touch.frame && known.touch.access.how == access.how)
            return run->second.first;
    }
    run->second = {operations_.size(), resource.version};
    return std::nullopt;
}

void Pairing::extend(std::size_t operation, std::size_t command, Tick tick) {
    operations_[operation].touch.lastCommand = command;
    operations_[operation].tick = tick;
}

std::optional<std::size_t> Pairing::add(Operation operation) {
    Resource& resource = resources_[operation.touch.access.object];
    operation.syncsBefore = history_->size();
    if (const auto run = runOf(resource, operation)) {
        extend(*run, operation.touch.command, operation.tick);
        return run;
    }
    const Touch& touch = operations_.emplace_back(std::move(operation)).touch;
    const Access& access = touch.access;

    if (access.isImage()) {
        const ImageInfo& info = infos_->images[access.object];
        const std::uint64_t mips = info.mipLevels;
        const std::uint64_t layers = info.arrayLayers;
        const capture::ImageRange& range = access.range;
        for (const VkFlags aspect :
             {~VkFlags{VK_IMAGE_ASPECT_STENCIL_BIT}, VkFlags{VK_IMAGE_ASPECT_STENCIL_BIT}})
            for (std::uint32_t mip = range.baseMip;
                 (range.aspects & aspect) != 0 && mip < range.baseMip + range.mipCount; ++mip)
                visitCells(resource,
                           ((aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? mips : 0) + mip) * layers +
                               range.baseLayer,
                           range.layerCount, {aspect, mip, range.baseLayer});
    } else {
        // Of a range whose end the calls do not show, only the start is sure.
        const bool open = access.possible && access.kind != Access::Kind::Descriptor;
        visitCells(resource, access.offset, open ? 1 : access.size, {.offset = access.offset});
    }

    if (touch.frame == 0)
        for (auto& [first, pair] : newPairs_)
            result_.pairs.push_back(std::move(pair));
    newPairs_.clear();
    return std::nullopt;
}

void Pairing::visitCells(Resource& resource, std::uint64_t first, std::uint64_t count, Spot spot) {
    const auto splitAt = [&](std::uint64_t address) {
        const auto next = resource.cells.upper_bound(address);
        return resource.cells.try_emplace(next, address, std::prev(next)->second);
    };
    const auto end = splitAt(first + count);
    const Access& access = operations_.back().touch.access;
    for (auto cell = splitAt(first); cell != end; ++cell) {
        Spot here = spot;
        here.offset += cell->first - first;
        here.layer += static_cast<std::uint32_t>(cell->first - first);
        if (access.write)
            write(cell->second, here);
        else
            read(cell->second, here);
    }
}

void Pairing::read(Cell& cell, Spot spot) {
    const std::size_t index = operations_.size() - 1;
    const Operation& operation = operations_.back();
    const Access& access = operation.touch.access;
    if (access.kind == Access::Kind::Acquire) {
        for (const std::size_t read : cell.reads)
            if (operations_[read].touch.access.kind == Access::Kind::Present) pairWith(read, spot);
        cell = {.reads = {index}};
        return;
    }
    for (const std::size_t write : cell.writes)
        if (const Pair* pair = pairWith(write, spot))
            cell.flushed =
                cell.flushed || (pair->ordered() && pair->chain.back().kind != Link::Kind::Rasterisation);
    // What a student needs to hear is that the drawing and the reading race, not only the transition.
    if (cell.overrun && access.kind != Access::Kind::Present) pairWith(*cell.overrun, spot);

    // Whatever waits for this read waits for a like one before it.
    std::erase_if(cell.reads, [&](std::size_t read) {
        const Operation& other = operations_[read];
        return other.agent == operation.agent && other.touch.access.stages == access.stages &&
               other.touch.access.box == access.box;
    });
    remember(cell.reads, index);
}

void Pairing::write(Cell& cell, Spot spot) {
    const Access& access = operations_.back().touch.access;
    const auto overlaps = [&](std::size_t other) {
        return boxesOverlap(operations_[other].touch.access.box, access.box);
    };
    // Once a write has been flushed for a read, waiting for that read is enough.
    const bool settled = cell.flushed && std::ranges::any_of(cell.reads, overlaps);
    if (access.kind != Access::Kind::Transition) cell.overrun.reset();
    const bool transition = access.kind == Access::Kind::Transition;
    std::vector<std::size_t> behind;
    bool unchained = false;
    const auto follow = [&](std::size_t earlier) {
        const Pair* pair = pairWith(earlier, spot);
        if (pair == nullptr || !transition) return;
        const Access& before = operations_[earlier].touch.access;
        if (!pair->ordered() && before.write && !access.discards) cell.overrun = earlier;
        if (pair->ordered() && before.kind != Access::Kind::Transition) behind.push_back(earlier);
        unchained = unchained || (pair->ordered() && pair->chain.back().kind == Link::Kind::TransitionOrder);
    };
    if (!settled) std::ranges::for_each(cell.writes, follow);
    std::ranges::for_each(cell.reads, follow);
    // That transitions run in order does not put the accesses before the first one before the second.
    if (unchained) std::ranges::for_each(cell.behindTransition, follow);
    if (!transition || !behind.empty()) cell.behindTransition = std::move(behind);

    std::erase_if(cell.reads, overlaps);
    std::erase_if(cell.writes, overlaps);
    remember(cell.writes, operations_.size() - 1);
    cell.flushed = false;
}

const Pair* Pairing::pairWith(std::size_t first, Spot spot) {
    const Touch& one = operations_[first].touch;
    const Touch& other = operations_.back().touch;
    const bool sameCommand = one.frame == other.frame && one.lastCommand == other.command;
    if ((sameCommand && other.access.kind <= Access::Kind::Attachment) ||
        (one.access.kind == Access::Kind::Host && other.access.kind == Access::Kind::Host) ||
        !boxesOverlap(one.access.box, other.access.box))
        return nullptr;

    std::optional<Outcome> verdict = history_->order(operations_[first], operations_.back(), spot);
    if (!verdict) {
        result_.complete = false;
        return nullptr;
    }
    // A shader that may both read and write is taken as the reader of what came before.
    const bool reads = !other.access.write || other.access.access != writesIn(other.access.access);
    const Hazard hazard = !one.access.write ? Hazard::WriteAfterRead
                          : reads           ? Hazard::ReadAfterWrite
                                            : Hazard::WriteAfterWrite;
    latest_ = {first, operations_.size() - 1, hazard, verdict->gap, std::move(verdict->chain)};
    const auto [known, added] = newPairs_.try_emplace(first, latest_);
    if (!added && known->second.ordered() && !latest_.ordered()) known->second = latest_;
    return &latest_;
}

Dependencies Pairing::finish() {
    std::vector<bool> paired(operations_.size());
    for (const Pair& pair : result_.pairs)
        paired[pair.first] = true;
    std::vector<std::size_t> kept(operations_.size());
    for (std::size_t index = 0; index < operations_.size(); ++index) {
        const Touch& touch = operations_[index].touch;
        if (touch.frame != 0 && !paired[index]) continue;
        kept[index] = result_.touches.size();
        result_.byObject[touch.access.object].push_back(kept[index]);
        result_.touches.push_back(touch);
    }
    for (Pair& pair : result_.pairs) {
        pair.first = kept[pair.first];
        pair.second = kept[pair.second];
    }
    return std::move(result_);
}

} // namespace vkstages::analysis
