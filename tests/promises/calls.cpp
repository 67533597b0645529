#include "promises/calls.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "capture/json.hpp"
#include "import/image.hpp"
#include "promises/releases.hpp"
#include "support/window.hpp"

#include <algorithm>

namespace vkstages::test {
namespace fs = std::filesystem;
namespace {

platform::Finished makeCall(std::vector<std::string> arguments, const fs::path& folder,
                            const std::string& display) {
    if (arguments.front() == "open" && arguments.at(1).ends_with(".capture")) { // it runs until told to quit
        arguments.insert(arguments.begin(), {"-C", utf8Of(folder), utf8Of(programPath())});
        return RealWindow(arguments, {}, "env").quit();
    }
    return platform::run({.program = programPath(),
                          .arguments = std::move(arguments),
                          .environment = {{"DISPLAY", display}, {"WAYLAND_DISPLAY", ""}},
                          .folder = folder},
                         std::chrono::minutes(5));
}

fs::path outputOf(const std::vector<std::string>& arguments) {
    for (std::size_t index = 1; index < arguments.size(); ++index)
        if (arguments[index - 1] == "-o" || arguments[index - 1] == "--output")
            return pathOf(arguments[index]);
    return {};
}

std::string middleColourOf(const fs::path& file) {
    const Pixels picture = importing::loadImage(file);
    const std::size_t middle = std::size_t{picture.height} / 2 * picture.width + picture.width / 2;
    constexpr std::string_view channels[] = {"red", "green", "blue"};
    std::vector<std::string> lit;
    for (std::size_t channel = 0; channel < 3; ++channel)
        if (picture.rgba.at(4 * middle + channel) > 16) lit.emplace_back(channels[channel]);
    return join(lit, "+");
}

} // namespace

std::vector<capture::Value> expectCallsToHold(const fs::path& file, const fs::path& folder,
                                              const std::string& display) {
    std::vector<capture::Value> documents;
    const std::string text = contentsOf(file);
    for (const std::string_view line : split(trim(text), '\n')) {
        const std::vector<std::string_view> words = split(line, ' ');
        const std::vector<std::string> arguments(words.begin() + 1, words.end());
        const platform::Finished run = makeCall(arguments, folder, display);
        const fs::path output = outputOf(arguments);

        const bool wantsColour = parseNumbers(words.front()).empty();
        const std::string outcome = wantsColour && run.exit.status == 0 ? middleColourOf(folder / output)
                                                                        : std::to_string(run.exit.status);
        EXPECT_EQ(outcome, words.front()) << line << '\n' << run.errors;
        if (outcome != words.front()) continue;

        if (std::ranges::count(arguments, "--json") != 0) documents.push_back(capture::parseJson(run.output));
        if (output.extension() == ".capture")
            documents.push_back(capture::parseJson(contentsOf(folder / output)));
    }
    return documents;
}

} // namespace vkstages::test
