// libFuzzer's entry points. It leaves arguments that start with two dashes alone, so one of those names the
// reader: --captures, --lessons or --settings.
#include "fuzz/readers.hpp"

#include <cstdio>
#include <cstdlib>

namespace {
using namespace vkstages::test;

using Reader = bool (*)(std::string_view);
constexpr std::pair<std::string_view, Reader> readers[]{
    {"--captures", tryCapture}, {"--lessons", tryLesson}, {"--settings", trySettings}};
Reader chosen = nullptr;

} // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
    for (const char* word : std::span(*words, static_cast<std::size_t>(*count)))
        for (const auto& [option, reader] : readers)
            if (option == word) chosen = reader;
    if (chosen == nullptr) {
        std::fputs("Choose --captures, --lessons or --settings.\n", stderr);
        std::exit(2);
    }
    chosen({}); // so that loading the seeds is not taken for the first input's work
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    chosen({reinterpret_cast<const char*>(data), size});
    return 0;
}
