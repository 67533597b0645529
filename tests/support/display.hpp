#pragma once

#include "support/folders.hpp"
#include "support/program.hpp"

namespace vkstages::test {

struct Region {
    std::uint32_t x = 0, y = 0, width = 0, height = 0;
};

// An X server of the test's own: 1600×900, with no window manager.
class XServer {
public:
    XServer();

    const std::string& display() const { return display_; }
    void useInThisProcess() const;
    std::string xdotool(std::vector<std::string> arguments) const; // returns what it printed
    Pixels screen(Region region) const;

private:
    ScratchFolder folder_;
    platform::Process server_;
    std::string display_;
};

} // namespace vkstages::test
