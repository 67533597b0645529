#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace vkstages::platform {

enum class Stream { Inherit, Pipe, Discard };

// No shell is involved: each argument reaches the program as it is.
struct Command {
    std::filesystem::path program; // a bare name is looked for on PATH
    std::vector<std::string> arguments;
    // Added to this process's environment. An empty value removes the variable.
    std::vector<std::pair<std::string, std::string>> environment;
    std::filesystem::path folder; // the working directory; empty for this process's
    Stream input = Stream::Discard;
    Stream output = Stream::Inherit;
    Stream errors = Stream::Inherit;
};

struct Exit {
    int status = 0;               // 128 + signal where a signal ended it, as in a shell
    int signal = 0;               // 0 where the program ended by itself
    std::uint64_t peakMemory = 0; // resident bytes; on Linux, never below the parent's peak at the start
};

std::string describe(const Exit& exit); // "exit status 2", "signal 11, Segmentation fault"

// A child process. One that is still running is killed with this object.
class Process {
public:
    explicit Process(const Command& command); // throws InputError where the program cannot be started
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    bool write(std::span<const std::byte> bytes); // blocks; false where the child no longer reads
    void closeInput();

    // The number of bytes read, 0 at the end of the stream, or nothing where none came in time.
    std::optional<std::size_t> readOutput(std::span<std::byte> into, std::chrono::milliseconds timeout);
    std::optional<std::size_t> readErrors(std::span<std::byte> into, std::chrono::milliseconds timeout);

    std::optional<Exit> wait(std::chrono::milliseconds timeout); // nothing where it still runs
    Exit wait();
    void kill();

private:
    struct Native;
    std::unique_ptr<Native> native_;
    std::optional<Exit> exit_;
};

struct Finished {
    Exit exit;
    std::string output;
    std::string errors;
    bool timedOut = false; // and so was killed
};

// Runs a program to its end with no input, and collects both of its streams.
Finished run(Command command, std::chrono::milliseconds timeout);

// These act on the calling process, and are meant for a worker that may crash.
void becomeWorker();                      // binary standard streams; no core file or crash dialog
void limitOwnMemory(std::uint64_t bytes); // allocations past it fail; it may be raised again

// Resident bytes. Where a system tells only the peak, both are that.
std::uint64_t ownPeakMemory();
std::uint64_t ownResidentMemory();

} // namespace vkstages::platform
