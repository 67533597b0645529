#include "base/error.hpp"
#include "host/arguments.hpp"
#include "host/log.hpp"
#include "host/plugins/running_stage.hpp"

#include <cstdio>

namespace {
using namespace vkstages;
using host::ExitStatus;

ExitStatus fail(ExitStatus status, const std::string& message) {
    host::log(message);
    return status;
}

ExitStatus run(int count, char** words) {
    try {
        const std::optional<host::Arguments> arguments = host::parseCommandLine(count, words);
        const ExitStatus status = arguments ? arguments->command(*arguments) : ExitStatus::Done;
        if (std::fflush(stdout) != 0)
            return fail(ExitStatus::BadInput, "standard output cannot be written to.");
        return status;
    } catch (const MachineError& error) {
        return fail(ExitStatus::BadMachine, error.what());
    } catch (const host::StageShortOfMemory& error) {
        return fail(ExitStatus::BadMachine, error.what());
    } catch (const VulkanError& error) {
        return fail(ExitStatus::BadMachine,
                    std::string(error.what()) + ". `vkstages doctor` lists other devices to try with --gpu.");
    } catch (const std::exception& error) {
        return fail(ExitStatus::BadInput, error.what());
    }
}

} // namespace

int main(int count, char** words) {
    return static_cast<int>(run(count, words));
}
