// This has not been compiled or run.
#ifdef _WIN32
#include "platform/process.hpp"

#include "base/error.hpp"
#include "base/files.hpp"

#include <algorithm>
#include <cstdio>
#include <fcntl.h>
#include <fmt/format.h>
#include <io.h>

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <psapi.h>

namespace vkstages::platform {

struct HandleCloser {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

namespace {

// Windows passes one string, which the child cuts up again. Backslashes are special only before a quote.
std::wstring quotedArgument(const std::wstring& argument) {
    std::wstring text = L"\"";
    std::size_t backslashes = 0;
    for (const wchar_t letter : argument) {
        if (letter == L'"') text.append(backslashes + 1, L'\\');
        backslashes = letter == L'\\' ? backslashes + 1 : 0;
        text += letter;
    }
    return text.append(backslashes, L'\\') + L'"';
}

std::wstring environmentBlock(const Command& command) {
    std::vector<std::wstring> entries;
    wchar_t* inherited = GetEnvironmentStringsW();
    for (const wchar_t* entry = inherited; *entry != 0; entry += entries.back().size() + 1)
        entries.emplace_back(entry);
    FreeEnvironmentStringsW(inherited);
    for (const auto& [name, value] : command.environment) {
        const std::wstring prefix = pathOf(name).native() + L'=';
        std::erase_if(entries, [&](const std::wstring& entry) {
            return _wcsnicmp(entry.c_str(), prefix.c_str(), prefix.size()) == 0;
        });
        if (!value.empty()) entries.push_back(prefix + pathOf(value).native());
    }
    std::wstring block;
    for (const std::wstring& entry : entries)
        block += entry + L'\0';
    return block + L'\0';
}

// Returns the child's end, which it can inherit.
Handle openStream(Stream mode, DWORD which, Handle& ours) {
    HANDLE theirs = nullptr;
    const HANDLE self = GetCurrentProcess();
    if (mode == Stream::Pipe) {
        HANDLE other = nullptr;
        const bool input = which == STD_INPUT_HANDLE;
        if (!CreatePipe(input ? &theirs : &other, input ? &other : &theirs, nullptr, 1 << 20))
            throw std::system_error(static_cast<int>(GetLastError()), std::system_category(),
                                    "cannot make a pipe");
        ours.reset(other);
    } else if (mode == Stream::Discard ||
               !DuplicateHandle(self, GetStdHandle(which), self, &theirs, 0, TRUE, DUPLICATE_SAME_ACCESS)) {
        theirs = CreateFileW(L"NUL", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                             nullptr, OPEN_EXISTING, 0, nullptr);
    }
    SetHandleInformation(theirs, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return Handle(theirs);
}

// An anonymous pipe cannot be waited for.
std::optional<std::size_t> readFrom(const Handle& from, std::span<std::byte> into,
                                    std::chrono::milliseconds timeout) {
    const auto deadline = std::chrono::steady_clock::now() + timeout;
    for (DWORD ready = 0; from && PeekNamedPipe(from.get(), nullptr, 0, nullptr, &ready, nullptr); Sleep(1)) {
        DWORD count = static_cast<DWORD>(std::min<std::size_t>(ready, into.size()));
        if (count > 0) return ReadFile(from.get(), into.data(), count, &count, nullptr) ? count : 0;
        if (std::chrono::steady_clock::now() >= deadline) return std::nullopt;
    }
    return 0;
}

std::uint64_t peakOf(HANDLE process) {
    PROCESS_MEMORY_COUNTERS counters{};
    K32GetProcessMemoryInfo(process, &counters, sizeof counters);
    return counters.PeakWorkingSetSize;
}

std::optional<Exit> reap(HANDLE process, DWORD milliseconds) {
    if (WaitForSingleObject(process, milliseconds) == WAIT_TIMEOUT) return std::nullopt;
    DWORD status = 0;
    GetExitCodeProcess(process, &status);
    return Exit{static_cast<int>(status), 0, peakOf(process)};
}

} // namespace

struct Process::Native {
    Handle process, input, output, errors;
};

Process::Process(const Command& command) : native_(std::make_unique<Native>()) {
    std::wstring line = quotedArgument(command.program.native());
    for (const std::string& argument : command.arguments)
        line += L' ' + quotedArgument(pathOf(argument).native());
    std::wstring variables = environmentBlock(command);
    const Handle input = openStream(command.input, STD_INPUT_HANDLE, native_->input);
    const Handle output = openStream(command.output, STD_OUTPUT_HANDLE, native_->output);
    const Handle errors = openStream(command.errors, STD_ERROR_HANDLE, native_->errors);

    STARTUPINFOW startup{.cb = sizeof startup,
                         .dwFlags = STARTF_USESTDHANDLES,
                         .hStdInput = input.get(),
                         .hStdOutput = output.get(),
                         .hStdError = errors.get()};
    PROCESS_INFORMATION started{};
    if (!CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, CREATE_UNICODE_ENVIRONMENT,
                        variables.data(), command.folder.empty() ? nullptr : command.folder.c_str(), &startup,
                        &started)) {
        const std::string cause = std::system_category().message(static_cast<int>(GetLastError()));
        throw InputError(fmt::format("{}: cannot be started: {}", utf8Of(command.program), cause));
    }
    CloseHandle(started.hThread);
    native_->process.reset(started.hProcess);
}

Process::~Process() {
    kill();
    wait();
}

bool Process::write(std::span<const std::byte> bytes) {
    for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
        const auto wanted = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1 << 20));
        if (!WriteFile(native_->input.get(), bytes.data(), wanted, &count, nullptr)) return false;
    }
    return true;
}

void Process::closeInput() {
    native_->input.reset();
}

std::optional<std::size_t> Process::readOutput(std::span<std::byte> into, std::chrono::milliseconds timeout) {
    return readFrom(native_->output, into, timeout);
}

std::optional<std::size_t> Process::readErrors(std::span<std::byte> into, std::chrono::milliseconds timeout) {
    return readFrom(native_->errors, into, timeout);
}

std::optional<Exit> Process::wait(std::chrono::milliseconds timeout) {
    if (!exit_) exit_ = reap(native_->process.get(), static_cast<DWORD>(timeout.count()));
    return exit_;
}

Exit Process::wait() {
    if (!exit_) exit_ = reap(native_->process.get(), INFINITE);
    return *exit_;
}

void Process::kill() {
    if (!exit_) TerminateProcess(native_->process.get(), 137);
}

std::string describe(const Exit& exit) {
    return exit.status < 0 ? fmt::format("exception {:#x}", static_cast<unsigned>(exit.status))
                           : fmt::format("exit status {}", exit.status);
}

void becomeWorker() {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
}

void limitOwnMemory(std::uint64_t bytes) {
    static const HANDLE job = [] {
        const HANDLE made = CreateJobObjectW(nullptr, nullptr);
        AssignProcessToJobObject(made, GetCurrentProcess());
        return made;
    }();
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limit{};
    limit.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY;
    limit.ProcessMemoryLimit = static_cast<SIZE_T>(bytes);
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limit, sizeof limit);
}

std::uint64_t ownPeakMemory() {
    return peakOf(GetCurrentProcess());
}

std::uint64_t ownResidentMemory() {
    PROCESS_MEMORY_COUNTERS counters{.cb = sizeof counters};
    K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return counters.WorkingSetSize;
}

} // namespace vkstages::platform
#endif
