#include "host/window/window.hpp"

#include "base/error.hpp"
#include "platform/system.hpp"
#include "platform/wayland.hpp"
#include "stage/gpu.hpp"

#include <GLFW/glfw3.h>
#include <algorithm>
#include <fmt/format.h>
#include <span>

namespace vkstages::host {
namespace {

std::string lastGlfwError() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description != nullptr ? description : "no reason given";
}

std::optional<std::string> startGlfw() {
#ifdef GLFW_PLATFORM_X11
    // Wayland does not tell which monitor a window is on, and full screen must find the projector.
    if (platform::environment("DISPLAY") && glfwPlatformSupported(GLFW_PLATFORM_X11) == GLFW_TRUE) {
        glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
        if (glfwInit() == GLFW_TRUE) return std::nullopt;
        glfwInitHint(GLFW_PLATFORM, GLFW_ANY_PLATFORM);
    }
    if (std::string_view(glfwGetVersionString()).starts_with("3.4.0") &&
        glfwPlatformSupported(GLFW_PLATFORM_WAYLAND) == GLFW_TRUE && platform::waylandLacksSeat())
        return "the Wayland compositor has no seat (no keyboard or pointer), and GLFW 3.4.0 would crash on "
               "it. Give it one, or set DISPLAY to an X server.";
#endif
    if (glfwInit() == GLFW_TRUE) return std::nullopt;
    return fmt::format("there is no display to open a window on ({}). Start vkstages from a desktop, or use "
                       "`vkstages render` and `vkstages inspect`, which need none.",
                       lastGlfwError());
}

VkExtent2D extentOf(int width, int height) {
    return {static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
}

VkExtent2D mostOfTheScreen() {
    int width = 0;
    int height = 0;
    if (GLFWmonitor* monitor = glfwGetPrimaryMonitor())
        glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &width, &height);
    if (width <= 0 || height <= 0) return {1280, 720};
    return extentOf(std::max(width * 7 / 8, std::min(width, 1280)),
                    std::max(height * 7 / 8, std::min(height, 720)));
}

GLFWmonitor* monitorAt(int x, int y) {
    int count = 0;
    GLFWmonitor** monitors = glfwGetMonitors(&count);
    for (GLFWmonitor* monitor : std::span(monitors, static_cast<std::size_t>(count))) {
        int left = 0;
        int top = 0;
        glfwGetMonitorPos(monitor, &left, &top);
        const GLFWvidmode* mode = glfwGetVideoMode(monitor);
        if (mode != nullptr && x >= left && x < left + mode->width && y >= top && y < top + mode->height)
            return monitor;
    }
    return glfwGetPrimaryMonitor();
}

} // namespace

std::optional<std::string> whyNoDisplay() {
    std::optional<std::string> reason = startGlfw();
    glfwTerminate();
    return reason;
}

Window::Window(std::optional<VkExtent2D> size) {
    if (const std::optional<std::string> reason = startGlfw()) throw MachineError(*reason);
    constexpr std::uint32_t maxSide = 16384;
    const VkExtent2D wanted = size.value_or(mostOfTheScreen());
    if (wanted.width > maxSide || wanted.height > maxSide)
        throw InputError(fmt::format("--size {}x{}: a window has at most {} pixels a side.", wanted.width,
                                     wanted.height, maxSide));

    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "vkstages");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "vkstages");
    handle_ = glfwCreateWindow(static_cast<int>(wanted.width), static_cast<int>(wanted.height), "vkstages",
                               nullptr, nullptr);
    if (handle_ == nullptr) throw MachineError("the window cannot be opened: " + lastGlfwError());
}

Window::~Window() {
    // On Wayland, an event still queued points into a library that GLFW unloads before it disconnects.
    glfwDestroyWindow(handle_);
    glfwPollEvents();
    glfwTerminate();
}

std::vector<std::string> Window::instanceExtensions() {
    std::uint32_t count = 0;
    const char** names = glfwGetRequiredInstanceExtensions(&count);
    if (names == nullptr)
        throw MachineError(
            "no Vulkan driver was found that can draw to a window. Install your GPU's, or a software one "
            "(Debian, Ubuntu: sudo apt install mesa-vulkan-drivers).");
    return {names, names + count};
}

VkExtent2D Window::framebufferSize() const {
    int width = 0;
    int height = 0;
    if (glfwGetWindowAttrib(handle_, GLFW_ICONIFIED) == GLFW_FALSE)
        glfwGetFramebufferSize(handle_, &width, &height);
    return extentOf(width, height);
}

VkExtent2D Window::size() const {
    int width = 0;
    int height = 0;
    glfwGetWindowSize(handle_, &width, &height);
    return extentOf(width, height);
}

float Window::contentScale() const {
    float scale = 1;
    glfwGetWindowContentScale(handle_, &scale, nullptr);
    return scale;
}

bool Window::closing() const {
    return glfwWindowShouldClose(handle_) == GLFW_TRUE;
}

void Window::close() {
    glfwSetWindowShouldClose(handle_, GLFW_TRUE);
}

void Window::minimise() {
    glfwIconifyWindow(handle_);
}

void Window::resize(VkExtent2D size) {
    glfwSetWindowSize(handle_, static_cast<int>(size.width), static_cast<int>(size.height));
}

void Window::setTitle(const std::string& title) {
    if (title != title_) glfwSetWindowTitle(handle_, (title_ = title).c_str());
}

bool Window::fullScreen() const {
    return glfwGetWindowMonitor(handle_) != nullptr;
}

void Window::setFullScreen(bool full) {
    if (full == fullScreen()) return;
    if (full) {
        glfwGetWindowPos(handle_, &windowed_.offset.x, &windowed_.offset.y);
        windowed_.extent = size();
    }
    const auto [x, y] = windowed_.offset;
    const auto width = static_cast<int>(windowed_.extent.width);
    const auto height = static_cast<int>(windowed_.extent.height);
    GLFWmonitor* monitor = full ? monitorAt(x + width / 2, y + height / 2) : nullptr;
    const GLFWvidmode* mode = monitor != nullptr ? glfwGetVideoMode(monitor) : nullptr;
    // A lecturer's slides stay on the projector while they type in an editor on the laptop.
    glfwSetWindowAttrib(handle_, GLFW_AUTO_ICONIFY, GLFW_FALSE);
    if (mode != nullptr)
        glfwSetWindowMonitor(handle_, monitor, 0, 0, mode->width, mode->height, GLFW_DONT_CARE);
    else
        glfwSetWindowMonitor(handle_, nullptr, x, y, width, height, GLFW_DONT_CARE);
}

Surface::Surface(VkInstance instance, const Window& window) : instance_(instance) {
    VK_CHECK(glfwCreateWindowSurface(instance, window.handle(), nullptr, &handle_));
}

} // namespace vkstages::host
