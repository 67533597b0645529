#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "base/timing.hpp"
#include "capture/json.hpp"
#include "host/bench/figures.hpp"
#include "host/commands/commands.hpp"
#include "host/log.hpp"
#include "platform/system.hpp"

#include <fmt/format.h>
#include <random>

namespace vkstages::host {
namespace {

struct BenchGroup {
    std::string_view name;
    std::vector<Figure> (*measure)(const Arguments&);
    int processes = 1; // more where a process gives only one sample
};

constexpr BenchGroup benchGroups[] = {
    {"start", measureStart},         {"switch", measureSwitches},     {"layer", measureLayer},
    {"panels", measurePanels},       {"rest", measureRest},           {"memory", measurePeakMemory, 3},
    {"growth", measureGrowth},       {"draws", measureDraws},         {"stepping", measureStepping},
    {"shaders", measureShaderEdits}, {"alignment", measureAlignment}, {"import", measureImport}};

// The user's zoom, panels and shader edits would change the figures, and must not be changed by them.
class FreshSettings {
public:
    FreshSettings() {
        platform::moveConfigFolder(folder_);
        std::filesystem::create_directories(platform::configFolder());
    }
    ~FreshSettings() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }
    FreshSettings(const FreshSettings&) = delete;
    FreshSettings& operator=(const FreshSettings&) = delete;

private:
    std::filesystem::path folder_ = platform::cacheFolder() / fmt::format("bench-{}", std::random_device()());
};

std::vector<Figure> measureHere(const BenchGroup& group, const Arguments& arguments) {
    const FreshSettings settings;
    return group.measure(arguments);
}

// So that no group inherits another's memory or caches.
std::vector<Figure> measureInNewProcess(const BenchGroup& group, const Arguments& arguments) {
    const platform::Finished finished =
        platform::run(ownCommand(arguments, {"bench", std::string(group.name), "--in-process", "--json"}),
                      std::chrono::minutes(30));
    fmt::print(stderr, "{}", finished.errors);
    if (finished.exit.status != 0)
        throw MachineError(fmt::format("{} is not measured ({}).", group.name, describe(finished.exit)));
    const capture::Value report = capture::parseJson(finished.output);
    std::vector<Figure> figures;
    for (const capture::Value& figure : report["figures"].items())
        figures.push_back({std::string(figure["name"].text()), std::string(figure["baselineName"].text()),
                           std::string(figure["unit"].text()), figure["value"].as<double>(),
                           figure["baseline"].as<double>(), figure["target"].as<double>()});
    return figures;
}

std::vector<Figure> measureGroup(const BenchGroup& group, const Arguments& arguments) {
    if (arguments.inProcess) return measureHere(group, arguments);
    log(fmt::format("measuring {}", group.name));
    std::vector<std::vector<Figure>> runs(static_cast<std::size_t>(group.processes));
    for (std::vector<Figure>& run : runs)
        run = measureInNewProcess(group, arguments);
    std::vector<Figure> figures = runs.front();
    for (std::size_t index = 0; index < figures.size(); ++index)
        for (double Figure::* const member : {&Figure::ours, &Figure::baseline}) {
            std::vector<double> samples(runs.size());
            std::ranges::transform(runs, samples.begin(),
                                   [&](const auto& run) { return run.at(index).*member; });
            figures[index].*member = medianOf(samples);
        }
    return figures;
}

capture::Value figureJson(std::string_view group, const Figure& figure) {
    return capture::Value::record({{"group", group},
                                   {"name", figure.name},
                                   {"unit", figure.unit},
                                   {"value", figure.ours},
                                   {"baselineName", figure.baselineName},
                                   {"baseline", figure.baseline},
                                   {"ratio", figure.ours / figure.baseline},
                                   {"target", figure.target},
                                   {"met", figure.ours <= figure.target * figure.baseline}});
}

void printFigure(const capture::Value& figure) {
    const auto number = [&](const char* name) { return figure[name].as<double>(); };
    fmt::print("{:<56} {:8.2f} {:<6} {:5.2f}× {:<23} {:8.2f}  target {}×{}\n", figure["name"].text(),
               number("value"), figure["unit"].text(), number("ratio"), figure["baselineName"].text(),
               number("baseline"), number("target"), figure["met"].as<bool>() ? "" : "  MISSED");
}

} // namespace

std::string benchGroupNames() {
    std::vector<std::string> names;
    for (const BenchGroup& group : benchGroups)
        names.emplace_back(group.name);
    return join(names, ", ");
}

ExitStatus runBenchmark(const Arguments& arguments) {
    std::vector<capture::Value> figures;
    std::vector<capture::Value> skipped;
    for (const BenchGroup& group : benchGroups) {
        if (!arguments.benchGroup.empty() && arguments.benchGroup != group.name) continue;
        try {
            for (const Figure& figure : measureGroup(group, arguments))
                figures.push_back(figureJson(group.name, figure));
        } catch (const std::runtime_error& error) {
            if (!arguments.benchGroup.empty()) throw;
            log(error.what());
            skipped.emplace_back(group.name);
        }
    }
    if (figures.empty() && skipped.empty())
        throw InputError(fmt::format("there is no benchmark \"{}\". Choose from: {}.", arguments.benchGroup,
                                     benchGroupNames()));
    if (arguments.json)
        fmt::print("{}\n", toJson(capture::Value::record({{"figures", figures}, {"skipped", skipped}})));
    else
        for (const capture::Value& figure : figures)
            printFigure(figure);
    return ExitStatus::Done;
}

} // namespace vkstages::host
