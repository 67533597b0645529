// Measured on the last stage, which is the heaviest of those that ship.
#include "analysis/views/texel_colours.hpp"
#include "base/files.hpp"
#include "base/timing.hpp"
#include "capture/backbuffer.hpp"
#include "host/bench/figures.hpp"
#include "host/headless.hpp"
#include "shader/compile.hpp"
#include "shader/reflect.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <random>

namespace vkstages::host {
namespace {

OptionValues lastStageOf(const Headless& headless) {
    if (headless.catalogue().plugins.empty()) throw InputError("no stage was found.");
    return headless.defaultsOf(headless.catalogue().plugins.back()->info.id);
}

void drawToTheEnd(Headless& headless) {
    headless.drawFrame(0);
    VK_CHECK(vkDeviceWaitIdle(headless.device().gpu().device));
}

// Scales the shader's output by a new factor each time, so that no cache of the driver's knows the result.
Spirv editedShader(const std::filesystem::path& file, const std::string& output) {
    const std::string text =
        fmt::format("{}\n#undef main\nvoid main() {{ unedited(); {} *= 0.9{}; }}\n",
                    readTextFile(file, shader::sourceLimit), output, std::random_device()() % 1000000);
    shader::Compilation compiled = shader::compile(text, {.file = file, .defines = {"main=unedited"}});
    if (!compiled.ok()) throw InputError(utf8Of(file) + ": it does not compile.");
    return std::move(compiled.spirv);
}

} // namespace

std::vector<Figure> measureStepping(const Arguments& arguments) {
    Headless headless(arguments);
    headless.start(lastStageOf(headless));
    const double frame = medianMilliseconds(15, [&] { drawToTheEnd(headless); });

    const capture::Capture capture = headless.captureFrame(0);
    const capture::ImagePart backbuffer{capture::backbufferOf(capture)};
    double slowest = 0;
    for (std::size_t command = 0; command < capture.frame.commands.size(); ++command)
        slowest =
            std::max(slowest, medianMilliseconds(3, [&] {
                         const capture::Texels texels =
                             headless.device()
                                 .session()
                                 .readImages(capture, command, {&backbuffer, 1}, headless.stage().extent())
                                 .front()
                                 .texels;
                         analysis::coloursOf(texels, analysis::wholeGrid(texels));
                     }));
    return {
        {"The slowest step of " + headless.stage().info().id, "an ordinary frame", "ms", slowest, frame, 3}};
}

std::vector<Figure> measureShaderEdits(const Arguments& arguments) {
    Headless headless(arguments);
    const OptionValues options = lastStageOf(headless);
    const double switching = medianMilliseconds(7, [&] {
        headless.start(options);
        drawToTheEnd(headless);
    });

    std::vector<Figure> figures;
    const StageRecipe built = headless.stage().recipe();
    for (const auto& entry : built.shaders) {
        const std::string& name = entry.first;
        const shader::Reflection reflection = shader::reflect(entry.second);
        if (reflection.stage != VK_SHADER_STAGE_FRAGMENT_BIT || reflection.outputs.empty()) continue;
        const double editing = medianMilliseconds(7, [&] {
            StageRecipe recipe = built;
            recipe.shaders[name] =
                editedShader(options.plugin()->shaderFolder / pathOf(name), reflection.outputs.front().name);
            headless.start(std::move(recipe));
            drawToTheEnd(headless);
        });
        figures.push_back({"An edit to " + name, "a switch to its stage", "ms", editing, switching, 2});
    }
    return figures;
}

} // namespace vkstages::host
