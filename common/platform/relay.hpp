#pragma once

#include <cstddef>
#include <cstdint>

namespace vkstages::platform {

using AnyFunction = void (*)();

// Says where a call goes on to, from the number of its relay and its first argument.
using Dispatcher = AnyFunction (*)(std::size_t relay, std::uint64_t firstArgument);

// A function that can stand in for one of any signature, whose arguments and result are numbers or pointers.
// All relays ask the dispatcher that was given last. Null past the last relay, and where the calling
// convention has no room for this: on Windows, and with 32 bits.
AnyFunction relayAt(std::size_t number, Dispatcher dispatcher);

} // namespace vkstages::platform
