#include "capture/edit.hpp"

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "capture/schema.hpp"

namespace vkstages::capture {
namespace {

template <class Number>
std::optional<Value> wholeTextAs(std::string_view text) {
    const std::optional<Number> number = parseNumber<Number>(text);
    if (!number) return std::nullopt;
    return Value(*number);
}

// A path's first member or index, and what follows it.
struct PathStep {
    std::string_view name;
    std::size_t index = 0; // where there is no name
    std::string_view rest;
};

PathStep firstStepOf(std::string_view path) {
    if (path.starts_with('.')) path.remove_prefix(1);
    if (!path.starts_with('[')) {
        const std::size_t end = std::min(path.find_first_of(".["), path.size());
        return {.name = path.substr(0, end), .rest = path.substr(end)};
    }
    const std::size_t end = std::min(path.find(']'), path.size());
    return {.index = wholeTextAs<std::size_t>(path.substr(1, end - 1)).value_or(SIZE_MAX).as<std::size_t>(),
            .rest = path.substr(std::min(end + 1, path.size()))};
}

std::optional<Value> parseConstants(const Value& like, std::string_view text) {
    const std::vector<std::string_view> names = split(text, '|');
    if (names.size() > 1 && like.kind() != Value::Kind::Flags) return std::nullopt;
    std::uint64_t bits = 0;
    for (const std::string_view name : names) {
        const std::optional<std::uint64_t> known = schema::valueOf(*like.type(), trim(name));
        if (!known && trim(name) != "0") return std::nullopt;
        bits |= known.value_or(0);
    }
    return Value::named(*like.type(), bits);
}

} // namespace

Value memberAt(const Value& root, std::string_view path) {
    if (path.empty()) return root;
    const PathStep step = firstStepOf(path);
    return memberAt(step.name.empty() ? root[step.index] : root[step.name], step.rest);
}

std::optional<Value> parseLike(const Value& like, std::string_view text, const FindObject& find) {
    switch (like.kind()) {
    case Value::Kind::Bool:
        return text == "true" || text == "false" ? std::optional<Value>(text == "true") : std::nullopt;
    case Value::Kind::Unsigned: return wholeTextAs<std::uint64_t>(text);
    case Value::Kind::Signed: return wholeTextAs<std::int64_t>(text);
    case Value::Kind::Float: return wholeTextAs<float>(text);
    case Value::Kind::Constant:
    case Value::Kind::Flags: return parseConstants(like, text);
    case Value::Kind::Object: {
        const ObjectId found = find ? find(text) : ObjectId::None;
        return found != ObjectId::None ? std::optional<Value>(found) : std::nullopt;
    }
    case Value::Kind::List:
    case Value::Kind::Record: return text == "null" ? std::optional(Value()) : std::nullopt;
    default: return std::nullopt;
    }
}

Value withMember(const Value& root, std::string_view path, const Value& member) {
    if (path.empty()) return member;
    const PathStep step = firstStepOf(path);
    if (step.name.empty()) return root.with(step.index, withMember(root[step.index], step.rest, member));
    return root.with(step.name, withMember(root[step.name], step.rest, member));
}

Value withoutItem(const Value& root, std::string_view path) {
    const std::size_t bracket = path.rfind('[');
    if (!path.ends_with(']') || bracket == path.npos || memberAt(root, path).isNull()) return root;
    const std::size_t nameStart = path.rfind('.', bracket) + 1; // 0 where there is no dot
    const std::string_view ownerPath = path.substr(0, nameStart == 0 ? 0 : nameStart - 1);
    const std::string_view name = path.substr(nameStart, bracket - nameStart);

    const Value& owner = memberAt(root, ownerPath);
    const schema::Member* array = owner.type() != nullptr ? schema::findMember(*owner.type(), name) : nullptr;
    if (array == nullptr || array->counter.size == 0) return root;
    std::vector<Value> items(owner[name].items().begin(), owner[name].items().end());
    items.erase(items.begin() + static_cast<std::ptrdiff_t>(firstStepOf(path.substr(bracket)).index));
    Value shorter = owner.with(name, items);
    for (const schema::Member& member : owner.type()->members)
        if (member.offset == array->counter.offset) shorter = shorter.with(member.name, items.size());
    return withMember(root, ownerPath, shorter);
}

} // namespace vkstages::capture
