#include "alignment/benchmark.hpp"

#include "alignment/check.hpp"
#include "alignment/presets.hpp"
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/timing.hpp"
#include "platform/process.hpp"

#include <fmt/format.h>

namespace vkstages::alignment {
namespace {

void runExpecting(int status, const platform::Command& command) {
    const platform::Finished finished = platform::run(command, std::chrono::minutes(1));
    if (finished.exit.status != status)
        throw InputError(fmt::format("{} ended with {}: {}", utf8Of(command.program), describe(finished.exit),
                                     finished.errors));
}

} // namespace

std::vector<Measurement> benchmark(const std::filesystem::path& program, const std::filesystem::path& folder,
                                   int runs) {
    const Preset& preset = presets().front();
    Request request{.shader = {folder / "params.vert", preset.glsl},
                    .cpp = Source{folder / "params.cpp", preset.cpp}};
    std::filesystem::create_directories(folder);
    writeTextFile(request.shader.file, preset.glsl);
    writeTextFile(request.cpp->file, preset.cpp);
    const std::string cpp = utf8Of(request.cpp->file);

    Checker lab;
    const auto checkInLab = [&] {
        const Report report = lab.check(request);
        if (!report.failure.empty()) throw InputError(report.failure);
    };
    checkInLab();

    // The three take turns, so that a change in the machine's load falls on them alike.
    std::vector<double> baseline;
    std::vector<double> check;
    std::vector<double> edit;
    for (int run = 0; run < runs; ++run) {
        baseline.push_back(
            millisecondsOf([&] { runExpecting(0, {"g++", {"-std=c++20", "-fsyntax-only", cpp}}); }));
        check.push_back(millisecondsOf(
            [&] { runExpecting(1, {program, {"layout", utf8Of(request.shader.file), "--cpp", cpp}}); }));
        request.cpp->text.insert(request.cpp->text.rfind('}'), fmt::format("    float added{};\n", run));
        edit.push_back(millisecondsOf(checkInLab));
    }
    return {{"layout check, with its correction", medianOf(check), medianOf(baseline), 1.5},
            {"edit in the alignment lab", medianOf(edit), medianOf(baseline), 0.1}};
}

} // namespace vkstages::alignment
