#pragma once

#include "capture/calls.hpp"
#include "capture/capture.hpp"
#include "capture/schema.hpp"

// Reads a Value as the Vulkan struct that it was made from, with names and types that the compiler checks:
//     const Typed<VkImageCreateInfo> image(object.info);
//     const std::uint32_t width = image.extent().width();
// A handle reads as an ObjectId, an array as Items. A null pointer, or a Value of another struct, is false,
// and its members read as zero. A reader points into its Value, which must outlive it.
namespace vkstages::capture {

// Generated for each struct, and for each call as args::vkCmdDraw. `Lazy` keeps the compiler from
// instantiating the thousands that a file does not use.
template <class Struct, class Lazy = void>
struct Typed;

inline const Value absentValue;

template <class As>
As readAs(const Value& value) {
    if constexpr (std::same_as<As, ObjectId>)
        return value.id();
    else if constexpr (std::same_as<As, std::string_view>)
        return value.text();
    else if constexpr (std::same_as<As, std::span<const std::byte>>)
        return value.bytes();
    else if constexpr (std::is_class_v<As>)
        return As(value);
    else
        return value.as<As>();
}

template <class Item>
class Items {
public:
    struct Iterator {
        const Value* at;
        Item operator*() const { return readAs<Item>(*at); }
        void operator++() { ++at; }
        bool operator==(const Iterator&) const = default;
    };

    explicit Items(const Value& list = absentValue) : values_(list.items()) {}

    Iterator begin() const { return {values_.data()}; }
    Iterator end() const { return {values_.data() + values_.size()}; }
    std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
    bool empty() const { return values_.empty(); }
    Item operator[](std::size_t index) const { // zero past the end
        return readAs<Item>(index < values_.size() ? values_[index] : absentValue);
    }
    std::vector<Item> copied() const {
        std::vector<Item> items;
        items.reserve(values_.size());
        for (const Item item : *this)
            items.push_back(item);
        return items;
    }

private:
    std::span<const Value> values_;
};

// Whether each of the space-separated `names` stands in `known`, which has a space round each of its own.
constexpr bool areAmong(std::string_view names, std::string_view known) {
    const std::string_view name = names.substr(0, names.find(' '));
    for (std::size_t at = known.find(name); at != known.npos && !name.empty(); at = known.find(name, at + 1))
        if (known[at - 1] == ' ' && known[at + name.size()] == ' ')
            return name.size() == names.size() || areAmong(names.substr(name.size() + 1), known);
    return false;
}

// One or more members of a struct, separated by spaces, for what shows or edits members by name. A misspelt
// one does not compile.
template <class Struct>
struct MemberNames {
    consteval MemberNames(const char* names) : text(names) {
        if (!areAmong(text, Typed<Struct>::memberNames)) throw "the struct has no such member";
    }

    std::string_view text;
};

template <class Struct, std::uint32_t Index, class Lazy>
class TypedRecord {
public:
    static constexpr std::uint32_t typeIndex = Index;

    explicit TypedRecord(const Value& value = absentValue)
        : tree_(value.type() != nullptr && value.type()->index == Index ? &value : &absentValue) {}

    explicit operator bool() const { return !tree_->isNull(); }
    const Value& tree() const { return *tree_; }
    const Value& operator[](MemberNames<Struct> name) const { return (*tree_)[name.text]; }

    // That struct of the pNext chain. Links got their types from their sType, whatever these headers call it.
    template <class Link>
    Typed<Link, Lazy> chained() const {
        for (const Value& link : (*tree_)["pNext"].items())
            if (const Typed<Link, Lazy> typed(link); typed) return typed;
        return Typed<Link, Lazy>();
    }

protected:
    template <class As>
    As member(std::string_view name) const {
        return readAs<As>((*tree_)[name]);
    }

private:
    const Value* tree_;
};

} // namespace vkstages::capture

#include "capture/typed_members.hpp"

namespace vkstages::capture {

// An object's create info. False where there is no such object, or it was made from another struct.
template <class Info>
Typed<Info> infoAs(const Objects& objects, ObjectId id) {
    return Typed<Info>(infoOf(objects, id));
}

inline VkRect2D plain(Typed<VkRect2D> rect) {
    return {{rect.offset().x(), rect.offset().y()}, {rect.extent().width(), rect.extent().height()}};
}

inline VkExtent3D plain(Typed<VkExtent3D> extent) {
    return {extent.width(), extent.height(), extent.depth()};
}

inline VkViewport plain(Typed<VkViewport> view) {
    return {view.x(), view.y(), view.width(), view.height(), view.minDepth(), view.maxDepth()};
}

} // namespace vkstages::capture
