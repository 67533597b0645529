#include "capture/value.hpp"

#include "base/text.hpp"
#include "capture/schema.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <fmt/format.h>
#include <mutex>
#include <set>

namespace vkstages::capture {

namespace {

const Value nullValue;

std::string_view keptName(std::string_view name) {
    static std::mutex mutex;
    // Never destroyed, as a recorded program may make calls while it exits.
    static auto& names = *new std::set<std::string, std::less<>>;
    const std::lock_guard lock(mutex);
    const auto found = names.find(name);
    return found != names.end() ? *found : *names.emplace(name).first;
}

} // namespace

Field::Field(std::string_view anyName, Value itsValue)
    : name(keptName(anyName)), value(std::move(itsValue)) {}
Field::Field(const schema::Member& member, Value itsValue) : name(member.name), value(std::move(itsValue)) {}

template <class Item, class Iterator>
void Value::hold(Iterator first, std::size_t count) {
    if (count > UINT32_MAX) throw std::bad_array_new_length();
    size_ = static_cast<std::uint32_t>(count);
    std::shared_ptr<Item[]> items = count != 0 ? std::make_shared<Item[]>(count) : nullptr;
    std::copy_n(first, count, items.get());
    content_.emplace<Shared<Item>>(std::move(items));
}

template <class Item>
std::span<const Item> Value::held() const {
    const auto* items = std::get_if<Shared<Item>>(&content_);
    return items != nullptr ? std::span(items->get(), size_) : std::span<const Item>();
}

Value::Value(std::string_view text) : kind_(Kind::Text) {
    hold<char>(text.begin(), text.size());
}

Value::Value(const Bytes& bytes) : kind_(Kind::Raw) {
    hold<std::byte>(bytes.begin(), bytes.size());
}

Value::Value(std::vector<Value> list) : kind_(Kind::List) {
    hold<Value>(std::make_move_iterator(list.begin()), list.size());
}

Value::Value(std::vector<Field> record, const schema::Type* type) : kind_(Kind::Record), type_(type) {
    hold<Field>(std::make_move_iterator(record.begin()), record.size());
}

Value Value::record(std::initializer_list<Field> fields) {
    return std::vector<Field>(fields);
}

Value Value::named(TypeName type, std::uint64_t value) {
    return named(schema::type(type), value);
}

Value Value::named(const schema::Type& type, std::uint64_t value) {
    Value named(value);
    named.kind_ = type.kind == schema::Kind::Flags ? Kind::Flags : Kind::Constant;
    named.type_ = &type;
    return named;
}

Value Value::ofFloat(double value, bool single) {
    Value number(std::bit_cast<std::uint64_t>(value));
    number.kind_ = Kind::Float;
    number.single_ = single;
    return number;
}

std::uint64_t Value::bits() const {
    const auto* bits = std::get_if<std::uint64_t>(&content_);
    return bits != nullptr ? *bits : 0;
}

std::uint64_t Value::integer() const {
    if (kind_ != Kind::Float) return bits();
    const double value = number();
    return std::abs(value) < 0x1p63 ? static_cast<std::uint64_t>(static_cast<std::int64_t>(value)) : 0;
}

double Value::number() const {
    if (kind_ == Kind::Float) return std::bit_cast<double>(bits());
    return kind_ == Kind::Signed ? static_cast<double>(static_cast<std::int64_t>(bits()))
                                 : static_cast<double>(bits());
}

std::string_view Value::text() const {
    return {held<char>().data(), held<char>().size()};
}

std::span<const std::byte> Value::bytes() const {
    return held<std::byte>();
}

std::span<const Value> Value::items() const {
    return held<Value>();
}

std::span<const Field> Value::fields() const {
    return held<Field>();
}

const Value& Value::operator[](std::string_view name) const {
    for (const Field& field : fields())
        if (field.name == name) return field.value;
    return nullValue;
}

const Value& Value::operator[](std::size_t index) const {
    return index < items().size() ? items()[index] : nullValue;
}

Value Value::with(std::string_view name, Value value) const {
    std::vector<Field> copy(fields().begin(), fields().end());
    const auto found = std::ranges::find(copy, name, &Field::name);
    if (found != copy.end())
        found->value = std::move(value);
    else
        copy.emplace_back(name, std::move(value));
    return {std::move(copy), type_};
}

Value Value::with(std::size_t index, Value value) const {
    if (index >= items().size()) return *this;
    std::vector<Value> copy(items().begin(), items().end());
    copy[index] = std::move(value);
    return copy;
}

Value Value::without(std::string_view name) const {
    std::vector<Field> copy(fields().begin(), fields().end());
    std::erase_if(copy, [&](const Field& field) { return field.name == name; });
    return {std::move(copy), type_};
}

bool Value::operator==(const Value& other) const {
    if (isCopyOf(other)) return true;
    return kind_ == other.kind_ && bits() == other.bits() && text() == other.text() &&
           std::ranges::equal(bytes(), other.bytes()) && std::ranges::equal(items(), other.items()) &&
           std::ranges::equal(fields(), other.fields());
}

std::vector<std::string> constantNames(const Value& value) {
    if (value.type() == nullptr) return {};
    const std::span<const schema::Constant> constants = value.type()->constants;
    const bool flags = value.kind() == Value::Kind::Flags;
    std::uint64_t rest = value.u64();
    if (flags && rest == 0) return {};
    // Some names stand for several bits, such as VK_SHADER_STAGE_ALL.
    const auto exact = std::ranges::find(constants, rest, &schema::Constant::value);
    if (exact != constants.end()) return {std::string(exact->name)};
    if (!flags) return {std::to_string(value.as<std::int64_t>())};

    std::vector<std::string> names;
    for (const schema::Constant& constant : constants)
        if (std::has_single_bit(constant.value) && (rest & constant.value) != 0) {
            names.emplace_back(constant.name);
            rest &= ~constant.value;
        }
    if (rest != 0) names.push_back(fmt::format("{:#x}", rest));
    return names;
}

std::string toText(const Value& value) {
    std::vector<std::string> parts;
    switch (value.kind()) {
    case Value::Kind::Null: return "null";
    case Value::Kind::Bool: return value.as<bool>() ? "true" : "false";
    case Value::Kind::Unsigned: return std::to_string(value.u64());
    case Value::Kind::Signed: return std::to_string(value.as<std::int64_t>());
    case Value::Kind::Float:
        return value.single_ ? fmt::format("{}", value.as<float>()) : fmt::format("{}", value.as<double>());
    case Value::Kind::Constant:
    case Value::Kind::Flags: parts = constantNames(value); return parts.empty() ? "0" : join(parts, " | ");
    case Value::Kind::Object:
        return value.id() == ObjectId::None ? "VK_NULL_HANDLE" : fmt::format("#{}", value.u64());
    case Value::Kind::Text: return std::string(value.text());
    case Value::Kind::Raw: return counted(value.bytes().size(), "byte");
    case Value::Kind::List:
        for (const Value& item : value.items())
            parts.push_back(toText(item));
        return fmt::format("[{}]", join(parts, ", "));
    case Value::Kind::Record:
        for (const Field& field : value.fields())
            parts.push_back(fmt::format("{}: {}", field.name, toText(field.value)));
        break;
    }
    return fmt::format("{{{}}}", join(parts, ", "));
}

std::string nameOf(TypeName type, std::uint64_t value) {
    return toText(Value::named(type, value));
}

void forEachObject(const Value& value, const std::function<void(ObjectId)>& visit) {
    if (value.id() != ObjectId::None) visit(value.id());
    for (const Value& item : value.items())
        forEachObject(item, visit);
    for (const Field& field : value.fields())
        forEachObject(field.value, visit);
}

} // namespace vkstages::capture
