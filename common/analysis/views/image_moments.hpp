#pragma once

#include "analysis/analysis.hpp"
#include "capture/texels.hpp"

// At which commands of the frame an image is worth looking at.
namespace vkstages::analysis {

Subresource subresourceOf(const Infos& infos, const capture::ImagePart& part);

// The last of `count` commands after which the contents are defined; nothing where they never are.
std::optional<std::size_t> lastDefined(const Contents& contents, Subresource subresource, std::size_t count);

struct Resolve {
    std::size_t command = 0; // after which the target has the colours
    capture::ImagePart target;
};

// The resolve that takes these samples as they are after `command`, each pixel to the same place. Nothing
// where there is none, or where something may draw in between.
std::optional<Resolve> resolveOf(const Trace& frame, const capture::ImagePart& samples, std::size_t command);

// Whether the frame can do no more than read it.
bool isConstant(const Analysis& analysis, ObjectId image);

// The backbuffer, then the stage's attachments, then its other images.
std::vector<ObjectId> imagesWorthShowing(const capture::Capture& capture, const Infos& infos);

} // namespace vkstages::analysis
