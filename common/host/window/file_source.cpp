#include "host/window/file_source.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "host/recordings.hpp"
#include "import/image.hpp"

#include <algorithm>

namespace vkstages::host {
namespace {

Pixels pictureOf(const capture::Recording& recording, const std::filesystem::path& file) {
    if (recording.picture.empty()) return {};
    const std::string name = utf8Of(file) + ": its picture";
    if (importing::countPixels(recording.picture, name) > std::uint64_t{8192} * 8192)
        throw InputError(name + " is larger than any screen.");
    return importing::decodeImage(recording.picture, name);
}

} // namespace

FileSource::Contents FileSource::load(const Arguments& arguments) {
    capture::Recording recording = loadCaptureArgument(arguments);
    Pixels picture = pictureOf(recording, arguments.capture);
    return {.file = {.name = utf8Of(arguments.capture.filename()),
                     .program = recording.program,
                     .notes = recording.notes,
                     .pictureSize = {picture.width, picture.height}},
            .frame = AnalysedFrame(std::move(recording.capture)),
            .picture = std::move(picture)};
}

FileSource::FileSource(Workbench& bench, Contents contents) : bench_(bench), contents_(std::move(contents)) {
    if (std::max(contents_.picture.width, contents_.picture.height) >
        bench.display.device().gpu().limits.maxImageDimension2D) {
        contents_.file.notes.emplace_back("The picture is too large for this device to show.");
        contents_.picture = {};
    }
    bench.state.settings.panel = contents_.frame.analysis->findings.empty() ? "resources" : "findings";
}

std::vector<Answer<capture::ImageContents>>
FileSource::readImages(std::size_t /*command*/, std::span<const capture::ImagePart> parts) {
    std::vector<Answer<capture::ImageContents>> answers(parts.size());
    for (Answer<capture::ImageContents>& answer : answers)
        answer.refuse("A capture holds no image but the one that was presented.");
    return answers;
}

Answer<FrameSource::Measured> FileSource::measureDraws() {
    Answer<Measured> answer;
    if (frame().capture->statistics.empty())
        answer.refuse("This capture was recorded without draw statistics.");
    else
        answer.give({});
    return answer;
}

void FileSource::describe(ui::View& view) {
    if (!uploaded_ && !contents_.picture.rgba.empty())
        uploaded_ = bench_.display.presenter().textures().upload("presented", contents_.picture);
    view.picture = uploaded_.value_or(ImTextureID{});
    view.file = &contents_.file;
    if (!frame().capture->validated)
        view.whyNoValidation = "It was recorded without validation, so invalid calls may go unreported.";
}

} // namespace vkstages::host
