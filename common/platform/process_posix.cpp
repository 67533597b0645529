#ifndef _WIN32
#include "platform/process.hpp"

#include "base/error.hpp"
#include "base/files.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <fmt/format.h>
#include <fstream>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

#ifdef __APPLE__
extern char** environ;
#endif

namespace vkstages::platform {

class Descriptor {
public:
    Descriptor() = default;
    ~Descriptor() { reset(); }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    int get() const { return number_; }
    void reset(int number = -1) {
        if (number_ >= 0) close(number_);
        number_ = number;
    }

private:
    int number_ = -1;
};

namespace {

// A child's input is a socket, since only a socket can be written to without the risk of SIGPIPE.
void openChannel(bool forInput, Descriptor& ours, Descriptor& theirs) {
    int ends[2];
#ifdef __APPLE__
    const int result = forInput ? socketpair(AF_UNIX, SOCK_STREAM, 0, ends) : pipe(ends);
    if (result == 0)
        for (const int end : ends)
            fcntl(end, F_SETFD, FD_CLOEXEC);
#else
    const int result =
        forInput ? socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) : pipe2(ends, O_CLOEXEC);
#endif
    if (result != 0) throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
#ifdef F_SETPIPE_SZ
    if (!forInput) fcntl(ends[0], F_SETPIPE_SZ, 1 << 20); // fewer switches between the two processes
#endif
    ours.reset(ends[0]);
    theirs.reset(ends[1]);
}

std::vector<std::string> environmentOf(const Command& command) {
    std::vector<std::string> entries;
    for (char** entry = environ; *entry != nullptr; ++entry)
        entries.emplace_back(*entry);
    for (const auto& [name, value] : command.environment) {
        const std::string prefix = name + '=';
        std::erase_if(entries, [&](const std::string& entry) { return entry.starts_with(prefix); });
        if (!value.empty()) entries.push_back(prefix + value);
    }
    return entries;
}

std::vector<char*> pointersTo(std::vector<std::string>& strings) {
    std::vector<char*> pointers(strings.size() + 1);
    std::ranges::transform(strings, pointers.begin(), [](std::string& text) { return text.data(); });
    return pointers;
}

std::optional<std::size_t> readFrom(const Descriptor& from, std::span<std::byte> into,
                                    std::chrono::milliseconds timeout) {
    if (from.get() < 0) return 0;
    pollfd watched{.fd = from.get(), .events = POLLIN};
    if (poll(&watched, 1, static_cast<int>(timeout.count())) <= 0) return std::nullopt;
    const ssize_t count = read(from.get(), into.data(), into.size());
    if (count < 0 && errno == EINTR) return std::nullopt;
    return static_cast<std::size_t>(std::max<ssize_t>(count, 0));
}

std::uint64_t peakOf(const rusage& usage) {
#ifdef __APPLE__
    return static_cast<std::uint64_t>(usage.ru_maxrss);
#else
    return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
#endif
}

std::optional<std::uint64_t> ownStatusBytes(std::string_view key) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);)
        if (line.starts_with(key)) return std::stoull(line.substr(key.size())) * 1024;
    return std::nullopt;
}

std::optional<Exit> reap(pid_t id, int options) {
    int status = 0;
    rusage usage{};
    pid_t result = 0;
    do
        result = wait4(id, &status, options, &usage);
    while (result < 0 && errno == EINTR);
    if (result == 0) return std::nullopt;
    const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    return Exit{signal != 0 ? 128 + signal : WEXITSTATUS(status), signal, peakOf(usage)};
}

void setSoftLimit(decltype(RLIMIT_DATA) resource, std::uint64_t value) {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = std::min<rlim_t>(value, limit.rlim_max);
    setrlimit(resource, &limit);
}

} // namespace

struct Process::Native {
    pid_t id = 0;
    Descriptor streams[3]; // our ends, by the child's descriptor number
};

Process::Process(const Command& command) : native_(std::make_unique<Native>()) {
    const Stream modes[]{command.input, command.output, command.errors};
    Descriptor theirs[3];
    for (int number = 0; number < 3; ++number)
        if (modes[number] == Stream::Pipe)
            openChannel(number == STDIN_FILENO, native_->streams[number], theirs[number]);

    std::vector<std::string> arguments = command.arguments;
    arguments.insert(arguments.begin(), command.program.native());
    std::vector<std::string> variables = environmentOf(command);
    const std::vector<char*> argv = pointersTo(arguments);
    const std::vector<char*> envp = pointersTo(variables);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int number = 0; number < 3; ++number) {
        if (modes[number] == Stream::Pipe)
            posix_spawn_file_actions_adddup2(&actions, theirs[number].get(), number);
        if (modes[number] == Stream::Discard)
            posix_spawn_file_actions_addopen(&actions, number, "/dev/null", O_RDWR, 0);
    }
    if (!command.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
    const int error = posix_spawnp(&native_->id, argv[0], &actions, nullptr, argv.data(), envp.data());
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw InputError(fmt::format("{}: cannot be started: {}", utf8Of(command.program),
                                     std::generic_category().message(error)));
}

Process::~Process() {
    kill();
    wait();
}

bool Process::write(std::span<const std::byte> bytes) {
    while (!bytes.empty()) {
        const ssize_t count =
            send(native_->streams[STDIN_FILENO].get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) return false;
        if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
    return true;
}

void Process::closeInput() {
    native_->streams[STDIN_FILENO].reset();
}

std::optional<std::size_t> Process::readOutput(std::span<std::byte> into, std::chrono::milliseconds timeout) {
    return readFrom(native_->streams[STDOUT_FILENO], into, timeout);
}

std::optional<std::size_t> Process::readErrors(std::span<std::byte> into, std::chrono::milliseconds timeout) {
    return readFrom(native_->streams[STDERR_FILENO], into, timeout);
}

std::optional<Exit> Process::wait(std::chrono::milliseconds timeout) {
    const auto deadline = std::chrono::steady_clock::now() + timeout;
    while (!exit_) {
        exit_ = reap(native_->id, WNOHANG);
        if (exit_ || std::chrono::steady_clock::now() >= deadline) break;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return exit_;
}

Exit Process::wait() {
    if (!exit_) exit_ = reap(native_->id, 0);
    return *exit_;
}

void Process::kill() {
    if (!exit_) ::kill(native_->id, SIGKILL);
}

std::string describe(const Exit& exit) {
    return exit.signal != 0 ? fmt::format("signal {}, {}", exit.signal, strsignal(exit.signal))
                            : fmt::format("exit status {}", exit.status);
}

void becomeWorker() {
    setSoftLimit(RLIMIT_CORE, 0);
}

void limitOwnMemory([[maybe_unused]] std::uint64_t bytes) {
#ifndef __SANITIZE_ADDRESS__ // whose shadow memory alone is over any limit
    setSoftLimit(RLIMIT_DATA, bytes);
#endif
}

std::uint64_t ownPeakMemory() {
    // Linux's getrusage also counts the program that this process was before exec.
    if (const auto peak = ownStatusBytes("VmHWM:")) return *peak;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return peakOf(usage);
}

std::uint64_t ownResidentMemory() {
    return ownStatusBytes("VmRSS:").value_or(ownPeakMemory());
}

} // namespace vkstages::platform
#endif
