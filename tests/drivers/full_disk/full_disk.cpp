// For LD_PRELOAD: nothing can be written to a file under VKSTAGES_TEST_FULL_FOLDER. A limit on the size of
// files would not do, as it also stops the memory files of software drivers.
#include <cerrno>
#include <cstdlib>
#include <dlfcn.h>
#include <filesystem>
#include <string>
#include <sys/types.h>

namespace {

template <class... Arguments>
ssize_t unlessFull(int target, const char* name, Arguments... arguments) {
    const char* folder = std::getenv("VKSTAGES_TEST_FULL_FOLDER");
    std::error_code ignored;
    if (folder != nullptr && std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(target), ignored)
                                 .native()
                                 .starts_with(folder)) {
        errno = ENOSPC;
        return -1;
    }
    return reinterpret_cast<ssize_t (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

} // namespace

// Each takes the place of the C library's function of the quoted name.
#pragma GCC visibility push(default)
ssize_t fullWrite(int to, const void* bytes, size_t size) __asm__("write");
ssize_t fullWriteParts(int to, const void* parts, int count) __asm__("writev");
ssize_t fullSend(int to, int from, void* offset, size_t size) __asm__("sendfile");
ssize_t fullCopy(int from, void* fromAt, int to, void* toAt, size_t size,
                 unsigned flags) __asm__("copy_file_range");
#pragma GCC visibility pop

ssize_t fullWrite(int to, const void* bytes, size_t size) {
    return unlessFull(to, "write", to, bytes, size);
}

ssize_t fullWriteParts(int to, const void* parts, int count) {
    return unlessFull(to, "writev", to, parts, count);
}

ssize_t fullSend(int to, int from, void* offset, size_t size) {
    return unlessFull(to, "sendfile", to, from, offset, size);
}

ssize_t fullCopy(int from, void* fromAt, int to, void* toAt, size_t size, unsigned flags) {
    return unlessFull(to, "copy_file_range", from, fromAt, to, toAt, size, flags);
}
