#pragma once

#include "capture/capture.hpp"
#include "capture/edit.hpp"

// What a student may change freely. It is limited to what validation can judge, and to numbers that cannot
// make the GPU reach past a buffer or an attachment, which validation does not see.
namespace vkstages::ui {

struct Editable {
    std::vector<capture::Value> choices; // for a constant, those to choose from; for flags, each bit
    double min = 0;                      // for a number
    double max = 0;
    bool bounded = false; // by the value that the stage gave it, so the edit holds only for that value
};

// `root` is an object's create info or a command's arguments. `original` is the member before any edit.
std::optional<Editable> editableAt(const capture::Value& root, std::string_view path,
                                   const capture::Value& original);
std::vector<std::string> editablePaths(const capture::Value& root);

// The edit that reaches this member in the next run, with `from` and `to` still to be filled in.
// Nothing where the stage did not make the object or the call.
std::optional<Edit> editOf(const capture::Object& object, std::string_view path);
std::optional<Edit> editOf(const capture::Command& command, std::string_view path);

// The edit that leaves the call out, where that is allowed.
std::optional<Edit> dropOf(const capture::Command& command);

} // namespace vkstages::ui
