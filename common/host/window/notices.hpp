#pragma once

#include "ui/state.hpp"

#include <chrono>
#include <functional>

namespace vkstages::host {

std::string asSentence(std::string text); // with a capital, for the window

// Messages for the student, in the window and on standard error. Errors and warnings stay until they are
// closed; a note goes after a few seconds.
class Notices {
public:
    void add(capture::Severity severity, std::string text);
    void error(std::string text) { add(capture::Severity::Error, std::move(text)); }
    void attempt(const std::function<void()>& request); // an InputError becomes an error here
    void dismiss(std::size_t index);
    bool expire(); // whether any went

    const std::vector<ui::Notice>& all() const { return notices_; }

private:
    std::vector<ui::Notice> notices_;
    std::chrono::steady_clock::time_point lastNote_;
};

} // namespace vkstages::host
