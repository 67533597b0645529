#include "host/window/input.hpp"

#include "base/files.hpp"

#include <GLFW/glfw3.h>
#include <algorithm>
#include <array>
#include <deque>
#include <imgui_impl_glfw.h>
#include <utility>

namespace vkstages::host {
namespace {

Input::Events& eventsOf(GLFWwindow* window) {
    auto& events = *static_cast<Input::Events*>(glfwGetWindowUserPointer(window));
    events.any = true;
    return events;
}

#if IMGUI_VERSION_NUM < 18700
// Older versions look at the mouse once a frame. On a slow rasteriser a click then lands where the pointer
// went afterwards, so each press and release is given a frame of its own, at its own place.
struct ButtonEvent {
    int button;
    bool down;
    ImVec2 place;
};
std::deque<ButtonEvent> buttonEvents;
ImVec2 pointerPlace;
std::array<bool, 3> buttonsDown;

void onPointer(GLFWwindow* window, double x, double y) {
    eventsOf(window);
    pointerPlace = {static_cast<float>(x), static_cast<float>(y)};
}

void onButton(GLFWwindow* window, int button, int action, int /*modifiers*/) {
    eventsOf(window);
    if (button < std::ssize(buttonsDown))
        buttonEvents.push_back({button, action == GLFW_PRESS, pointerPlace});
}

void queueMouseEvents(GLFWwindow* window) {
    glfwSetCursorPosCallback(window, onPointer);
    glfwSetMouseButtonCallback(window, onButton);
}

// Returns whether more are waiting.
bool replayMouseEvent(ImGuiIO& io) {
    if (!buttonEvents.empty()) {
        const ButtonEvent event = buttonEvents.front();
        buttonEvents.pop_front();
        buttonsDown.at(static_cast<std::size_t>(event.button)) = event.down;
        io.MousePos = event.place;
    }
    std::ranges::copy(buttonsDown, io.MouseDown);
    return !buttonEvents.empty();
}
#else
void queueMouseEvents(GLFWwindow* /*window*/) {}
// These versions queue input themselves, and hand it out over several frames.
bool replayMouseEvent(ImGuiIO& /*io*/) {
    return !ImGui::GetCurrentContext()->InputEventsQueue.empty();
}
#endif

template <class... Ignored>
void noteEvent(GLFWwindow* window, Ignored... /*details*/) {
    eventsOf(window);
}

std::string nameOfKey(int key, int scancode) {
    constexpr std::pair<int, const char*> names[] = {
        {GLFW_KEY_SPACE, "space"},    {GLFW_KEY_ESCAPE, "escape"},
        {GLFW_KEY_ENTER, "enter"},    {GLFW_KEY_BACKSPACE, "backspace"},
        {GLFW_KEY_LEFT, "left"},      {GLFW_KEY_RIGHT, "right"},
        {GLFW_KEY_UP, "up"},          {GLFW_KEY_DOWN, "down"},
        {GLFW_KEY_PAGE_UP, "pageup"}, {GLFW_KEY_PAGE_DOWN, "pagedown"},
        {GLFW_KEY_HOME, "home"},      {GLFW_KEY_END, "end"},
        {GLFW_KEY_KP_ADD, "+"},       {GLFW_KEY_KP_SUBTRACT, "-"}};
    for (const auto& [code, name] : names)
        if (code == key) return name;
    if (key >= GLFW_KEY_F1 && key <= GLFW_KEY_F12) return "f" + std::to_string(key - GLFW_KEY_F1 + 1);
    const char* typed = glfwGetKeyName(key, scancode);
    return typed != nullptr ? typed : "";
}

void onKey(GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    Input::Events& events = eventsOf(window);
    ui::KeyPress press{.name = nameOfKey(key, scancode),
                       .ctrl = (modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0,
                       .shift = (modifiers & GLFW_MOD_SHIFT) != 0};
    if (key >= GLFW_KEY_0 && key <= GLFW_KEY_9) press.digit = key - GLFW_KEY_0;
    if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_9) press.digit = key - GLFW_KEY_KP_0;

    const bool repeats = key == GLFW_KEY_LEFT || key == GLFW_KEY_RIGHT;
    const bool functionKey = key >= GLFW_KEY_F1 && key <= GLFW_KEY_F12;
    // A text field keeps every key but those that mean nothing to it.
    const bool windowKey = press.ctrl && press.name.size() == 1 &&
                           std::string_view("+-=0sq").find(press.name) != std::string_view::npos;
    const bool typed = ImGui::GetIO().WantTextInput && !functionKey && !windowKey;
    const bool alt = (modifiers & GLFW_MOD_ALT) != 0;
    if (!typed && !alt && (action == GLFW_PRESS || (action == GLFW_REPEAT && repeats)))
        events.keys.push_back(press);
}

void onDrop(GLFWwindow* window, int count, const char** paths) {
    for (const char* path : std::span(paths, static_cast<std::size_t>(count)))
        eventsOf(window).dropped.push_back(pathOf(path));
}

} // namespace

Input::Input(const Window& window) {
    GLFWwindow* handle = window.handle();
    glfwSetWindowUserPointer(handle, &events_);
    glfwSetKeyCallback(handle, onKey);
    glfwSetDropCallback(handle, onDrop);
    glfwSetCharCallback(handle, noteEvent);
    glfwSetCursorPosCallback(handle, noteEvent);
    glfwSetCursorEnterCallback(handle, noteEvent);
    glfwSetMouseButtonCallback(handle, noteEvent);
    glfwSetScrollCallback(handle, noteEvent);
    glfwSetWindowFocusCallback(handle, noteEvent);
    glfwSetWindowRefreshCallback(handle, noteEvent);
    glfwSetWindowIconifyCallback(handle, noteEvent);
    glfwSetFramebufferSizeCallback(handle, noteEvent);
    queueMouseEvents(handle);

    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    ImGui_ImplGlfw_InitForVulkan(handle, true); // its callbacks go on to ours
}

Input::~Input() {
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
}

Input::Events Input::wait(double seconds) {
    if (seconds > 0 && !events_.any)
        glfwWaitEventsTimeout(seconds);
    else
        glfwPollEvents();
    return std::exchange(events_, {});
}

bool Input::scrolling() {
    ImVec2 scrolled;
    for (const ImGuiWindow* window : ImGui::GetCurrentContext()->Windows)
        scrolled += window->Scroll;
    const auto now = std::chrono::steady_clock::now();
    if (ImLengthSqr(std::exchange(scrolled_, scrolled) - scrolled) != 0)
        scrollEnds_ = now + std::chrono::milliseconds(400);
    return now < scrollEnds_;
}

void Input::beginUiFrame() {
    ImGui_ImplGlfw_NewFrame();
    if (replayMouseEvent(ImGui::GetIO())) events_.any = true;
    ImGui::NewFrame();
}

} // namespace vkstages::host
