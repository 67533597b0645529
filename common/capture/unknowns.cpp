#include "capture/unknowns.hpp"

#include "capture/typed.hpp"

#include <algorithm>

namespace vkstages::capture {
namespace {

// Returns whether there are any. A link of a chain has no type where its sType is not known.
bool addUnknownStructs(const Value& value, std::set<std::uint32_t>& structs) {
    bool found = false;
    for (const Value& item : value.items())
        found = addUnknownStructs(item, structs) || found;
    for (const auto& [name, member] : value.fields()) {
        if (name == "sType" && value.type() == nullptr) {
            structs.insert(member.u32());
            return true;
        }
        if (member.kind() >= Value::Kind::List) found = addUnknownStructs(member, structs) || found;
    }
    return found;
}

} // namespace

Unknowns unknownsOf(const Capture& capture) {
    Unknowns unknowns{.calls = capture.unknownCalls};
    for (const std::string_view name :
         Typed<VkDeviceCreateInfo>(capture.device.createInfo).ppEnabledExtensionNames())
        if (!std::ranges::binary_search(schema::allExtensions(), name)) unknowns.extensions.emplace(name);
    for (const auto& [id, object] : capture.objects)
        if (addUnknownStructs(object.info, unknowns.structs)) unknowns.objects.insert(id);
    for (const Frame* frame : {&capture.setup, &capture.frame})
        for (const Command& command : frame->commands)
            if (command.call == CallId::Unknown)
                unknowns.calls.emplace(command.calledAs);
            else if (addUnknownStructs(command.args, unknowns.structs))
                unknowns.inCalls = true;
    unknowns.inCalls = unknowns.inCalls || !unknowns.calls.empty();
    return unknowns;
}

bool isWhole(const Value& value) {
    if (value.kind() == Value::Kind::Record &&
        (value.type() != nullptr ? !value.type()->whole : !value["sType"].isNull()))
        return false;
    return std::ranges::all_of(value.items(), isWhole) &&
           std::ranges::all_of(value.fields(), isWhole, &Field::value);
}

} // namespace vkstages::capture
