#include "analysis/parts.hpp"

#include <algorithm>
#include <set>

namespace vkstages::analysis {
using Why = Undefined::Why;

namespace {

struct Held {
    std::optional<Undefined> undefined;
    bool fresh = false; // written in this frame
};

using Holdings = std::map<Subresource, Held>;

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

Holdings newImages(const capture::Capture& capture) {
    Holdings held;
    for (const auto& [id, object] : capture.objects) {
        const capture::Value& info = object.info;
        // The CPU can write a linear image, and another image or process one that shares its memory.
        if (object.type != "VkImage" || info["tiling"].u32() != VK_IMAGE_TILING_OPTIMAL ||
            (info["flags"].u32() & VK_IMAGE_CREATE_ALIAS_BIT) != 0 ||
            !info.chained("VkExternalMemoryImageCreateInfo").isNull())
            continue;
        forEachSubresource(wholeImage(capture, id), [&](Subresource part) { held[part] = {Undefined{}}; });
    }
    return held;
}

// Frames may be missing between the set-up and the first that was kept, and may have written the image.
void forgetAcrossGap(const capture::Capture& capture, const Trace& setup, const capture::Frame& next,
                     Holdings& held) {
    capture::LayoutTracker afterSetup(capture.objects, capture.setup.layoutsBefore);
    for (const capture::Command& command : setup.frame->commands)
        afterSetup.apply(command);
    const capture::LayoutTracker then(capture.objects, next.layoutsBefore);
    constexpr VkFlags drawnTo = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_STORAGE_BIT;
    for (auto& [part, state] : held) {
        const VkImageLayout layout = then.layoutOf(part.image, part.mip, part.layer);
        if (layout != afterSetup.layoutOf(part.image, part.mip, part.layer) ||
            (layout != VK_IMAGE_LAYOUT_UNDEFINED && (capture.info(part.image)["usage"].u32() & drawnTo) != 0))
            state = {};
    }
}

// Outside its render area a pass discards nothing, so it must cover what was written.
bool discardsAll(const capture::Capture& capture, const Access& access, const Box& written) {
    const capture::Value& extent = capture.info(access.object)["extent"];
    const std::int64_t sides[] = {extent["width"].as<std::int64_t>(), extent["height"].as<std::int64_t>()};
    for (std::size_t axis = 0; axis < 2; ++axis)
        if (access.box.low[axis] > written.low[axis] ||
            access.box.high[axis] <
                std::min(written.high[axis], std::max<std::int64_t>(sides[axis] >> access.range.baseMip, 1)))
            return false;
    return true;
}

class ContentsWalk {
public:
    explicit ContentsWalk(const capture::Capture& capture) : capture_(capture), held_(newImages(capture)) {}

    Holdings& held() { return held_; }

    Contents run(const Trace& trace) {
        contents_ = {};
        reported_.clear();
        for (auto& [part, state] : held_) {
            state.fresh = false;
            if (!state.undefined) continue;
            state.undefined = Undefined{state.undefined->why};
            contents_.changes[part].push_back({std::nullopt, state.undefined});
        }
        for (std::size_t command = 0; command < trace.steps.size(); ++command) {
            if (!isModelled(trace.frame->commands[command]))
                for (auto& [part, state] : held_)
                    if (state.undefined) change(part, state, command, {});
            for (const Access& access : trace.steps[command].accesses)
                if (access.isImage()) apply(access, command);
        }
        return std::move(contents_);
    }

private:
    void apply(const Access& access, std::size_t command) {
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
        if (!access.discards &&
            (access.kind == Access::Kind::Store || access.kind == Access::Kind::Transition))
            return;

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
                                : !discardsAll(capture_, access, written_[part]))
                return;
            const Why why = acquired                                  ? Why::Acquired
                            : access.kind == Access::Kind::Transition ? Why::Transition
                            : access.kind == Access::Kind::Load       ? Why::LoadDontCare
                                                                      : Why::StoreDontCare;
            change(part, state, command, {Undefined{why, command, state.fresh && !acquired}});
        });
    }

    void change(Subresource part, Held& state, std::size_t command, const Held& next) {
        if (state.undefined || next.undefined) contents_.changes[part].push_back({command, next.undefined});
        state = next;
    }

    const capture::Capture& capture_;
    Holdings held_;
    std::map<Subresource, Box> written_; // since it was last undefined
    Contents contents_;
    std::set<std::tuple<ObjectId, std::optional<std::size_t>, Access::Kind>> reported_;
};

} // namespace

void addContents(const capture::Capture& capture, const std::vector<Trace>& traces, Analysis& analysis) {
    ContentsWalk walk(capture);
    const capture::LayoutTracker start(capture.objects, capture.setup.layoutsBefore);
    for (auto& [part, state] : walk.held())
        if (start.layoutOf(part.image, part.mip, part.layer) != VK_IMAGE_LAYOUT_UNDEFINED) state = {};
    analysis.setup.contents = walk.run(traces.front());
    forgetAcrossGap(capture, traces.front(), *traces[1].frame, walk.held());
    for (const Trace& trace : std::span(traces).subspan(1))
        analysis.frame.contents = walk.run(trace);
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
