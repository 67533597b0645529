#include "analysis/analysis.hpp"
#include "analysis/views/texel_colours.hpp"
#include "capture/backbuffer.hpp"
#include "host/commands/commands.hpp"
#include "host/headless.hpp"
#include "import/image.hpp"
#include "import/label.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace {

Pixels labelledPattern(VkExtent2D size, std::string_view title, std::string_view text) {
    Pixels pattern{size.width, size.height};
    for (std::uint32_t y = 0; y < size.height; ++y)
        for (std::uint32_t x = 0; x < size.width; ++x)
            for (const std::uint8_t channel : analysis::undefinedColourAt(x, y))
                pattern.rgba.push_back(channel);
    importing::drawLabel(pattern, title, text);
    return pattern;
}

Pixels pictureAfter(Headless& headless, std::int64_t step, float time) {
    const capture::Capture capture = headless.captureFrame(time);
    const std::size_t count = capture.frame.commands.size();
    const auto command = static_cast<std::size_t>(step);
    if (step < 0 || command >= count)
        throw InputError(
            fmt::format("--step {}: this frame's commands go from 0 to {}. `vkstages inspect` lists them.",
                        step, count - 1));

    const capture::ImagePart backbuffer{capture::backbufferOf(capture)};
    const VkExtent2D size = headless.stage().extent();
    const std::string when =
        fmt::format("after command {}, {}", command, capture.frame.commands[command].name());
    if (const auto undefined =
            analysis::undefinedAfter(analysis::analyse(capture).frame.contents, {backbuffer.image}, command))
        return labelledPattern(
            size, "Undefined contents",
            fmt::format("The backbuffer {}: {}.", when, analysis::wordsOf(undefined->why)));

    const capture::ImageContents contents =
        headless.device().session().readImages(capture, command, {&backbuffer, 1}, size).front();
    if (!contents.problem.empty())
        return labelledPattern(size, "Not shown",
                               fmt::format("The backbuffer {}. {}", when, contents.problem));
    Pixels picture{size.width, size.height,
                   analysis::coloursOf(contents.texels, analysis::wholeGrid(contents.texels))};
    if (analysis::hasUnwritten(contents.texels))
        importing::drawLabel(picture, "", "The stripes are undefined: nothing has written there.");
    return picture;
}

} // namespace

ExitStatus renderStage(const Arguments& arguments) {
    Headless headless(arguments);
    const float time = arguments.time.value_or(0);
    importing::writePng(arguments.output, arguments.step ? pictureAfter(headless, *arguments.step, time)
                                                         : headless.drawPicture(time));
    return ExitStatus::Done;
}

} // namespace vkstages::host
