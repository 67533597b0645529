#pragma once

#include "capture/capture.hpp"

// A program may be newer than the Vulkan headers that this build was made from.
namespace vkstages::capture {

struct Unknowns {
    std::set<std::string> calls;
    std::set<std::string> extensions;
    std::set<std::uint32_t> structs; // by sType: those chained to a call or to an object's create info
    std::set<ObjectId> objects;      // made with such a struct, which may overrule any member
    // An unknown call, or a call with such a struct, may have written, moved or ordered anything.
    bool inCalls = false;
};

Unknowns unknownsOf(const Capture& capture);

// Whether the struct can be made again from it: no pointer, union or chained struct was left out.
bool isWhole(const Value& value);

} // namespace vkstages::capture
