#include "analysis/views/uses.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

bool samplesWith(const Draw& draw, ObjectId sampler) {
    for (const BoundSet& set : draw.sets)
        for (const BoundBinding& binding : set.bindings)
            for (const BoundDescriptor& bound : binding.descriptors)
                if (binding.usedBy != 0 && bound.descriptor.sampler == sampler) return true;
    return false;
}

std::vector<CommandUse> commandUses(const capture::Frame& frame, const Trace& trace, ObjectId object) {
    std::vector<CommandUse> uses;
    for (std::size_t index = 0; index < trace.steps.size(); ++index) {
        // It is listed once for each way in which a command uses it; `fallback` only if in no other.
        const auto add = [&](std::string_view how, bool fallback) {
            for (auto use = uses.rbegin(); use != uses.rend() && use->command == index; ++use)
                if (fallback || use->how == how) return;
            uses.push_back({index, std::string(how)});
        };
        const Step& step = trace.steps[index];
        for (const Access& access : step.accesses) {
            if (access.object == object) add(access.how, false);
            if (std::ranges::count(access.through, object) != 0) add(access.how, true);
        }
        if (step.draw && trace.draws[*step.draw].pipeline == object) add("runs", true);
        if (step.draw && samplesWith(trace.draws[*step.draw], object)) add("sampler", true);

        const capture::Command& command = frame.commands[index];
        bool named = !command.isRecorded() && command.queue == object;
        capture::forEachObject(command.args, [&](ObjectId id) { named = named || id == object; });
        const capture::Category category = categoryOf(command);
        if (named)
            add(category == capture::Category::Bind || category == capture::Category::BindBuffer
                    ? "bound"
                    : shortNameOf(command),
                true);
    }
    return uses;
}

} // namespace

Uses usesOf(const capture::Capture& capture, const Analysis& analysis, ObjectId object) {
    Uses uses{.frame = commandUses(capture.frame, analysis.frame, object),
              .setup = commandUses(capture.setup, analysis.setup, object)};
    for (const auto& [id, user] : capture.objects) {
        bool refers = false;
        if (user.alive)
            capture::forEachReference(user, [&](ObjectId each) { refers = refers || each == object; });
        if (refers) uses.objects.push_back(id);
    }
    return uses;
}

} // namespace vkstages::analysis
