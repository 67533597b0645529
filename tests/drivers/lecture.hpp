#pragma once

#include "host/window/sandbox.hpp"
#include "support/display.hpp"

namespace vkstages::test {

// The real window on an X server of its own, but in this process, so that a fault can be armed between two
// of its turns. Time stands still in it. Screenshots go to folder().
class Lecture {
public:
    Lecture();
    ~Lecture();
    Lecture(const Lecture&) = delete;
    Lecture& operator=(const Lecture&) = delete;

    void open(host::Arguments arguments); // closes the window before; throws as the program's start would
    void close() { sandbox_.reset(); }

    // Each returns once the window has come to rest.
    void key(int glfwKey);
    void resize(VkExtent2D wanted);
    void rest();

    host::Sandbox& sandbox() { return *sandbox_; }
    std::string stage();       // "id variant"; empty where none runs
    std::string takeNotices(); // all on one line, and dismisses them
    Pixels screen() const;     // of the whole window
    const ScratchFolder& folder() const { return folder_; }

    static constexpr VkExtent2D size{640, 400};

private:
    XServer server_;
    ScratchFolder folder_;
    std::filesystem::path folderBefore_ = std::filesystem::current_path();
    host::Arguments arguments_;
    std::optional<host::Sandbox> sandbox_;
};

} // namespace vkstages::test
