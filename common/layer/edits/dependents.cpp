// What has to be stopped because something else was.
#include "layer/edits/editing.hpp"

#include <algorithm>

namespace vkstages::layer {
namespace {

using StateKey = std::pair<CallId, std::uint32_t>;

bool refersTo(const Value& value, const std::set<ObjectId>& objects) {
    bool found = false;
    if (!objects.empty())
        capture::forEachObject(value, [&](ObjectId id) { found = found || objects.contains(id); });
    return found;
}

bool isSpotless(const Run& run) {
    return run.unusable.empty() && run.unwritten.empty() && run.unfilled.empty() && run.unset.empty() &&
           run.gaps.empty();
}

// Without the handles that it is to fill in, which may hold anything.
Value inputsOf(const Call& call) {
    const bool makes = call.name().starts_with("vkCreate") || call.name().starts_with("vkAllocate");
    const auto& members = call.schema.arguments->members;
    const bool fills = makes && members.back().type->kind == capture::schema::Kind::Handle;
    return fills ? call.encoded().without(members.back().name) : call.encoded();
}

ObjectId commandBufferOf(const Call& call) {
    return call.device.objects.idOf(VK_OBJECT_TYPE_COMMAND_BUFFER, call.target());
}

std::vector<StateKey> stateSetBy(CallId id, const Value& arguments) {
    using enum Category;
    constexpr Category setters[] = {Bind, BindBuffer, Push, OtherBind, DynamicState};
    if (std::ranges::count(setters, capture::factsOf(id).category) == 0) return {};
    const bool sets = id == CallId::vkCmdBindDescriptorSets;
    if (!sets && id != CallId::vkCmdBindVertexBuffers) return {{id, 0}};
    const std::uint32_t count = arguments[sets ? "descriptorSetCount" : "bindingCount"].u32();
    std::vector<StateKey> keys;
    keys.reserve(count);
    for (std::uint32_t index = 0; index < count; ++index)
        keys.emplace_back(id, arguments[sets ? "firstSet" : "firstBinding"].u32() + index);
    return keys;
}

// The arguments of the last such call that went into the command buffer. Null where there is none.
Value lastRecorded(const Call& call, CallId id) {
    const auto recording = call.device.recordings.find(commandBufferOf(call));
    if (recording == call.device.recordings.end()) return {};
    const auto last =
        std::find_if(recording->second.rbegin(), recording->second.rend(),
                     [&](const Command& command) { return command.call == id && command.ran(); });
    return last != recording->second.rend() ? last->args : Value();
}

bool isIndexedDraw(CallId id) {
    return id == CallId::vkCmdDrawIndexed || id == CallId::vkCmdDrawIndexedIndirect ||
           id == CallId::vkCmdDrawIndexedIndirectCount || id == CallId::vkCmdDrawMultiIndexedEXT;
}

bool drawLacksState(const Call& call, const Gaps& gaps) {
    const capture::Objects& objects = call.device.objects.all();
    const Value& pipeline =
        capture::infoOf(objects, lastRecorded(call, CallId::vkCmdBindPipeline)["pipeline"].id());
    const Value& layout = capture::infoOf(objects, pipeline["layout"].id());
    return std::ranges::any_of(gaps.state, [&](const StateKey& key) {
        if (key.first == CallId::vkCmdBindDescriptorSets) return key.second < layout["setLayoutCount"].u32();
        if (key.first == CallId::vkCmdPushConstants) return layout["pushConstantRangeCount"].u32() > 0;
        if (key.first == CallId::vkCmdBindIndexBuffer) return isIndexedDraw(call.id());
        if (key.first == CallId::vkCmdBindVertexBuffers)
            return pipeline["pVertexInputState"]["vertexBindingDescriptionCount"].u32() > 0;
        return true;
    });
}

bool commandNeedsWhatWasStopped(const Call& call, const Value& arguments, const Run& run) {
    const CallId id = call.id();
    if (const auto gaps = run.gaps.find(commandBufferOf(call)); gaps != run.gaps.end()) {
        const bool draws = call.category() == Category::Draw || call.category() == Category::Dispatch;
        if (gaps->second.inStoppedPass || (draws && drawLacksState(call, gaps->second))) return true;
    }
    // That wait would never end.
    if (id == CallId::vkCmdWaitEvents || id == CallId::vkCmdWaitEvents2)
        return refersTo(arguments, run.unset);
    // Indices or counts that are garbage would lead anywhere.
    if (id == CallId::vkCmdBindIndexBuffer || call.name().find("Indirect") != std::string_view::npos)
        return refersTo(arguments, run.unfilled);
    return std::ranges::any_of(run.unwritten, [&](const auto& binding) {
        return refersTo(arguments["pDescriptorSets"], {binding.first});
    });
}

template <class Key>
void setMembership(std::set<Key>& set, const Key& key, bool member) {
    if (member)
        set.insert(key);
    else
        set.erase(key);
}

void noteCommand(const Call& call, const Value& arguments, Run& run) {
    const bool stopped = call.stopped != Stop::None;
    const CallId id = call.id();
    if (call.category() == Category::SetEvent) setMembership(run.unset, arguments["event"].id(), stopped);
    if (!arguments["dstBuffer"].isNull()) setMembership(run.unfilled, arguments["dstBuffer"].id(), stopped);
    if (!stopped && !run.gaps.contains(commandBufferOf(call))) return;

    Gaps& gaps = run.gaps[commandBufferOf(call)];
    for (const StateKey& key : stateSetBy(id, arguments))
        setMembership(gaps.state, key, stopped);
    if (call.category() == Category::BeginPass && call.stopped != Stop::None)
        gaps.inStoppedPass = true;
    else if (call.category() == Category::EndPass)
        gaps.inStoppedPass = false;
}

// Only the draw would be invalid, but llvmpipe follows an image descriptor as soon as its set is bound.
bool bindsBlankImageSet(const Call& call) {
    if (call.id() != CallId::vkCmdBindDescriptorSets) return false;
    const auto& arguments = call.as<args::vkCmdBindDescriptorSets>();
    ObjectTable& objects = call.device.objects;
    const auto isBlank = [&](VkDescriptorSet handle) {
        const Object* set = objects.find(objects.idOf(VK_OBJECT_TYPE_DESCRIPTOR_SET, capture::rawOf(handle)));
        if (set == nullptr || !set->descriptors) return false;
        bool hasImage = false;
        for (const capture::DescriptorBinding& binding : *set->descriptors) {
            if (std::ranges::any_of(binding.descriptors, &capture::Descriptor::written)) return false;
            hasImage |= binding.type <= VK_DESCRIPTOR_TYPE_STORAGE_IMAGE ||
                        binding.type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
        }
        return hasImage;
    };
    return arguments.pDescriptorSets != nullptr &&
           std::ranges::any_of(std::span(arguments.pDescriptorSets, arguments.descriptorSetCount), isBlank);
}

} // namespace

bool needsWhatWasStopped(const Call& call, const Run& run) {
    if (bindsBlankImageSet(call)) return true;
    if (isSpotless(run)) return false;
    const CallId id = call.id();
    if (id == CallId::vkSetDebugUtilsObjectNameEXT) {
        const VkDebugUtilsObjectNameInfoEXT& info = *call.as<args::vkSetDebugUtilsObjectNameEXT>().pNameInfo;
        return run.phantoms.contains(call.device.objects.idOf(info.objectType, RawHandle{info.objectHandle}));
    }
    const Value arguments = inputsOf(call);
    if (call.name().starts_with("vkDestroy") || call.name().starts_with("vkFree"))
        return refersTo(arguments, run.phantoms);
    if (refersTo(arguments, run.unusable)) return true;
    if (call.name().starts_with("vkCmd") && commandNeedsWhatWasStopped(call, arguments, run)) return true;
    // A submit, or vkCmdExecuteCommands.
    return std::ranges::any_of(run.gaps, [&](const auto& gaps) {
        return gaps.second.unfinished && refersTo(arguments, {gaps.first});
    });
}

void noteOutcome(const Call& call, Run& run) {
    const bool stopped = call.stopped != Stop::None;
    if (!stopped && isSpotless(run)) return;
    const CallId id = call.id();
    if (call.name().starts_with("vkCmd")) {
        noteCommand(call, call.encoded(), run);
    } else if (id == CallId::vkBeginCommandBuffer) {
        run.gaps.erase(commandBufferOf(call));
    } else if (id == CallId::vkEndCommandBuffer && stopped) {
        run.gaps[commandBufferOf(call)].unfinished = true;
    } else if (id == CallId::vkUpdateDescriptorSets) {
        const Value arguments = call.encoded();
        for (const char* array : {"pDescriptorWrites", "pDescriptorCopies"})
            for (const Value& write : arguments[array].items())
                setMembership(run.unwritten, {write["dstSet"].id(), write["dstBinding"].u32()}, stopped);
    } else if (call.name().starts_with("vkBind") && stopped) {
        capture::forEachObject(call.encoded(), [&](ObjectId bound) {
            Object* object = call.device.objects.find(bound);
            if (!object->is("VkDeviceMemory") && run.unusable.insert(bound).second)
                object->stopped = call.stopped;
        });
    }
}

// Validation judges a draw that lacks a binding. One that is left with an earlier binding is valid, yet may
// read past a buffer or draw past an attachment.
void noteDropped(const Call& call, Run& run) {
    const CallId id = call.id();
    const Value meant = call.encoded();
    if (call.category() == Category::SetEvent) run.unset.insert(meant["event"].id());
    if (!meant["dstBuffer"].isNull()) run.unfilled.insert(meant["dstBuffer"].id());
    for (const Value& write : meant["pDescriptorWrites"].items())
        if (!write["pImageInfo"].isNull())
            run.unwritten.emplace(write["dstSet"].id(), write["dstBinding"].u32());
    const Value left = lastRecorded(call, id);
    if (left.isNull() || left == meant) return;

    bool reachesFurther = id == CallId::vkCmdBindVertexBuffers || id == CallId::vkCmdBindIndexBuffer;
    if (id == CallId::vkCmdSetScissor) {
        for (const char* path : {"pScissors[0].offset.x", "pScissors[0].offset.y",
                                 "pScissors[0].extent.width", "pScissors[0].extent.height"})
            reachesFurther |= capture::memberAt(left, path).u64() > capture::memberAt(meant, path).u64();
    } else if (id == CallId::vkCmdBindPipeline) {
        const Value& old = capture::infoOf(call.device.objects.all(), left["pipeline"].id());
        const Value& wanted = capture::infoOf(call.device.objects.all(), meant["pipeline"].id());
        reachesFurther = old["subpass"] == wanted["subpass"] &&
                         old["pVertexInputState"] != wanted["pVertexInputState"] &&
                         old["pVertexInputState"]["vertexBindingDescriptionCount"].u32() > 0;
    }
    if (!reachesFurther) return;
    for (const StateKey& key : stateSetBy(id, meant))
        run.gaps[commandBufferOf(call)].state.insert(key);
}

void noteNotRun(const Command& command, Run& run) {
    if (!command.args["dstBuffer"].isNull()) run.unfilled.insert(command.args["dstBuffer"].id());
    if (categoryOf(command) == Category::SetEvent && command.origin.moment != Moment::Frame)
        run.unset.insert(command.args["event"].id());
}

} // namespace vkstages::layer
