#include "analysis/trace/contents.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace vkstages::analysis {
using Why = Undefined::Why;

namespace {

template <class Visit>
void forEachSubresource(const capture::ImageRange& range, Visit visit) {
    for (const bool stencil : {false, true}) {
        const VkFlags aspect = VK_IMAGE_ASPECT_STENCIL_BIT;
        if ((range.aspects & (stencil ? aspect : ~aspect)) == 0) continue;
        for (std::uint32_t mip = range.baseMip; mip < range.baseMip + range.mipCount; ++mip)
            for (std::uint32_t layer = range.baseLayer; layer < range.baseLayer + range.layerCount; ++layer)
                visit(Subresource{range.image, mip, layer, stencil});
    }
}

// Outside its render area a pass discards nothing, so it must cover what was written.
bool discardsAll(VkExtent3D extent, const Access& access, const Box& written) {
    const std::int64_t sides[] = {extent.width, extent.height};
    for (std::size_t axis = 0; axis < 2; ++axis)
        if (access.box.low[axis] > written.low[axis] ||
            access.box.high[axis] <
                std::min(written.high[axis], std::max<std::int64_t>(sides[axis] >> access.range.baseMip, 1)))
            return false;
    return true;
}

} // namespace

ContentsTracker::ContentsTracker(const capture::Capture& capture, const Infos& infos)
    : capture_(capture), infos_(infos) {
    const capture::LayoutTracker start(capture.objects, capture.setup.layoutsBefore);
    for (const auto& [id, image] : infos.images.all)
        // The CPU can write a linear image, and another image or process one that shares its memory.
        if (image.optimal && !image.sharesMemory)
            forEachSubresource(capture::wholeImage(capture.objects, id), [&](Subresource part) {
                const bool unused =
                    start.layoutOf(part.image, part.mip, part.layer) == VK_IMAGE_LAYOUT_UNDEFINED;
                held_[part] = unused ? Held{Undefined{}} : Held{};
            });
}

// Frames may be missing between the set-up and the first that was kept, and may have written the image.
void ContentsTracker::forgetAcrossGap(const capture::Frame& next) {
    const capture::LayoutTracker afterSetup(capture_.objects, *std::exchange(afterSetup_, std::nullopt));
    const capture::LayoutTracker then(capture_.objects, next.layoutsBefore);
    constexpr VkFlags drawnTo = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_STORAGE_BIT;
    for (auto& [part, state] : held_) {
        const VkImageLayout layout = then.layoutOf(part.image, part.mip, part.layer);
        if (layout != afterSetup.layoutOf(part.image, part.mip, part.layer) ||
            (layout != VK_IMAGE_LAYOUT_UNDEFINED && (infos_.images[part.image].usage & drawnTo) != 0))
            state = {};
    }
}

Contents ContentsTracker::next(const capture::Frame& frame, const Trace& trace) {
    if (afterSetup_) forgetAcrossGap(frame);
    if (&frame == &capture_.setup) afterSetup_ = trace.layoutsAfter;
    contents_ = {.everWritten = std::move(contents_.everWritten)};
    reported_.clear();
    for (auto& [part, state] : held_) {
        state.fresh = false;
        if (!state.undefined) continue;
        state.undefined = Undefined{state.undefined->why};
        contents_.changes[part].push_back({std::nullopt, state.undefined});
    }
    for (std::size_t command = 0; command < trace.steps.size(); ++command) {
        if (!trace.steps[command].isModelled())
            for (auto& [part, state] : held_) {
                contents_.everWritten.insert(part.image);
                if (state.undefined) change(part, state, command, {});
            }
        for (const Access& access : trace.steps[command].accesses)
            if (access.isImage()) apply(access, command);
    }
    return contents_;
}

void ContentsTracker::apply(const Access& access, std::size_t command) {
    const capture::ImageRange& range = access.range;
    const bool acquired = access.kind == Access::Kind::Acquire;
    if (!access.write && !acquired) {
        // Which other mip levels and layers a shader reads, the calls do not show.
        const auto found = held_.find(
            {range.image, range.baseMip, range.baseLayer, range.aspects == VK_IMAGE_ASPECT_STENCIL_BIT});
        if (found != held_.end() && found->second.undefined && !access.possible &&
            reported_.emplace(range.image, found->second.undefined->command, access.kind).second)
            contents_.undefinedReads.push_back({command, access, *found->second.undefined});
        return;
    }
    if (!access.discards && (access.kind == Access::Kind::Store || access.kind == Access::Kind::Transition))
        return;

    if (!access.discards && !acquired) contents_.everWritten.insert(range.image);
    forEachSubresource(range, [&](Subresource part) {
        Held& state = held_[part];
        if (!access.discards && !acquired) {
            Box& written = written_.try_emplace(part, state.undefined ? access.box : Box{}).first->second;
            if (state.undefined) written = access.box;
            for (std::size_t axis = 0; axis < 2; ++axis) {
                written.low[axis] = std::min(written.low[axis], access.box.low[axis]);
                written.high[axis] = std::max(written.high[axis], access.box.high[axis]);
            }
            change(part, state, command, {.fresh = true});
            return;
        }
        if (state.undefined ? state.undefined->lost && !acquired
                            : !discardsAll(infos_.images[range.image].extent, access, written_[part]))
            return;
        const Why why = acquired                                  ? Why::Acquired
                        : access.kind == Access::Kind::Transition ? Why::Transition
                        : access.kind == Access::Kind::Load       ? Why::LoadDontCare
                                                                  : Why::StoreDontCare;
        change(part, state, command, {Undefined{why, command, state.fresh && !acquired}});
    });
}

void ContentsTracker::change(Subresource part, Held& state, std::size_t command, const Held& next) {
    if (state.undefined || next.undefined) contents_.changes[part].push_back({command, next.undefined});
    state = next;
}

std::optional<Undefined> undefinedAfter(const Contents& contents, Subresource subresource,
                                        std::size_t command) {
    const auto found = contents.changes.find(subresource);
    if (found == contents.changes.end()) return std::nullopt;
    const auto next =
        std::ranges::upper_bound(found->second, std::optional(command), {}, &Contents::Change::command);
    return next == found->second.begin() ? std::nullopt : std::prev(next)->undefined;
}

std::string_view wordsOf(Why why) {
    switch (why) {
    case Why::NeverWritten: return "never written";
    case Why::Transition: return "discarded by a transition from UNDEFINED";
    case Why::LoadDontCare: return "discarded by loadOp DONT_CARE";
    case Why::StoreDontCare: return "discarded by storeOp DONT_CARE";
    case Why::Acquired: break;
    }
    return "just acquired";
}

} // namespace vkstages::analysis
