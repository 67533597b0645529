#include "host/window/screenshots.hpp"

#include "base/files.hpp"
#include "import/image.hpp"

#include <fmt/format.h>

namespace vkstages::host {

void saveScreenshot(const Pixels& pixels, std::string_view name, Notices& notices) {
    std::string stem(name);
    std::erase_if(stem, [](char letter) {
        return std::string_view("/\\:*?\"<>|").find(letter) != std::string_view::npos;
    });
    try {
        std::filesystem::path file;
        for (int number = 1; file.empty() || std::filesystem::exists(file); ++number)
            file = std::filesystem::absolute(pathOf(fmt::format("vkstages-{}-{}.png", stem, number)));
        importing::writePng(file, pixels);
        notices.add(capture::Severity::Note, "saved " + utf8Of(file));
    } catch (const std::exception& error) {
        notices.error(fmt::format("the screenshot is not saved: {}", error.what()));
    }
}

} // namespace vkstages::host
