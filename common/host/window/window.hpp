#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>
#include <vulkan/vulkan_core.h>

struct GLFWwindow;

namespace vkstages::host {

std::optional<std::string> whyNoDisplay(); // with the remedy

// The operating system's window. There is one at a time.
class Window {
public:
    explicit Window(std::optional<VkExtent2D> size); // by default, most of the screen. Throws MachineError
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    GLFWwindow* handle() const { return handle_; }
    static std::vector<std::string> instanceExtensions();

    VkExtent2D framebufferSize() const; // in pixels; zero while minimised
    VkExtent2D size() const;            // in the system's own units
    float contentScale() const;         // 2 on a HiDPI screen
    bool closing() const;
    void close();
    void minimise();
    void resize(VkExtent2D size);
    void setTitle(const std::string& title);

    bool fullScreen() const;
    void setFullScreen(bool full); // on the monitor that the window is on

private:
    GLFWwindow* handle_ = nullptr;
    std::string title_;
    VkRect2D windowed_{};
};

class Surface {
public:
    Surface(VkInstance instance, const Window& window);
    ~Surface() { vkDestroySurfaceKHR(instance_, handle_, nullptr); }
    Surface(const Surface&) = delete;
    Surface& operator=(const Surface&) = delete;

    VkSurfaceKHR handle() const { return handle_; }

private:
    VkInstance instance_;
    VkSurfaceKHR handle_ = VK_NULL_HANDLE;
};

} // namespace vkstages::host
