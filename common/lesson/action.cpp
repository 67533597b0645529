#include "lesson/action.hpp"

#include "base/text.hpp"

#include <charconv>
#include <fmt/format.h>

namespace vkstages::lesson {
namespace {

template <class Number>
bool readWhole(std::string_view digits, int base, Number& number) {
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number, base);
    return error == std::errc() && end == digits.data() + digits.size();
}

void readCommand(std::string_view value, Action& action) {
    const std::size_t colon = value.find(':');
    CommandName name{std::string(value.substr(0, colon))};
    if (colon == value.npos || (readWhole(value.substr(colon + 1), 10, name.ordinal) && name.ordinal > 0))
        action.command = std::move(name);
    else
        action.faults.push_back(
            fmt::format("\"{}\" is no command. Write vkCmdDraw, or vkCmdDraw:2 for the second.", value));
}

} // namespace

std::string percentDecoded(std::string_view text) {
    if (text.find('%') == text.npos) return std::string(text);
    std::string bytes;
    for (std::size_t at = 0; at < text.size(); ++at) {
        unsigned char code = 0;
        const bool escape = text[at] == '%' && at + 2 < text.size() &&
                            readWhole(text.substr(at + 1, 2), 16, code) && code >= ' ';
        bytes += escape ? static_cast<char>(code) : text[at];
        if (escape) at += 2;
    }
    return decodeText(std::as_bytes(std::span(bytes)));
}

Action parseAction(std::string_view text, int line) {
    Action action{.line = line};
    for (const std::string_view part : split(text, '&')) {
        if (trim(part).empty()) continue;
        const std::size_t equals = part.find('=');
        const std::string key = percentDecoded(trim(part.substr(0, equals)));
        const std::string value = equals == part.npos ? "" : percentDecoded(trim(part.substr(equals + 1)));
        if (value.empty())
            action.faults.push_back(fmt::format("\"{}\" has no value. Write it as {}=VALUE.", key, key));
        else if (key == "stage")
            action.stage = value;
        else if (key.starts_with("set."))
            action.options.emplace_back(key.substr(4), value);
        else if (key == "mistake")
            action.mistakes.push_back(value);
        else if (key == "panel")
            action.panel = value;
        else if (key == "select")
            action.object = value;
        else if (key == "member")
            action.member = value;
        else if (key == "command")
            readCommand(value, action);
        else
            action.faults.push_back(fmt::format("there is no action \"{}\". Choose from: stage, set.KEY, "
                                                "mistake, panel, select, command, member.",
                                                key));
    }
    return action;
}

} // namespace vkstages::lesson
