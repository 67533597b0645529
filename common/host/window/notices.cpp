#include "host/window/notices.hpp"

#include "base/error.hpp"
#include "host/log.hpp"

#include <cctype>

namespace vkstages::host {

std::string asSentence(std::string text) {
    // Messages are written to follow "vkstages: ". One that starts with a file's name keeps its case.
    const std::size_t firstWord = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz");
    if (firstWord != text.npos && text[firstWord] == ' ')
        text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    return text;
}

void Notices::add(capture::Severity severity, std::string text) {
    log(text);
    text = asSentence(std::move(text));
    std::erase_if(notices_, [&](const ui::Notice& notice) { return notice.text == text; });
    notices_.push_back({severity, std::move(text)});
    constexpr std::size_t mostKept = 12;
    if (notices_.size() > mostKept) dismiss(0);
    if (severity == capture::Severity::Note) lastNote_ = std::chrono::steady_clock::now();
}

void Notices::attempt(const std::function<void()>& request) {
    try {
        request();
    } catch (const InputError& refusal) {
        error(refusal.what());
    }
}

void Notices::dismiss(std::size_t index) {
    if (index < notices_.size()) notices_.erase(notices_.begin() + static_cast<std::ptrdiff_t>(index));
}

bool Notices::expire() {
    return std::chrono::steady_clock::now() - lastNote_ > std::chrono::seconds(7) &&
           std::erase_if(notices_, [](const ui::Notice& notice) {
               return notice.severity == capture::Severity::Note;
           }) > 0;
}

} // namespace vkstages::host
