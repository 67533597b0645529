// Calls that this build's headers lack. Their arguments cannot be read, but that they were made must be
// known.
#include "layer/handlers.hpp"
#include "platform/relay.hpp"

#include <algorithm>
#include <deque>

namespace vkstages::layer {
namespace {

struct UnknownCalls {
    std::mutex mutex;
    std::deque<std::string> names; // by relay. Commands point into them.
};

// Never destroyed, as a recorded program may make calls while it exits.
UnknownCalls& unknownCalls() {
    static auto* const all = new UnknownCalls;
    return *all;
}

void noteUnknown(Device& device, const std::string& name, RawHandle target) {
    const std::lock_guard lock(device.mutex);
    if (device.activity.scope == Scope::Host) return;
    device.unknownCalls.insert(name);
    Command command{.calledAs = name};
    if (!name.starts_with("vkCmd")) return device.timeline.append(device.activity, std::move(command));
    command.commandBuffer = device.objects.idOf(VK_OBJECT_TYPE_COMMAND_BUFFER, target);
    if (const auto recording = device.recordings.find(command.commandBuffer);
        recording != device.recordings.end())
        recording->second.push_back(std::move(command));
}

platform::AnyFunction dispatchUnknown(std::size_t relay, std::uint64_t target) {
    std::unique_lock lock(unknownCalls().mutex);
    const std::string& name = unknownCalls().names[relay];
    lock.unlock();
    Device& device = *findDevice(RawHandle{target});
    noteUnknown(device, name, RawHandle{target});
    return reinterpret_cast<platform::AnyFunction>(device.getProcAddr(device.handle, name.c_str()));
}

} // namespace

PFN_vkVoidFunction unknownHookFor(std::string_view name, PFN_vkVoidFunction next) {
    const std::lock_guard lock(unknownCalls().mutex);
    std::deque<std::string>& names = unknownCalls().names;
    const auto number = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    if (number == names.size()) names.emplace_back(name);
    const platform::AnyFunction relay = platform::relayAt(number, dispatchUnknown);
    return relay != nullptr ? reinterpret_cast<PFN_vkVoidFunction>(relay) : next;
}

} // namespace vkstages::layer
