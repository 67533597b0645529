#include "host/commands/commands.hpp"
#include "host/window/file_source.hpp"
#include "host/window/window_loop.hpp"

namespace vkstages::host {

ExitStatus openCapture(const Arguments& arguments) {
    FileSource::Contents contents = FileSource::load(arguments);
    Workbench bench(arguments);
    FileSource source(bench, std::move(contents));
    WindowLoop(bench, source).run();
    return ExitStatus::Done;
}

} // namespace vkstages::host
