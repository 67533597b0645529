#include "stepper.hpp"

namespace vkstages::test {

void Stepping::start(std::string_view stage, const Settings& settings) {
    host::OptionValues options = headless.defaultsOf(stage);
    host::applySettings(options, settings);
    start(options);
}

void Stepping::start(const host::OptionValues& options) {
    headless.start(options);
    headless.drawFrame(0);
    picture = headless.drawPicture(1);
    frame = headless.stage().capture();
}

std::size_t Stepping::commandCalled(std::string_view call, std::size_t skip) const {
    for (std::size_t index = 0; index < frame.frame.commands.size(); ++index)
        if (frame.frame.commands[index].name() == call && skip-- == 0) return index;
    throw std::runtime_error("the frame has no " + std::string(call));
}

capture::ObjectId Stepping::imageNamed(std::string_view name) const {
    for (const auto& [id, object] : frame.objects)
        if (object.is("VkImage") && object.alive && object.name == name) return id;
    throw std::runtime_error("the stage has no image named " + std::string(name));
}

capture::ImageContents Stepping::tryRead(const capture::ImagePart& part, std::size_t command) const {
    return headless.device().session().readImages(frame, command, {&part, 1}, size).at(0);
}

capture::Texels Stepping::read(const capture::ImagePart& part, std::size_t command) const {
    capture::ImageContents contents = tryRead(part, command);
    if (!contents.problem.empty()) throw std::runtime_error(contents.problem);
    return std::move(contents.texels);
}

std::vector<std::uint8_t> coloursOf(const capture::Texels& texels) {
    return analysis::coloursOf(texels, analysis::wholeGrid(texels));
}

std::array<double, 4> valuesAt(const capture::Texels& texels, std::uint32_t x, std::uint32_t y,
                               std::uint32_t sample) {
    return capture::texelAt(texels, capture::texelFormatOf(texels.format).value(), x, y, sample).values;
}

bool isUniform(const capture::Texels& texels) {
    const std::size_t size = capture::texelFormatOf(texels.format).value().size;
    return std::equal(texels.bytes.data() + size, texels.bytes.data() + texels.bytes.size(),
                      texels.bytes.data());
}

} // namespace vkstages::test
