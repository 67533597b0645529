// Finding what a link selects.
#include "ui/course/course.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

bool hasMember(const capture::Value& value, std::string_view name) {
    return std::ranges::any_of(value.items(),
                               [&](const capture::Value& item) { return hasMember(item, name); }) ||
           std::ranges::any_of(value.fields(), [&](const capture::Field& field) {
               return field.name == name || hasMember(field.value, name);
           });
}

} // namespace

std::optional<CommandPlace> findCommand(const capture::Capture& capture, const lesson::CommandName& name) {
    for (const capture::Frame* frame : {&capture.frame, &capture.setup}) {
        std::size_t seen = 0;
        for (std::size_t index = 0; index < frame->commands.size(); ++index)
            if (frame->commands[index].name() == name.call && ++seen == name.ordinal)
                return CommandPlace{index, frame == &capture.setup};
        if (seen > 0) break;
    }
    return std::nullopt;
}

ObjectId findObject(const capture::Capture& capture, std::string_view name) {
    ObjectId found = ObjectId::None;
    for (const auto& [id, object] : capture.objects)
        if (object.name == name && (object.alive || found == ObjectId::None)) found = id;
    return found;
}

std::vector<std::string> missingFrom(const capture::Capture& capture, const lesson::Action& action) {
    std::vector<std::string> missing;
    if (!action.object.empty() && findObject(capture, action.object) == ObjectId::None)
        missing.push_back(
            fmt::format("with these options, the stage has no object named \"{}\".", action.object));
    if (const auto& name = action.command; name && !findCommand(capture, *name))
        missing.push_back(fmt::format("with these options, the frame has no {}{}.", name->call,
                                      name->ordinal > 1 ? fmt::format(" number {}", name->ordinal) : ""));
    if (!action.member.empty() && std::ranges::none_of(capture.objects, [&](const auto& entry) {
            return hasMember(entry.second.info, action.member);
        }))
        missing.push_back(fmt::format("no create info of this stage has a member \"{}\".", action.member));
    return missing;
}

} // namespace vkstages::ui
