#pragma once

#include "analysis/trace/access.hpp"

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
};

// Nothing where the contents are defined, or may be. A write to any part counts as defining all of it.
std::optional<Undefined> undefinedAfter(const Contents& contents, Subresource subresource,
                                        std::size_t command);

std::string_view wordsOf(Undefined::Why why); // a label: "discarded by storeOp DONT_CARE"

} // namespace vkstages::analysis
