#pragma once

#include "analysis/trace/trace.hpp"
#include <set>

// Where Vulkan leaves an image's contents undefined.
namespace vkstages::analysis {

struct Undefined {
    enum class Why {
        NeverWritten,
        Transition, // from VK_IMAGE_LAYOUT_UNDEFINED
        LoadDontCare,
        StoreDontCare,
        Acquired, // an old picture at best
    };

    Why why = Why::NeverWritten;
    std::optional<std::size_t> command; // that made it so; nothing where that was before this frame
    bool lost = false;                  // what this frame had written there was thrown away
};

struct Subresource {
    ObjectId image{};
    std::uint32_t mip = 0;
    std::uint32_t layer = 0;
    bool stencil = false; // the stencil aspect, and not colour or depth

    auto operator<=>(const Subresource&) const = default;
};

struct Contents {
    struct Change {
        std::optional<std::size_t> command; // nothing for the state that the frame starts in
        std::optional<Undefined> undefined;
    };

    struct Read {
        std::size_t command = 0;
        Access access;
        Undefined undefined;
    };

    std::map<Subresource, std::vector<Change>> changes; // one that is not here is defined throughout
    std::vector<Read> undefinedReads;                   // the first of each cause
    std::set<ObjectId> everWritten; // the images that this frame, or one before it, may have written
};

// Follows the contents through the set-up, and then through the frames, oldest first.
class ContentsTracker {
public:
    ContentsTracker(const capture::Capture& capture, const Infos& infos);

    Contents next(const capture::Frame& frame, const Trace& trace);

private:
    struct Held {
        std::optional<Undefined> undefined;
        bool fresh = false; // written in this frame
    };

    void forgetAcrossGap(const capture::Frame& next);
    void apply(const Access& access, std::size_t command);
    void change(Subresource part, Held& state, std::size_t command, const Held& next);

    const capture::Capture& capture_;
    const Infos& infos_;
    std::map<Subresource, Held> held_;
    std::map<Subresource, Box> written_;              // since it was last undefined
    std::optional<capture::ImageLayouts> afterSetup_; // until the first frame
    Contents contents_;
    std::set<std::tuple<ObjectId, std::optional<std::size_t>, Access::Kind>> reported_;
};

// Nothing where the contents are defined, or may be. A write to any part counts as defining all of it.
std::optional<Undefined> undefinedAfter(const Contents& contents, Subresource subresource,
                                        std::size_t command);

std::string_view wordsOf(Undefined::Why why); // a label: "discarded by storeOp DONT_CARE"

} // namespace vkstages::analysis
