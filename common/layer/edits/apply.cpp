// Edits, made to a call's arguments.
#include "layer/edits/editing.hpp"

#include <cstring>

namespace vkstages::layer {
namespace {

bool isAimedAt(const Edit& edit, const capture::Origin& origin) {
    return edit.call == origin.call && edit.moment.value_or(origin.moment) == origin.moment &&
           edit.nth.value_or(origin.nth) == origin.nth;
}

std::optional<Value> valueOfText(const Call& call, const Value& like, std::string text) {
    constexpr std::string_view slot = "{slot}";
    const std::optional<OpenFrame>& frame = call.device.editing->frame;
    if (const std::size_t at = text.find(slot); at != text.npos && frame)
        text.replace(at, slot.size(), std::to_string(frame->slot));
    return capture::parseLike(
        like, text, [&](std::string_view name) { return findByName(call.device, call.stage, name); });
}

// Only the arguments that differ are replaced: the others include where the call's results go.
capture::Decoded replaceArguments(Call& call, const Value& original, const Value& edited) {
    const capture::schema::Type& type = *call.schema.arguments;
    capture::Decoded decoded(type, edited, [&](ObjectId id) { return call.device.objects.handleOf(id); });
    for (const capture::schema::Member& member : type.members)
        if (edited[member.name] != original[member.name])
            std::memcpy(call.arguments + member.offset, decoded.data() + member.offset,
                        member.shape == capture::schema::Shape::Single ? member.type->size : sizeof(void*));
    return decoded;
}

// Kept from its small mip levels, the anisotropic filter of an older llvmpipe takes minutes over one frame.
Value withoutStalling(const Value& original, const Value& edited) {
    const Value& before = original["pCreateInfo"];
    const Value& after = edited["pCreateInfo"];
    if (after["maxLod"] == before["maxLod"] && after["mipLodBias"] == before["mipLodBias"]) return edited;
    return capture::withMember(edited, "pCreateInfo.anisotropyEnable", false);
}

} // namespace

ObjectId findByName(const Device& device, Scope stage, std::string_view name) {
    for (const auto& [id, object] : device.objects.all())
        if (object.alive && object.name == name && (object.ofHost || device.objects.scopeOf(id) == stage))
            return id;
    return ObjectId::None;
}

Applied applyEdits(Call& call, Run& run) {
    Value original;
    Value edited;
    std::vector<std::string_view> droppedItems;
    bool dropped = false;
    for (std::size_t index = 0; index < run.edits.size(); ++index) {
        const Edit& edit = run.edits[index];
        if (!isAimedAt(edit, call.origin)) continue;
        if (original.isNull()) edited = original = call.encoded();
        // Each edit is matched against the stage's own value, so that none sets off another.
        const Value& before = capture::memberAt(original, edit.path);
        if (before.isNull() || (!edit.from.empty() && valueOfText(call, before, edit.from) != before))
            continue;
        const std::optional<Value> after = edit.to.empty() ? Value() : valueOfText(call, before, edit.to);
        if (!after || *after == before) continue;

        if (!edit.to.empty())
            edited = capture::withMember(edited, edit.path, *after);
        else if (!edit.path.empty())
            droppedItems.push_back(edit.path);
        else
            dropped = true;
        run.changes.try_emplace(index, capture::Change{edit, before, *after});
    }
    // Last, since the items behind them move up.
    for (const std::string_view path : droppedItems)
        edited = capture::withoutItem(edited, path);
    if (dropped || edited == original) return {.dropped = dropped};
    return {.memory = replaceArguments(call, original, withoutStalling(original, edited))};
}

} // namespace vkstages::layer
