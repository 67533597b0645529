#include "capture/schema.hpp"

#include <algorithm>
#include <string>

namespace vkstages::capture::schema {
namespace {

template <class Row, class Matches>
const Row* findRow(std::span<const Row> rows, Matches matches) {
    const auto found = std::find_if(rows.begin(), rows.end(), matches);
    return found == rows.end() ? nullptr : &*found;
}

const Type* findTagged(Kind kind, std::int64_t tag) {
    if (tag < 0) return nullptr;
    return findRow(allTypes(), [&](const Type& row) { return row.tag == tag && row.kind == kind; });
}

} // namespace

const Type* findType(std::string_view name) {
    const std::optional<std::uint32_t> index = typeIndexOf(name);
    return index ? &allTypes()[*index] : nullptr;
}

const Type* findStruct(VkStructureType sType) {
    return findTagged(Kind::Struct, sType);
}

const Type* findHandle(VkObjectType objectType) {
    return findTagged(Kind::Handle, objectType);
}

const Call* findCall(std::string_view name) {
    const std::span<const Call> calls = allCalls();
    const auto exactly = [&](std::string_view whole) {
        const auto found = std::ranges::lower_bound(calls, whole, {}, &Call::name);
        return found != calls.end() && found->name == whole ? &*found : nullptr;
    };
    if (const Call* own = exactly(name)) return own;
    const Call* khr = exactly(std::string(name) + "KHR");
    return khr != nullptr ? khr : exactly(std::string(name) + "EXT");
}

const Format* findFormat(VkFormat format) {
    return findRow(allFormats(), [&](const Format& row) { return row.format == format; });
}

const Member* findMember(const Type& type, std::string_view name) {
    return findRow(type.members, [&](const Member& row) { return row.name == name; });
}

const Type& type(TypeName name) {
    return allTypes()[name.index];
}

const Call& call(CallId id) {
    static const auto byId = [] {
        std::array<const Call*, callIdCount> calls{};
        for (const Call& row : allCalls())
            if (row.name == row.arguments->name) calls[static_cast<std::size_t>(row.id)] = &row;
        return calls;
    }();
    return *byId[static_cast<std::size_t>(id)];
}

std::optional<std::uint64_t> valueOf(const Type& type, std::string_view constant) {
    const Constant* found =
        findRow(type.constants, [&](const Constant& row) { return row.name == constant; });
    return found != nullptr ? std::optional(found->value) : std::nullopt;
}

} // namespace vkstages::capture::schema
