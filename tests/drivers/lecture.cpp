#include "lecture.hpp"

#include "base/files.hpp"
#include "platform/system.hpp"

#include <GLFW/glfw3.h>

namespace vkstages::test {

Lecture::Lecture() {
    server_.useInThisProcess();
    platform::setEnvironment("XDG_CONFIG_HOME", utf8Of(folder_ / "config"));
    std::filesystem::current_path(folder_.path());
}

Lecture::~Lecture() {
    close();
    platform::setEnvironment("DISPLAY", "");
    std::error_code ignored;
    std::filesystem::current_path(folderBefore_, ignored);
}

void Lecture::open(host::Arguments arguments) {
    close();
    arguments_ = std::move(arguments);
    arguments_.size = size;
    arguments_.time = 0;
    arguments_.language = "en";
    sandbox_.emplace(arguments_);
    glfwSetWindowPos(sandbox_->window().handle(), 0, 0);
    rest();
}

void Lecture::key(int glfwKey) {
    GLFWwindow* window = sandbox_->window().handle();
    const GLFWkeyfun onKey = glfwSetKeyCallback(window, nullptr);
    glfwSetKeyCallback(window, onKey);
    for (const int action : {GLFW_PRESS, GLFW_RELEASE})
        onKey(window, glfwKey, glfwGetKeyScancode(glfwKey), action, 0);
    rest();
}

void Lecture::resize(VkExtent2D wanted) {
    sandbox_->window().resize(wanted);
    rest();
}

void Lecture::rest() {
    constexpr int mostTurns = 200;
    constexpr int idleAtRest = 4; // a turn that ends in a fault draws nothing either
    for (int turn = 0, idle = 0; idle < idleAtRest; ++turn) {
        if (turn == mostTurns) throw std::runtime_error("the window does not come to rest");
        glfwPostEmptyEvent(); // so that an idle turn does not wait
        idle = sandbox_->turn() ? 0 : idle + 1;
    }
}

std::string Lecture::stage() {
    const host::RunningStage* stage = sandbox_->player().stage();
    return stage != nullptr ? stage->info().id + " " + stage->recipe().options.variant().id : "";
}

std::string Lecture::takeNotices() {
    host::Notices& notices = sandbox_->notices();
    std::string all;
    for (; !notices.all().empty(); notices.dismiss(0))
        all += notices.all().front().text + " ";
    return all;
}

Pixels Lecture::screen() const {
    return server_.screen({0, 0, size.width, size.height});
}

} // namespace vkstages::test
