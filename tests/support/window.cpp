#include "support/window.hpp"

#include "base/files.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

#include <array>

namespace vkstages::test {
using namespace std::chrono_literals;

RealWindow::RealWindow(std::vector<std::string> arguments, const Environment& environment,
                       const std::filesystem::path& program) {
    Environment all{{"DISPLAY", server_.display()},
                    {"WAYLAND_DISPLAY", ""},
                    {"LANGUAGE", "en"},
                    {"XDG_CONFIG_HOME", utf8Of(folder_ / "config")}};
    for (const auto& variable : environment) {
        std::erase_if(all, [&](const auto& known) { return known.first == variable.first; });
        all.push_back(variable);
    }
    arguments.insert(arguments.end(), {"--size", "1280x720"});
    program_ = std::make_unique<platform::Process>(platform::Command{.program = program,
                                                                     .arguments = arguments,
                                                                     .environment = all,
                                                                     .folder = folder_.path(),
                                                                     .errors = platform::Stream::Pipe});
    // It takes the stage's name after its first frame.
    if (!eventually([&] { return !(window_ = trim(xdotool({"search", "--name", " - vkstages$"}))).empty(); }))
        throw std::runtime_error("no window opened: " + errors());
    xdotool({"windowmove", window_, "0", "0", "windowfocus", window_, "mousemove", "1599", "899"});
    // The screen is black until that frame is presented.
    eventually([&] { return screen({640, 0, 1, 720}).rgba != screen({1599, 0, 1, 720}).rgba; });
}

RealWindow::~RealWindow() = default;

void RealWindow::key(const std::string& name) {
    // By its X11 key code: with current keymaps, xdotool would hold Alt down to type a function key.
    const int function = name.starts_with('F') ? parseNumber<int>(name.substr(1)).value_or(0) : 0;
    xdotool({"key", function == 0 ? name : std::to_string(function + (function <= 10 ? 66 : 84))});
}

void RealWindow::type(const std::string& text) {
    xdotool({"type", "--", text});
}

void RealWindow::click(int x, int y) {
    xdotool({"mousemove", std::to_string(x), std::to_string(y), "sleep", "0.15", "click", "1"});
}

void RealWindow::drag(int fromX, int fromY, int toX, int toY) {
    xdotool({"mousemove", std::to_string(fromX), std::to_string(fromY), "sleep", "0.3", "mousedown", "1",
             "sleep", "0.5", "mousemove", std::to_string(toX), std::to_string(toY), "sleep", "0.5", "mouseup",
             "1"});
}

void RealWindow::resize(int width, int height) {
    xdotool({"windowsize", window_, std::to_string(width), std::to_string(height)});
}

std::string RealWindow::title() {
    return std::string(trim(xdotool({"getwindowname", window_})));
}

const std::string& RealWindow::errors() {
    std::array<char, 4096> chunk{};
    while (const std::size_t count =
               program_->readErrors(std::as_writable_bytes(std::span(chunk)), 0ms).value_or(0))
        errors_.append(chunk.data(), count);
    return errors_;
}

bool RealWindow::eventually(const std::function<bool()>& condition) {
    for (const auto end = std::chrono::steady_clock::now() + 60s; std::chrono::steady_clock::now() < end;) {
        errors(); // a full pipe would block the program
        if (condition()) return true;
        if (program_->wait(40ms)) break;
    }
    return false;
}

bool RealWindow::eventuallyTitled(std::string_view stageTitle) {
    return eventually([&] { return title() == std::string(stageTitle) + " - vkstages"; });
}

Pixels RealWindow::settled(Region region) {
    Pixels last;
    int unchanged = 0;
    eventually([&] {
        Pixels now = screen(region);
        unchanged = now.rgba == last.rgba ? unchanged + 1 : 0;
        last = std::move(now);
        return unchanged == 8;
    });
    return last;
}

platform::Finished RealWindow::quit() {
    key("ctrl+q");
    eventually([] { return false; });
    const bool hung = !program_->wait(0ms);
    if (hung) program_->kill();
    const platform::Exit exit = program_->wait();
    return {.exit = exit, .errors = errors(), .timedOut = hung};
}

} // namespace vkstages::test
