#pragma once

#include "analysis/trace/access.hpp"
#include "capture/call_table.hpp"
#include "capture/layout_tracker.hpp"

namespace vkstages::analysis {

// One command, with what it does where it stands. All that it points to belongs to its Trace.
struct Step {
    const cmd::Any* command = nullptr;
    // In the order in which they happen. At vkCmdNextSubpass, the first `leaving` end the subpass before.
    std::span<const Access> accesses;
    std::span<const capture::Transition> transitions;
    const capture::PassInstance* pass = nullptr; // also at the command that ends it
    std::uint32_t leaving = 0;
    std::uint32_t subpass = 0;
    std::optional<std::uint32_t> draw; // in Trace::draws
    ObjectId commandBuffer{};
    capture::CallId call{};
    bool opaque = false; // a draw or a dispatch whose shaders or bindings are not all known

    // Null where it is another kind of command.
    template <class Kind>
    const Kind* as() const {
        return std::get_if<Kind>(command);
    }
    template <class... Kinds>
    bool is() const {
        return (std::holds_alternative<Kinds>(*command) || ...);
    }

    // Whether it may stand among a run of like draws: it binds no pipeline or buffer, and orders nothing.
    bool goesWithDraws() const {
        return is<cmd::Draw, cmd::BindSets, cmd::PushDescriptors, cmd::Push, cmd::SetViewport,
                  cmd::SetScissor>();
    }

    // Otherwise it may touch memory in a way that `accesses` does not show.
    bool isModelled() const {
        const auto* begin = as<cmd::BeginPass>();
        return begin != nullptr ? !begin->split : !opaque && !is<cmd::Unmodelled>();
    }
};

} // namespace vkstages::analysis
