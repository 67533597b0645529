#pragma once

#include "host/arguments.hpp"

// One file for each. They throw InputError or MachineError.
namespace vkstages::host {

ExitStatus openSandbox(const Arguments& arguments);
ExitStatus listStages(const Arguments& arguments);
ExitStatus renderStage(const Arguments& arguments);
ExitStatus inspectStage(const Arguments& arguments);
ExitStatus inspectCapture(const Arguments& arguments);
ExitStatus recordProgram(const Arguments& arguments);
ExitStatus openCapture(const Arguments& arguments);
ExitStatus checkLayout(const Arguments& arguments);
ExitStatus checkLesson(const Arguments& arguments);
ExitStatus fillLessonQuotes(const Arguments& arguments);
ExitStatus writeNewStage(const Arguments& arguments);
ExitStatus diagnoseMachine(const Arguments& arguments);
ExitStatus runBenchmark(const Arguments& arguments);
std::string benchGroupNames();

} // namespace vkstages::host
