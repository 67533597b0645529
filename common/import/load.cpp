#include "import/load.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "import/child.hpp"
#include "import/wire.hpp"
#include "platform/system.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::importing {
namespace {

constexpr std::chrono::milliseconds cancelLatency(20);
constexpr float secondsToStart = 30;

[[noreturn]] void refuseAsDamaged(const Request& request, std::string_view what) {
    throw InputError(
        fmt::format("{}: {}. The file, or a texture of it, is probably damaged: export it again.",
                    utf8Of(request.model), what));
}

} // namespace

std::filesystem::path readerProgram() {
    return platform::libraryFolder() / "vkstages-reader";
}

ChildResult loadInChild(platform::Command reader, const Request& request, Progress& progress) {
    reader.input = reader.output = platform::Stream::Pipe;
    reader.errors = platform::Stream::Discard;
    platform::Process child(reader);
    wire::send([&](std::span<const std::byte> bytes) { child.write(bytes); }, request);

    float patience = secondsToStart;
    const wire::Source source = [&](std::span<std::byte> into) {
        // Silence is counted in waits and not read off a clock, so a suspended machine is no hang.
        std::chrono::milliseconds silence{};
        while (!into.empty()) {
            if (progress.cancel) throw Cancelled();
            const std::optional<std::size_t> count = child.readOutput(into, cancelLatency);
            if (count == 0U) {
                const auto exit = child.wait(std::chrono::seconds(2));
                refuseAsDamaged(request, fmt::format("the reader crashed on it ({})",
                                                     exit ? describe(*exit) : "it stopped answering"));
            }
            silence = count ? silence.zero() : silence + cancelLatency;
            if (std::chrono::duration<float>(silence).count() > patience)
                refuseAsDamaged(request, fmt::format("the reader hung on it for {:.0f} s", patience));
            into = into.subspan(count.value_or(0));
        }
    };

    try {
        for (;;) {
            wire::Reply reply = wire::receiveReply(source);
            if (const auto* refusal = std::get_if<wire::Refusal>(&reply)) throw InputError(refusal->message);
            if (auto* loaded = std::get_if<Loaded>(&reply)) {
                progress.done = 1;
                child.kill();
                return {std::move(*loaded), child.wait().peakMemory};
            }
            const auto& step = std::get<wire::Step>(reply);
            progress.done = std::clamp(step.done, progress.done.load(), 1.0F);
            patience = step.seconds;
        }
    } catch (const wire::Garbled& error) {
        refuseAsDamaged(request, error.what());
    } catch (const std::bad_alloc&) {
        throw InputError(fmt::format("{}: there is not enough memory to hold it.", utf8Of(request.model)));
    }
}

Loaded loadModel(const Request& request, Progress& progress) {
    progress.done = 0;
    return loadInChild({.program = readerProgram()}, request, progress).loaded;
}

std::filesystem::path defaultModel() {
    return platform::dataFolder() / "assets" / "ewer.obj";
}

} // namespace vkstages::importing
