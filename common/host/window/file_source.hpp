#pragma once

#include "host/window/frame_source.hpp"
#include "host/window/workbench.hpp"
#include "ui/shell/capture_file.hpp"

namespace vkstages::host {

// One frame from a capture file, with the picture that the program presented. Nothing runs, so it can answer
// only with what was recorded.
class FileSource final : public FrameSource {
public:
    struct Contents {
        ui::CaptureFile file;
        AnalysedFrame frame;
        Pixels picture;
    };
    // Apart from the constructor, so that an unusable file is refused before a window opens.
    static Contents load(const Arguments& arguments); // throws InputError

    FileSource(Workbench& bench, Contents contents);

    Name name() const override { return {.id = "capture", .title = contents_.file.name}; }

    const AnalysedFrame& frame() const override { return contents_.frame; }
    Playback playback() const override { return {.settled = true, .takesQuestions = true}; }

    std::vector<Answer<capture::ImageContents>>
    readImages(std::size_t command, std::span<const capture::ImagePart> parts) override;
    Answer<Measured> measureDraws() override;

    void describe(ui::View& view) override;
    void afterNewDevice(const VulkanError& /*fault*/) override { uploaded_.reset(); }

private:
    Workbench& bench_;
    Contents contents_;
    std::optional<ImTextureID> uploaded_;
};

} // namespace vkstages::host
