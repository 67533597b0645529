// The client library is loaded as GLFW loads it, so that neither building nor running needs it.
#include "platform/wayland.hpp"

#include "base/error.hpp"
#include "platform/library.hpp"
#include "platform/system.hpp"

namespace vkstages::platform {
namespace {

struct Proxy; // any object of the protocol, the display too

struct RegistryListener {
    void (*added)(bool* hasSeat, Proxy* registry, std::uint32_t name, const char* type,
                  std::uint32_t version);
    void (*removed)(bool* hasSeat, Proxy* registry, std::uint32_t name);
};

constexpr RegistryListener seatFinder{
    [](bool* hasSeat, Proxy*, std::uint32_t, const char* type, std::uint32_t) {
        *hasSeat = *hasSeat || std::string_view(type) == "wl_seat";
    },
    [](bool*, Proxy*, std::uint32_t) {}};

bool lacksSeat(const Library& client) {
    Proxy* display = client.find<Proxy*(const char*)>("wl_display_connect")(nullptr);
    if (display == nullptr) return false;
    using Interface = void(); // only its address is passed on
    constexpr std::uint32_t getRegistry = 1;
    Proxy* registry =
        client.find<Proxy*(Proxy*, std::uint32_t, Interface*, ...)>("wl_proxy_marshal_constructor")(
            display, getRegistry, client.find<Interface>("wl_registry_interface"), nullptr);
    bool hasSeat = false;
    client.find<int(Proxy*, const RegistryListener*, bool*)>("wl_proxy_add_listener")(registry, &seatFinder,
                                                                                      &hasSeat);
    const bool answered = client.find<int(Proxy*)>("wl_display_roundtrip")(display) >= 0;
    client.find<void(Proxy*)>("wl_proxy_destroy")(registry);
    client.find<void(Proxy*)>("wl_display_disconnect")(display);
    return answered && !hasSeat;
}

} // namespace

bool waylandLacksSeat() {
    if (environment("WAYLAND_SOCKET")) return false; // it can be connected to only once
    try {
        return lacksSeat(Library("libwayland-client.so.0"));
    } catch (const InputError&) {
        return false;
    }
}

} // namespace vkstages::platform
