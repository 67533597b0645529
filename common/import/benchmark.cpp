#include "import/benchmark.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "import/child.hpp"
#include "platform/system.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <fstream>
#include <random>
#include <sstream>

namespace vkstages::importing {
namespace {

constexpr std::string_view measureOurs = "--measure";
constexpr std::string_view measureBaseline = "--measure-baseline";
constexpr int baselineAbsent = 3;

// A child's peak memory starts at its parent's, so each run is started by a small process of its own.
std::optional<ImportCost> measure(std::string_view who, const std::filesystem::path& file) {
    const platform::Finished run =
        platform::run({.program = readerProgram(), .arguments = {std::string(who), utf8Of(file)}},
                      std::chrono::minutes(30));
    if (run.exit.status == baselineAbsent) return std::nullopt;
    ImportCost cost;
    if (run.exit.status != 0 || !(std::istringstream(run.output) >> cost.seconds >> cost.peakMemory))
        throw MachineError(
            fmt::format("The import benchmark failed ({}): {}", describe(run.exit), trim(run.errors)));
    return cost;
}

ImportCost medianCost(std::vector<ImportCost> costs) {
    std::ranges::sort(costs, {}, &ImportCost::seconds);
    const double seconds = costs[costs.size() / 2].seconds;
    std::ranges::sort(costs, {}, &ImportCost::peakMemory);
    return {seconds, costs[costs.size() / 2].peakMemory};
}

ImportSample sampleAt(std::uint64_t triangles, int runs) {
    struct Temporary {
        std::filesystem::path path;
        ~Temporary() {
            std::error_code ignored;
            std::filesystem::remove(path, ignored);
        }
    };
    const Temporary file{std::filesystem::temp_directory_path() /
                         fmt::format("vkstages-{:08x}.obj", std::random_device()())};
    writeLandscapeObj(file.path, triangles);

    std::vector<ImportCost> ours;
    std::vector<ImportCost> baseline;
    for (int run = 0; run < std::max(runs, 1); ++run) {
        ours.push_back(measure(measureOurs, file.path).value());
        if (const auto cost = measure(measureBaseline, file.path)) baseline.push_back(*cost);
    }
    ImportSample sample{triangles, std::filesystem::file_size(file.path), medianCost(ours)};
    if (!baseline.empty()) sample.baseline = medianCost(baseline);
    return sample;
}

} // namespace

ImportBenchmark benchmarkImport(std::uint64_t smallTriangles, int runs) {
    return {sampleAt(smallTriangles, runs), sampleAt(10 * smallTriangles, runs)};
}

void writeLandscapeObj(const std::filesystem::path& file, std::uint64_t triangles) {
    const auto side = static_cast<std::uint64_t>(std::ceil(std::sqrt(static_cast<double>(triangles) / 2)));
    std::ofstream out(file, std::ios::binary);
    for (std::uint64_t row = 0; row <= side; ++row)
        for (std::uint64_t column = 0; column <= side; ++column) {
            const double u = static_cast<double>(column) / static_cast<double>(side);
            const double v = static_cast<double>(row) / static_cast<double>(side);
            const double slopeU = 0.6 * std::cos(20 * u) * std::sin(20 * v);
            const double slopeV = 0.6 * std::sin(20 * u) * std::cos(20 * v);
            const double length = std::hypot(slopeU, 1.0, slopeV);
            out << fmt::format("v {:.6f} {:.6f} {:.6f}\nvt {:.6f} {:.6f}\nvn {:.4f} {:.4f} {:.4f}\n", u,
                               0.03 * std::sin(20 * u) * std::sin(20 * v), -v, u, v, -slopeU / length,
                               1 / length, slopeV / length);
        }
    for (std::uint64_t triangle = 0; triangle < triangles; ++triangle) {
        const std::uint64_t corner = triangle / 2 + triangle / 2 / side + 1;
        const std::uint64_t opposite = corner + side + 2;
        const bool lower = triangle % 2 == 0;
        out << fmt::format("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", corner, lower ? corner + 1 : opposite,
                           lower ? opposite : opposite - 1);
    }
    out.close();
    if (!out) throw MachineError(fmt::format("{}: cannot be written. Is the disk full?", utf8Of(file)));
}

int measureOnce(std::string_view who, const std::filesystem::path& file) {
    const auto start = std::chrono::steady_clock::now();
    std::uint64_t memory = 0;
    if (who == measureOurs) {
        Progress progress;
        memory = loadInChild({.program = platform::executablePath()}, {.model = file}, progress).peakMemory;
        memory += platform::ownPeakMemory();
    } else if (who == measureBaseline) {
        std::optional<platform::Process> assimp;
        try {
            assimp.emplace(platform::Command{.program = "assimp",
                                             .arguments = {"info", utf8Of(file)},
                                             .output = platform::Stream::Discard});
        } catch (const InputError&) {
            return baselineAbsent;
        }
        const platform::Exit exit = assimp->wait();
        if (exit.status != 0) throw MachineError("`assimp info` ended with " + describe(exit));
        memory = exit.peakMemory;
    } else {
        throw InputError(fmt::format("unknown option {}", who));
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    fmt::print("{} {}\n", elapsed.count(), memory);
    return 0;
}

} // namespace vkstages::importing
