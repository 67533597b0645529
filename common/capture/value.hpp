#pragma once

#include "capture/type_name.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace vkstages::capture {

namespace schema {
struct Member;
struct Type;
} // namespace schema

// Stands for a handle. Unlike a handle, it is never reused.
enum class ObjectId : std::uint32_t { None = 0 };

using Bytes = std::vector<std::byte>;
struct Field;

// A call's arguments, a create info, or any JSON document, as an immutable tree that is cheap to copy.
// Reading never fails: what is absent is Null, and Null reads as zero or as empty.
// Code that means one particular Vulkan struct reads it through Typed (typed.hpp), not by strings.
class Value {
public:
    enum class Kind : std::uint8_t {
        Null,
        Bool,
        Unsigned,
        Signed,
        Float,
        Constant,
        Flags,
        Object,
        Text,
        Raw, // Bytes
        List,
        Record
    };

    Value() = default;
    Value(std::same_as<bool> auto value) : kind_(Kind::Bool), content_(std::uint64_t{value ? 1U : 0U}) {}
    template <std::integral T>
        requires(!std::same_as<T, bool>)
    Value(T value)
        : kind_(std::is_signed_v<T> ? Kind::Signed : Kind::Unsigned),
          content_(static_cast<std::uint64_t>(value)) {}
    template <std::floating_point T>
    Value(T value) : Value(ofFloat(value, sizeof(T) == sizeof(float))) {}
    Value(ObjectId id) : kind_(Kind::Object), content_(static_cast<std::uint64_t>(id)) {}
    Value(std::string_view text);
    Value(const std::string& text) : Value(std::string_view(text)) {}
    Value(const char* text) : Value(std::string_view(text)) {}
    Value(const Bytes& bytes);
    Value(std::vector<Value> list);
    Value(std::vector<Field> record, const schema::Type* type = nullptr);

    static Value record(std::initializer_list<Field> fields);
    // One constant or a set of flags, as the type says: named("VkImageLayout", layout).
    static Value named(TypeName type, std::uint64_t value);
    static Value named(const schema::Type& type, std::uint64_t value);

    Kind kind() const { return kind_; }
    bool isNull() const { return kind_ == Kind::Null; }
    const schema::Type* type() const { return type_; } // of a Constant, Flags or a Vulkan struct

    // Any number, constant or flags as a number, an enum or a bool.
    template <class T>
    T as() const {
        if constexpr (std::is_floating_point_v<T>)
            return static_cast<T>(number());
        else
            return static_cast<T>(integer());
    }
    std::uint32_t u32() const { return as<std::uint32_t>(); }
    std::uint64_t u64() const { return integer(); }
    ObjectId id() const { return kind_ == Kind::Object ? as<ObjectId>() : ObjectId::None; }
    std::string_view text() const;
    std::span<const std::byte> bytes() const;
    std::span<const Value> items() const;
    std::span<const Field> fields() const;

    const Value& operator[](std::string_view name) const;
    const Value& operator[](std::size_t index) const;

    // Copies with one change. A field that is not there is added; an item is not.
    Value with(std::string_view name, Value value) const;
    Value with(std::size_t index, Value value) const;
    Value without(std::string_view name) const;

    bool operator==(const Value& other) const;
    // Implies ==, and reads nothing that either one points to.
    bool isCopyOf(const Value& other) const { return kind_ == other.kind_ && content_ == other.content_; }

private:
    // One allocation each: a long frame's analysis waits mostly for these to come from memory.
    template <class Item>
    using Shared = std::shared_ptr<const Item[]>;
    template <class Item, class Iterator>
    void hold(Iterator first, std::size_t count);
    template <class Item>
    std::span<const Item> held() const;

    static Value ofFloat(double value, bool single);
    std::uint64_t bits() const;
    std::uint64_t integer() const;
    double number() const;

    Kind kind_ = Kind::Null;
    bool single_ = false;    // a float, to be printed with no more digits than it has
    std::uint32_t size_ = 0; // of what is Shared
    const schema::Type* type_ = nullptr;
    std::variant<std::uint64_t, Shared<char>, Shared<std::byte>, Shared<Value>, Shared<Field>> content_;

    friend std::string toText(const Value& value);
};

struct Field {
    Field() = default;
    Field(std::string_view anyName, Value itsValue);
    Field(const schema::Member& member, Value itsValue);

    std::string_view name; // one copy of each is kept until the program ends
    Value value;

    bool operator==(const Field&) const = default;
};

template <class Range, class Convert>
Value listOf(const Range& items, Convert convert) {
    std::vector<Value> list;
    list.reserve(std::size(items));
    for (const auto& item : items)
        list.emplace_back(convert(item));
    return list;
}

template <class Item>
Value listOf(const std::vector<Item>& items) {
    return std::vector<Value>(items.begin(), items.end());
}

// The names of a Constant (one) or of Flags (any number). What has no name is given as a number.
std::vector<std::string> constantNames(const Value& value);

// On one line, as C++ would spell it: "VK_A_BIT | VK_B_BIT", "0.5", "{x: 1, y: 2}". An object is "#7".
std::string toText(const Value& value);
std::string nameOf(TypeName type, std::uint64_t value); // toText(Value::named(type, value))

void forEachObject(const Value& value, const std::function<void(ObjectId)>& visit);

} // namespace vkstages::capture
