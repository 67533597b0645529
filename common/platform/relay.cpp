#include "platform/relay.hpp"

#include <array>
#include <atomic>
#include <utility>

namespace vkstages::platform {

#if !defined(_WIN32) && (defined(__x86_64__) || defined(__aarch64__))

namespace {

std::atomic<Dispatcher> theDispatcher;

// These conventions fill integer registers, floating-point registers and the stack each in order, and the
// caller cleans up. So passing on all of both kinds, and more of the stack than any call uses, is exact.
template <std::size_t Number, class... Rest>
std::uint64_t relay(std::uint64_t first, Rest... rest) {
    return reinterpret_cast<std::uint64_t (*)(std::uint64_t, Rest...)>(theDispatcher.load()(Number, first))(
        first, rest...);
}

template <std::size_t... Numbers>
auto relaysOf(std::index_sequence<Numbers...> /*numbers*/) {
    using I = std::uint64_t;
    using F = double;
    return std::array{relay<Numbers, I, I, I, I, I, I, I, I, I, I, I, I, I, I, I, F, F, F, F, F, F, F, F>...};
}

} // namespace

AnyFunction relayAt(std::size_t number, Dispatcher dispatcher) {
    static const auto relays = relaysOf(std::make_index_sequence<256>());
    theDispatcher = dispatcher;
    return number < relays.size() ? reinterpret_cast<AnyFunction>(relays[number]) : nullptr;
}

#else

AnyFunction relayAt(std::size_t /*number*/, Dispatcher /*dispatcher*/) {
    return nullptr;
}

#endif

} // namespace vkstages::platform
