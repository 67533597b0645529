#pragma once

#include "host/arguments.hpp"
#include "platform/process.hpp"

// Each speed or memory target is a ratio to a baseline that is measured in the same run.
namespace vkstages::host {

struct Figure {
    std::string name;
    std::string baselineName;
    std::string unit; // "ms", "MiB" or "frames"
    double ours = 0;  // medians
    double baseline = 0;
    double target = 0; // what ours divided by the baseline may be at most
};

// These throw InputError or MachineError where what they need is missing.
std::vector<Figure> measureStart(const Arguments& arguments);
std::vector<Figure> measureLayer(const Arguments& arguments);
std::vector<Figure> measureSwitches(const Arguments& arguments);
std::vector<Figure> measurePanels(const Arguments& arguments);
std::vector<Figure> measureRest(const Arguments& arguments);
std::vector<Figure> measurePeakMemory(const Arguments& arguments);
std::vector<Figure> measureGrowth(const Arguments& arguments);
std::vector<Figure> measureDraws(const Arguments& arguments);
std::vector<Figure> measureStepping(const Arguments& arguments);
std::vector<Figure> measureShaderEdits(const Arguments& arguments);
std::vector<Figure> measureAlignment(const Arguments& arguments);
std::vector<Figure> measureImport(const Arguments& arguments);

inline constexpr VkExtent2D benchWindowSize{1600, 900};

struct ProgramCost {
    double milliseconds = 0;
    double mebibytes = 0; // at its peak
};

ProgramCost costOfCube(std::vector<std::string> arguments); // one run of vkcube

// This program again, with the device, plugins and validation that were asked for.
platform::Command ownCommand(const Arguments& arguments, std::vector<std::string> words);

} // namespace vkstages::host
