#pragma once

#include "layer/call.hpp"

// What happens to a stage's call on its way down:
//
//     edits are applied → it is stopped if it needs what was stopped, or submits a wrong layout
//                       → validation may refuse it → driver
//
// A stopped call is recorded like any other and appears to succeed, so the stage goes on running. The host's
// own calls, and those of programs that are only being recorded, pass untouched.
namespace vkstages::layer {

VkResult guard(Call& call, Handler handler);

} // namespace vkstages::layer
