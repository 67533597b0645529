// A module for Weston, whose headless back end has no seat of its own. It needs none of Weston's headers.
#include <array>
#include <cstddef>

struct Compositor;

// Weston only asks for room enough.
struct alignas(std::max_align_t) Seat {
    std::array<std::byte, 4096> bytes;
};

// NOLINTBEGIN(readability-identifier-naming): these names are Weston's
extern "C" void weston_seat_init(Seat* seat, Compositor* compositor, const char* name);

extern "C" __attribute__((visibility("default"))) int wet_module_init(Compositor* compositor, int* /*count*/,
                                                                      char** /*words*/) {
    static Seat seat;
    weston_seat_init(&seat, compositor, "default");
    return 0;
}
// NOLINTEND(readability-identifier-naming)
