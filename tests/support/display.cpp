#include "support/display.hpp"

#include "base/files.hpp"
#include "platform/system.hpp"

namespace vkstages::test {
using namespace std::chrono_literals;

// The server picks a free display, prints its number, and keeps the screen in a file.
XServer::XServer()
    : server_({.program = "Xvfb",
               .arguments = {"-displayfd", "1", "-screen", "0", "1600x900x24", "-nolisten", "tcp", "-noreset",
                             "-nocursor", "-fbdir", utf8Of(folder_.path())},
               .output = platform::Stream::Pipe,
               .errors = platform::Stream::Discard}) {
    for (char digit = ':'; digit != '\n';) {
        display_ += digit;
        if (server_.readOutput(std::as_writable_bytes(std::span(&digit, 1)), 60s).value_or(0) == 0)
            throw std::runtime_error("Xvfb did not start");
    }
}

void XServer::useInThisProcess() const {
    platform::setEnvironment("DISPLAY", display_);
}

std::string XServer::xdotool(std::vector<std::string> arguments) const {
    return platform::run({.program = "xdotool",
                          .arguments = std::move(arguments),
                          .environment = {{"DISPLAY", display_}}},
                         60s)
        .output;
}

Pixels XServer::screen(Region region) const {
    // An XWD file: a header of big-endian words, a colour map, then rows of BGRX.
    const std::vector<std::byte> file = readFile(folder_ / "Xvfb_screen0", 64 * mebibyte);
    const auto word = [&](std::size_t index) {
        std::size_t value = 0;
        for (std::size_t byte = 0; byte < 4; ++byte)
            value = value << 8 | std::to_integer<std::size_t>(file.at(4 * index + byte));
        return value;
    };
    const std::size_t start = word(0) + 12 * word(19);
    const std::size_t rowBytes = word(12);
    Pixels pixels{region.width, region.height,
                  std::vector<std::uint8_t>(std::size_t{4} * region.width * region.height, 255)};
    std::uint8_t* to = pixels.rgba.data();
    for (std::size_t y = region.y; y < region.y + region.height; ++y) {
        const auto* from =
            reinterpret_cast<const std::uint8_t*>(&file.at(start + y * rowBytes + 4 * region.x));
        for (std::size_t x = 0; x < region.width; ++x, from += 4, to += 4) {
            to[0] = from[2];
            to[1] = from[1];
            to[2] = from[0];
        }
    }
    return pixels;
}

} // namespace vkstages::test
