#include "analysis/parts.hpp"
#include "analysis/text/report.hpp"

namespace vkstages::analysis {
namespace {

void addCommandUses(const capture::Capture& capture, const Trace& trace, std::vector<CommandUse> Uses::* list,
                    std::map<ObjectId, Uses>& uses) {
    for (std::size_t index = 0; index < trace.steps.size(); ++index) {
        // An object is listed once for each way in which a command uses it; `fallback` only if in no other.
        const auto add = [&](ObjectId id, std::string_view how, bool fallback) {
            if (id == ObjectId::None) return;
            std::vector<CommandUse>& known = uses[id].*list;
            for (auto use = known.rbegin(); use != known.rend() && use->command == index; ++use)
                if (fallback || use->how == how) return;
            known.push_back({index, std::string(how)});
        };
        const Step& step = trace.steps[index];
        for (const Access& access : step.accesses) {
            add(access.object, access.how, false);
            for (const ObjectId id : access.through)
                add(id, access.how, true);
        }
        if (step.draw) {
            const Draw& draw = trace.draws[*step.draw];
            add(draw.pipeline, "runs", true);
            for (const auto& set : draw.sets)
                for (const BoundBinding& binding : set->bindings)
                    for (const BoundDescriptor& bound : binding.descriptors)
                        if (binding.usedBy != 0) add(bound.descriptor.sampler, "sampler", true);
        }
        const capture::Command& command = trace.frame->commands[index];
        const std::string how = command.call.starts_with("vkCmdBind") ? "bound" : shortNameOf(command);
        capture::forEachObject(command.args, [&](ObjectId id) {
            if (capture.objects.contains(id)) add(id, how, true);
        });
        if (!command.isRecorded()) add(command.queue, how, true);
    }
}

} // namespace

std::map<ObjectId, Uses> usesOf(const capture::Capture& capture, const Trace& setup, const Trace& frame) {
    std::map<ObjectId, Uses> uses;
    for (const auto& entry : capture.objects) {
        const capture::Object& object = entry.second;
        uses.try_emplace(object.id);
        if (!object.alive) continue;
        capture::forEachReference(object, [&](ObjectId id) {
            std::vector<ObjectId>& users = uses[id].objects;
            if (users.empty() || users.back() != object.id) users.push_back(object.id);
        });
    }
    addCommandUses(capture, setup, &Uses::setup, uses);
    addCommandUses(capture, frame, &Uses::frame, uses);
    return uses;
}

} // namespace vkstages::analysis
