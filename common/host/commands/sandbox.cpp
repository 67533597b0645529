#include "host/window/sandbox.hpp"
#include "host/commands/commands.hpp"
#include "host/plugins/crash_guard.hpp"
#include "host/plugins/mistakes.hpp"

namespace vkstages::host {
namespace {

// After a crash, a student repeats the same command. The window must open all the same.
Arguments withoutCrashedStage(Arguments arguments) {
    for (const std::filesystem::path& folder : allPluginFolders(arguments.pluginFolders))
        for (const std::filesystem::path& library : librariesIn(folder))
            if (crashedStageIn(library) == arguments.stage) {
                arguments.stage.clear();
                arguments.settings.clear();
                arguments.mistakes.clear();
            }
    return arguments;
}

// Adds the stage and the options that --mistake implies, and refuses a wrong one before a window opens.
Arguments withWhatMistakesNeed(Arguments arguments) {
    if (arguments.mistakes.empty()) return arguments;
    const Catalogue catalogue = findPlugins(arguments.pluginFolders);
    if (arguments.stage.empty())
        arguments.stage = stageWithMistake(catalogue, arguments.mistakes.front())->info.id;
    OptionValues options(catalogue.get(arguments.stage), VK_NULL_HANDLE);
    const Validation validation = arguments.validation ? Validation::On : Validation::SwitchedOff;
    for (const Mistake* mistake :
         applyMistakesAndSettings(options, arguments.mistakes, arguments.settings, validation))
        arguments.settings.insert(arguments.settings.end(), mistake->options.begin(), mistake->options.end());
    return arguments;
}

} // namespace

ExitStatus openSandbox(const Arguments& arguments) {
    if (arguments.retry) forgiveCrash({});
    const Arguments completed = withWhatMistakesNeed(withoutCrashedStage(arguments));
    return Sandbox(completed).run() ? ExitStatus::Done : ExitStatus::BadInput;
}

} // namespace vkstages::host
