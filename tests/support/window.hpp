#pragma once

#include "support/display.hpp"

#include <functional>

namespace vkstages::test {

// The real window, on an X server of its own, driven as a user would drive it. It is 1280×720 at the screen's
// corner, with fresh settings, and works in folder().
class RealWindow {
public:
    explicit RealWindow(std::vector<std::string> arguments, const Environment& environment = {},
                        const std::filesystem::path& program = programPath());
    ~RealWindow();

    void key(const std::string& name); // as xdotool names it: "3", "space", "ctrl+plus"
    void type(const std::string& text);
    void click(int x, int y);
    void drag(int fromX, int fromY, int toX, int toY);
    void resize(int width, int height);
    std::string xdotool(std::vector<std::string> arguments) { return server_.xdotool(std::move(arguments)); }

    std::string title();
    Pixels screen(Region region) const { return server_.screen(region); }
    const std::string& errors(); // standard error so far
    const ScratchFolder& folder() const { return folder_; }

    // Asks until the answer is true. False after a minute, or once the program has ended.
    bool eventually(const std::function<bool()>& condition);
    bool eventuallyTitled(std::string_view stageTitle);
    Pixels settled(Region region); // once it has stopped changing

    // By Ctrl+Q. The program's standard error is in the result.
    platform::Finished quit();

private:
    ScratchFolder folder_;
    XServer server_;
    std::unique_ptr<platform::Process> program_;
    std::string window_;
    std::string errors_;
};

// Within the picture, and within the inspector, as a 1280×720 window is first arranged.
inline constexpr Region pictureRegion{400, 100, 360, 380};
inline constexpr Region inspectorRegion{845, 110, 410, 420};

} // namespace vkstages::test
