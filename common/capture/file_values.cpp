#include "capture/file_values.hpp"

#include "base/error.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fmt/format.h>
#include <limits>

namespace vkstages::capture {
namespace {

template <class Number>
std::optional<Number> numberIn(std::string_view text, int base) {
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::uint64_t constantIn(const schema::Type& type, const Value& json, const Value& constants,
                         std::string_view what) {
    const std::string_view name = ofKind(json, Value::Kind::Text, what).text();
    if (const auto known = schema::valueOf(type, name)) return *known;
    if (const Value& listed = constants[name]; !listed.isNull()) return wholeIn(listed, name);
    if (const auto number = numberIn<std::int64_t>(name, 10)) return static_cast<std::uint64_t>(*number);
    if (name.starts_with("0x"))
        if (const auto bits = numberIn<std::uint64_t>(name.substr(2), 16)) return *bits;
    refuseAsDamaged(what, fmt::format("is no {}", type.name));
}

// A program may pass any bits, but a C++ enum cannot hold them all. The rest read as its MAX_ENUM.
std::uint64_t withinEnum(const schema::Type& type, std::uint64_t value) {
    const auto isNegative = [](std::uint64_t bits) {
        return bits >= static_cast<std::uint64_t>(std::int64_t{INT32_MIN});
    };
    const bool fits =
        value <= INT32_MAX || type.size > sizeof(std::int32_t) ||
        (isNegative(value) && std::ranges::any_of(type.constants, isNegative, &schema::Constant::value));
    return fits ? value : INT32_MAX;
}

Value floatIn(const schema::Type& type, const Value& json, std::string_view what) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const std::string_view word = json.text();
    const double number = word == "inf"    ? infinity
                          : word == "-inf" ? -infinity
                          : word == "nan"  ? std::numeric_limits<double>::quiet_NaN()
                          : json.kind() == Value::Kind::Unsigned || json.kind() == Value::Kind::Signed
                              ? json.as<double>()
                              : ofKind(json, Value::Kind::Float, what).as<double>();
    return type.size == sizeof(float) ? Value(static_cast<float>(number)) : Value(number);
}

Value chainIn(const Value& json, const Value& constants) {
    std::vector<Value> links;
    for (const Value& link : ofKind(json, Value::Kind::List, "pNext").items()) {
        const Value sType = typedValue(schema::type("VkStructureType"), link["sType"], constants, "sType");
        const schema::Type* type = schema::findStruct(sType.as<VkStructureType>());
        links.push_back(
            (type != nullptr ? typedValue(*type, link, constants, "pNext") : link).with("sType", sType));
    }
    return links;
}

Value memberIn(const schema::Member& member, const Value& json, const Value& constants) {
    using schema::Shape;
    const schema::Type& type = *member.type;
    if (member.shape == Shape::Single) return typedValue(type, json, constants, member.name);
    if (json.isNull()) return {};
    if (member.shape == Shape::Pointer) return typedValue(type, json, constants, member.name);
    if (member.shape == Shape::Texts) return ofKind(json, Value::Kind::List, member.name);
    if (member.shape == Shape::Text || type.kind == schema::Kind::Char)
        return ofKind(json, Value::Kind::Text, member.name);
    if (type.kind == schema::Kind::Byte) return bytesIn(json, member.name);
    std::vector<Value> items;
    for (const Value& item : ofKind(json, Value::Kind::List, member.name).items())
        items.push_back(typedValue(type, item, constants, member.name));
    return items;
}

// A count that is larger than its array would send the analysis round a loop for nothing.
void checkCounts(const schema::Type& type, const Value& record) {
    for (const schema::Member& array : type.members) {
        const Value& items = record[array.name];
        if (array.shape != schema::Shape::Array || array.counter.size == 0 || array.counter.divisor != 1 ||
            items.kind() != Value::Kind::List)
            continue;
        for (const schema::Member& count : type.members)
            if (count.offset == array.counter.offset && count.shape == schema::Shape::Single &&
                record[count.name].u64() != items.items().size())
                refuseAsDamaged(count.name, fmt::format("is not the length of {}", array.name));
    }
}

Value recordIn(const schema::Type& type, const Value& json, const Value& constants) {
    std::vector<Field> fields;
    for (const auto& [name, value] : json.fields()) {
        const schema::Member* member = schema::findMember(type, name);
        fields.push_back({name, name == "pNext"           ? chainIn(value, constants)
                                : member != nullptr       ? memberIn(*member, value, constants)
                                : name == "pipelineCache" ? Value(idIn(value, name)) // added by the layer
                                                          : value});
    }
    Value record(std::move(fields), &type);
    checkCounts(type, record);
    return record;
}

} // namespace

void refuseAsDamaged(std::string_view what, std::string_view fault) {
    throw InputError(fmt::format("the capture is damaged: \"{}\" {}.", what, fault));
}

const Value& ofKind(const Value& json, Value::Kind kind, std::string_view what) {
    if (json.kind() != kind) refuseAsDamaged(what, json.isNull() ? "is missing" : "has the wrong type");
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): it is always a part of the parsed file
    return json;
}

std::uint64_t wholeIn(const Value& json, std::string_view what, std::uint64_t most) {
    if (ofKind(json, Value::Kind::Unsigned, what).u64() > most) refuseAsDamaged(what, "is too large");
    return json.u64();
}

ObjectId idIn(const Value& json, std::string_view what) {
    return json.isNull() ? ObjectId::None : static_cast<ObjectId>(wholeIn(json, what, UINT32_MAX));
}

Bytes bytesIn(const Value& json, std::string_view what) {
    const std::string_view digits = ofKind(json, Value::Kind::Text, what).text();
    if (digits.size() % 2 != 0) refuseAsDamaged(what, "ends within a byte");
    const auto nibble = [&](char digit) {
        if (digit >= '0' && digit <= '9') return digit - '0';
        if (digit < 'a' || digit > 'f') refuseAsDamaged(what, "is not hexadecimal");
        return digit - 'a' + 10;
    };
    Bytes bytes(digits.size() / 2);
    const char* digit = digits.data();
    for (std::byte& byte : bytes) {
        byte = static_cast<std::byte>(nibble(digit[0]) << 4 | nibble(digit[1]));
        digit += 2;
    }
    return bytes;
}

Value typedValue(const schema::Type& type, const Value& json, const Value& constants, std::string_view what) {
    using schema::Kind;
    switch (type.kind) {
    case Kind::Unsigned:
    case Kind::Char:
    case Kind::Byte: return wholeIn(json, what, UINT64_MAX >> (64 - 8 * type.size));
    case Kind::Signed:
        return (json.kind() == Value::Kind::Signed ? json : ofKind(json, Value::Kind::Unsigned, what))
            .as<std::int64_t>();
    case Kind::Float: return floatIn(type, json, what);
    case Kind::Bool: return ofKind(json, Value::Kind::Bool, what);
    case Kind::Constant: return Value::named(type, withinEnum(type, constantIn(type, json, constants, what)));
    case Kind::Flags: {
        std::uint64_t bits = 0;
        for (const Value& name : ofKind(json, Value::Kind::List, what).items())
            bits |= constantIn(type, name, constants, what);
        return Value::named(type, bits);
    }
    case Kind::Handle: return idIn(json, what);
    case Kind::Struct: break;
    }
    return recordIn(type, ofKind(json, Value::Kind::Record, what), constants);
}

} // namespace vkstages::capture
