#pragma once

#include "base/files.hpp"
#include "capture/file.hpp"
#include "capture/json.hpp"
#include "import/image.hpp"
#include "support/window.hpp"

#include <gmock/gmock.h>

// `vkstages record`, run on an X server of its own.
namespace vkstages::test {

using namespace std::chrono_literals;
using capture::Value;
using testing::HasSubstr;
using Words = std::vector<std::string>;

inline std::string recordCase(std::string_view name) {
    return utf8Of(sourceFolder() / "tests/record" / name);
}

// The ids of the analysis's own findings, or with `all`, of every one.
inline Words findingsOf(const Value& report, bool all = false) {
    Words ids;
    for (const Value& finding : report["findings"].items())
        if (all || finding["source"].text() == "analysis") ids.emplace_back(finding["id"].text());
    return ids;
}

// What orders each pair of such accesses, as "[barrier, semaphore]".
inline Words linksOf(const Value& report, std::string_view first, std::string_view second) {
    Words links;
    for (const Value& pair : report["dependencies"].items())
        if (pair["first"]["how"].text() == first && pair["second"]["how"].text() == second)
            links.push_back(pair["ordered"].as<bool>() ? toText(pair["through"]) : "nothing");
    return links;
}

inline std::string colourOfPaint(const Value& report) {
    for (const Value& block : report["blocks"].items())
        if (block["name"].text() == "Paint") return toText(block["members"][1]["value"]);
    return {};
}

class Record : public testing::Test {
protected:
    // Returns the file, and leaves the run in `run_`.
    Value record(const Words& program, Words options = {}, Environment environment = {}) {
        options.insert(options.begin(), {"record", "-o", file_});
        options.emplace_back("--");
        options.insert(options.end(), program.begin(), program.end());
        environment.emplace_back("DISPLAY", server_.display());
        std::filesystem::remove(file_);
        run_ = runProgram(options, environment);
        if (!std::filesystem::exists(file_)) throw std::runtime_error("no capture: " + run_.errors);
        return capture::parseJson(readTextFile(file_, 64 * mebibyte));
    }

    Value homework(Words words, Words options = {}, Environment environment = {}) {
        words.insert(words.begin(), utf8Of(programPath().replace_filename("test_homework")));
        return record(words, std::move(options), std::move(environment));
    }

    // On a device with several queues and vkMapMemory2KHR. Some loaders stack layers in the order in which
    // they find them, and this one must be below validation.
    Value roomyHomework(Words words, Words options = {}) {
        return homework(std::move(words), std::move(options),
                        {{"XDG_DATA_DIRS", "/usr/local/share:/usr/share:" ROOMY_DATA_FOLDER},
                         {"VK_INSTANCE_LAYERS", "VK_LAYER_VKSTAGES_roomy"}});
    }

    std::array<int, 3> pixelAt(std::size_t x, std::size_t y) const {
        const Pixels picture = importing::decodeImage(capture::loadRecording(file_).picture, "picture");
        const std::uint8_t* pixel = &picture.rgba.at(4 * (y * picture.width + x));
        return {pixel[0], pixel[1], pixel[2]};
    }

    ScratchFolder folder_;
    std::string file_ = utf8Of(folder_ / "frame é.capture");
    XServer server_;
    platform::Finished run_;
};

} // namespace vkstages::test
