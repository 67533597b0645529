#pragma once

#include "analysis/trace/contents.hpp"
#include "analysis/views/texel_colours.hpp"
#include "ui/state.hpp"

#include <set>

namespace vkstages::ui {

// One part of an image, after one command of the frame.
struct ImageMoment {
    capture::ImagePart part;
    std::size_t command = 0;

    auto operator<=>(const ImageMoment&) const = default;
};

using ReadImage = std::shared_ptr<const capture::ImageContents>;

// What the image viewer shows, and how.
struct Viewer {
    std::optional<std::size_t> stage; // another one starts afresh
    std::string imageName;            // by name, so that it outlasts a rebuild; empty for the backbuffer
    capture::ImagePart part;
    ObjectId followed{}; // the selection, when it was last looked at
    std::optional<std::size_t> channel;
    std::optional<std::uint32_t> sample;
    bool stretched = true;         // to a useful range, for depth and integers
    std::optional<float> zoom;     // screen units to a texel; nothing: the image fits
    ImVec2 centre{0.5F, 0.5F};     // as a part of the image's size, and so the same in every mip
    std::optional<ImVec2> pointed; // the same
    std::optional<ImVec2> pinned;  // the same
    bool enlarged = false;         // it has the picture's place
};

struct Stepping {
    // Asked for anew in each frame, so that nothing is read or measured for a panel that is out of sight.
    std::set<ImageMoment> wanted;
    bool wantsStatistics = false;

    // The host's answers, which come a frame later at the soonest.
    std::map<ImageMoment, ReadImage> read;
    std::map<ImageMoment, std::string> unanswered; // why: it was refused, or is long in coming
    std::string whyNoStatistics;                   // empty unless they were refused

    struct Uploaded {
        std::weak_ptr<const capture::ImageContents> source;
        analysis::TexelGrid grid;
        analysis::Look look;
        ImTextureID texture{};
    };
    std::map<std::string, Uploaded> uploaded; // by the texture's name
    std::map<std::weak_ptr<const capture::ImageContents>, analysis::ValueRange, std::owner_less<>> ranges;
    Viewer viewer;
};

// What there is to show of an image.
struct Sight {
    ImageMoment moment;
    std::optional<analysis::Undefined> undefined;
    ReadImage read; // null where it is undefined, or has not arrived

    const capture::Texels* texels() const { return read && read->problem.empty() ? &read->texels : nullptr; }
};

// Both ask the host for it. The second is at the step; where there is none, at the last command that leaves
// the contents defined.
Sight sightAt(const Ui& ui, const ImageMoment& moment);
Sight sightOf(const Ui& ui, const capture::ImagePart& part);

ImU32 screenColour(const analysis::Rgba& colour);
analysis::ValueRange usefulRangeOf(const Ui& ui, const ReadImage& image);
// Uploads only where something has changed since the last call with that name.
ImTextureID textureOf(const Ui& ui, const std::string& name, const ReadImage& image,
                      const analysis::TexelGrid& grid, const analysis::Look& look = {});

// Stripes and the reason, for a sight with no texels.
void drawNoTexels(const Ui& ui, const ImRect& box, const Sight& sight, bool withReason);

// Across the top of the box. Returns its height.
float drawStepBanner(const Ui& ui, const ImRect& box, std::string_view subject);

// For the picture's area. Each returns whether it drew there in place of the running picture.
bool drawSteppedPicture(const Ui& ui, const ImRect& box);
bool drawEnlargedViewer(const Ui& ui, const ImRect& box);

} // namespace vkstages::ui
