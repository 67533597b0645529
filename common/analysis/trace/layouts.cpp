#include "analysis/trace/layouts.hpp"

#include "analysis/text/barrier_words.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
using capture::Transition;

namespace {

struct SubresourceHistory {
    VkImageLayout start = VK_IMAGE_LAYOUT_UNDEFINED;
    bool used = false;
    bool discarded = false;
    std::vector<std::size_t> changes;

    bool goesLike(const SubresourceHistory& other) const {
        return start == other.start && discarded == other.discarded && changes == other.changes;
    }
};

struct ImageHistory {
    capture::ImageRange whole;
    std::vector<SubresourceHistory> subresources; // at mip * layers + layer
};

// Runs of layers that go alike, each joined to the same run of the mip before where that goes alike too.
void addLanes(const ImageHistory& image, Layouts& layouts) {
    const std::uint32_t layers = image.whole.layerCount;
    std::vector<std::pair<capture::ImageRange, const SubresourceHistory*>> runs;
    std::map<std::uint32_t, std::size_t> lastRunAt; // by first layer
    for (std::uint32_t mip = 0; mip < image.whole.mipCount; ++mip)
        for (std::uint32_t layer = 0, count = 1; layer < layers; layer += count) {
            const SubresourceHistory* history = &image.subresources[std::size_t{mip} * layers + layer];
            for (count = 1; layer + count < layers && history[count].goesLike(*history);)
                ++count;
            if (const auto above = lastRunAt.find(layer); above != lastRunAt.end()) {
                auto& [range, like] = runs[above->second];
                if (range.baseMip + range.mipCount == mip && range.layerCount == count &&
                    like->goesLike(*history)) {
                    ++range.mipCount;
                    continue;
                }
            }
            lastRunAt[layer] = runs.size();
            runs.emplace_back(
                capture::ImageRange{image.whole.image, image.whole.aspects, mip, 1, layer, count}, history);
        }

    for (const auto& [range, history] : runs) {
        Lane lane{range, runs.size() == 1, {{.layout = history->start, .discarded = history->discarded}}};
        for (const std::size_t change : history->changes)
            lane.spans.push_back({layouts.changes[change].transition.to, change});
        layouts.lanes.push_back(std::move(lane));
    }
}

} // namespace

Layouts layoutsOf(const capture::Capture& capture, const capture::Frame& frame, const Trace& trace) {
    Layouts layouts;
    const capture::LayoutTracker before(capture.objects, frame.layoutsBefore);
    std::vector<ImageHistory> images;
    std::map<ObjectId, std::size_t> indexOf;
    const auto historyOf = [&](ObjectId id) -> ImageHistory& {
        const auto [found, added] = indexOf.try_emplace(id, images.size());
        if (!added) return images[found->second];
        ImageHistory& image = images.emplace_back();
        image.whole = capture::wholeImage(capture.objects, id);
        for (std::uint32_t mip = 0; mip < image.whole.mipCount; ++mip)
            for (std::uint32_t layer = 0; layer < image.whole.layerCount; ++layer)
                image.subresources.push_back({before.layoutOf(id, mip, layer)});
        return image;
    };

    for (std::size_t command = 0; command < trace.steps.size(); ++command) {
        const Step& step = trace.steps[command];
        const std::size_t firstChange = layouts.changes.size();
        for (const Transition& transition : step.transitions)
            layouts.changes.push_back({command, transition, transitionSentence(capture, step, transition)});

        for (const Access& access : step.accesses) {
            if (!access.isImage()) continue;
            ImageHistory& image = historyOf(access.object);
            if (access.kind == Access::Kind::Acquire) continue;
            const capture::ImageRange& range = access.range;
            for (std::size_t mip = range.baseMip; mip < range.baseMip + range.mipCount; ++mip)
                for (std::size_t layer = range.baseLayer; layer < range.baseLayer + range.layerCount;
                     ++layer) {
                    SubresourceHistory& history = image.subresources[mip * image.whole.layerCount + layer];
                    if (access.kind == Access::Kind::Transition) {
                        history.changes.push_back(firstChange + access.index);
                        if (!history.used) history.discarded = access.discards;
                    }
                    history.used = true;
                }
        }
    }
    for (const ImageHistory& image : images)
        addLanes(image, layouts);
    return layouts;
}

} // namespace vkstages::analysis
