#pragma once

#include "analysis/analysis.hpp"

namespace vkstages::analysis {

// A call that waits for, or signals, fences and semaphores.
struct SyncCall {
    enum class Kind { Wait, Acquire, Submit, Present, Signal };
    struct Wait {
        ObjectId object{};
        capture::Value stages;                // of a submit: those that wait
        std::optional<std::size_t> signaller; // among the calls, where it is one of them
        std::uint64_t value = 0;              // of a timeline semaphore
    };

    int frame = 0; // 0 is the captured frame, -1 the one before it
    std::size_t command = 0;
    Kind kind = Kind::Wait;
    bool simulated = false;
    std::vector<ObjectId> subjects; // the image, or the command buffers
    std::vector<Wait> waits;
    std::vector<capture::SyncUse> signals;
};

// Those of the captured frame and of up to `framesBefore` earlier ones, in order.
std::vector<SyncCall> syncCallsOf(const capture::Capture& capture, const Analysis& analysis,
                                  int framesBefore);

std::string_view verbOf(SyncCall::Kind kind); // "wait", "acquire", "submit", "present", "signal"

} // namespace vkstages::analysis
