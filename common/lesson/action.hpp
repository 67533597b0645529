#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vkstages::lesson {

// "vkCmdPipelineBarrier:2": the second call of that name.
struct CommandName {
    std::string call;
    std::size_t ordinal = 1;

    bool operator==(const CommandName&) const = default;
};

// What a link does, or the state that a step needs. An empty part is left as it is.
struct Action {
    int line = 0;
    std::string stage;
    std::vector<std::pair<std::string, std::string>> options;
    std::vector<std::string> mistakes;
    std::string panel;
    std::string object; // by its debug name
    std::optional<CommandName> command;
    std::string member;              // of a create info
    std::vector<std::string> faults; // one for each part that was left out

    bool changesTheStage() const { return !options.empty() || !mistakes.empty(); }
    bool selects() const { return !object.empty() || command || !member.empty(); }
    bool operator==(const Action&) const = default;
};

// "stage=clear&set.variant=transfer&select=frame%20fence"
Action parseAction(std::string_view text, int line);

std::string percentDecoded(std::string_view text);

} // namespace vkstages::lesson
