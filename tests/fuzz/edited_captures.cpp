#include "fuzz/edited_captures.hpp"

#include "base/files.hpp"
#include "capture/json.hpp"
#include "capture/schema.hpp"

#include <algorithm>
#include <map>

namespace vkstages::test {
namespace {
using capture::Value;
namespace schema = capture::schema;

using TreePath = std::vector<std::size_t>; // of fields and items

struct Seeds {
    std::map<std::string, Value, std::less<>> files;
    // Of every value of each file, by its name, so that a rare member is edited as often as a common one.
    std::vector<std::map<std::string, std::vector<TreePath>>> paths;
    // What all the files have under each name, and the items of those lists under "name[]".
    std::map<std::string, std::vector<Value>> byName;
    std::map<std::string_view, const schema::Type*> typeOfConstant;

    void add(const Value& value, const std::string& name, const TreePath& path) {
        paths.back()[name].push_back(path);
        if (std::vector<Value>& known = byName[name]; std::ranges::count(known, value) == 0)
            known.push_back(value);
        TreePath inner = path;
        inner.push_back(0);
        for (const capture::Field& field : value.fields()) {
            add(field.value, std::string(field.name), inner);
            ++inner.back();
        }
        for (const Value& item : value.items()) {
            add(item, name + "[]", inner);
            ++inner.back();
        }
    }
};

const Seeds& seeds() {
    static const Seeds all = [] {
        Seeds read;
        for (const auto& file : std::filesystem::directory_iterator(VKSTAGES_SOURCE_DIR "/tests/fuzz/seeds"))
            read.files[utf8Of(file.path().stem())] = capture::parseJson(readTextFile(file, mebibyte));
        for (const auto& [name, file] : read.files) {
            read.paths.emplace_back();
            read.add(file, "", {});
        }
        for (const schema::Type& type : schema::allTypes())
            for (const schema::Constant& constant : type.constants)
                read.typeOfConstant[constant.name] = &type;
        return read;
    }();
    return all;
}

// Mostly of the same kind, as another is refused at once.
Value extremeValue(const Value& like, std::size_t choice) {
    constexpr std::uint64_t numbers[]{
        0,          1,          32,         255,       1 << 14, 1 << 16, INT32_MAX, 1U << 31, UINT32_MAX - 1,
        UINT32_MAX, 1ULL << 40, 1ULL << 63, UINT64_MAX};
    const std::uint64_t number = numbers[choice / 8 % std::size(numbers)];
    if (choice % 8 != 0 && like.kind() == Value::Kind::Unsigned) return number;
    if (choice % 8 != 0 && like.text().starts_with("VK_"))
        return std::to_string(static_cast<std::int64_t>(number));
    const Value others[]{number, -1,      INT64_MIN,           1e300, "nan", "inf", "", "{} %s\xFF",
                         true,   Value(), std::vector<Value>()};
    return others[choice / 128 % std::size(others)];
}

Value withItemsChanged(std::span<const Value> before, const std::string& name, std::size_t choice) {
    std::vector<Value> items(before.begin(), before.end());
    const auto at =
        items.begin() + static_cast<std::ptrdiff_t>(choice / 3 % std::max<std::size_t>(items.size(), 1));
    const auto donors = seeds().byName.find(name + "[]");
    if (choice % 3 == 0 && !items.empty())
        items.erase(at);
    else if (choice % 3 == 1 && !items.empty())
        std::iter_swap(at, items.begin() + static_cast<std::ptrdiff_t>(choice / 256 % items.size()));
    else if (donors != seeds().byName.end())
        items.insert(at, donors->second[choice / 7 % donors->second.size()]);
    return items;
}

// Another constant of its type, another call, or one hexadecimal digit changed.
Value withTextChanged(std::string text, std::size_t choice) {
    if (const auto type = seeds().typeOfConstant.find(text); type != seeds().typeOfConstant.end())
        return type->second->constants[choice % type->second->constants.size()].name;
    if (schema::findCall(text) != nullptr) return schema::allCalls()[choice % schema::allCalls().size()].name;
    if (!text.empty()) text[choice / 16 % text.size()] = "0123456789abcdef"[choice % 16];
    return text;
}

Value changedValue(const Value& value, const std::string& name, std::size_t how, std::size_t choice) {
    if (how % 4 == 0) return extremeValue(value, choice);
    if (const auto donors = seeds().byName.find(name); how % 4 == 1 && donors != seeds().byName.end())
        return donors->second[choice % donors->second.size()];
    switch (value.kind()) {
    case Value::Kind::Bool: return !value.as<bool>();
    case Value::Kind::Text: return withTextChanged(std::string(value.text()), choice);
    case Value::Kind::List: return withItemsChanged(value.items(), name, choice);
    case Value::Kind::Record:
        return value.fields().empty() ? value
                                      : value.without(value.fields()[choice % value.fields().size()].name);
    default: return how % 4 == 2 ? value.u64() + choice % 9 - 4 : choice % 64;
    }
}

Value editedAt(const Value& value, const std::string& name, std::span<const std::size_t> path,
               std::size_t how, std::size_t choice) {
    if (path.empty()) return changedValue(value, name, how, choice);
    const std::size_t index = path.front();
    if (index < value.items().size())
        return value.with(index, editedAt(value[index], name + "[]", path.subspan(1), how, choice));
    if (index >= value.fields().size()) return value; // an earlier edit took it away

    const capture::Field& field = value.fields()[index];
    const Value inner = editedAt(field.value, std::string(field.name), path.subspan(1), how, choice);
    Value edited = value.with(field.name, inner);
    // An array's count goes with it, or the reader would refuse nearly every such edit.
    for (std::size_t before = index; field.name.starts_with('p') && before-- > 0;)
        if (const capture::Field& count = value.fields()[before]; count.name.ends_with("Count"))
            return inner.items().size() != field.value.items().size()
                       ? edited.with(count.name, inner.items().size())
                       : edited;
    return edited;
}

} // namespace

Value editedCapture(std::string_view edits) {
    const auto take = [&](std::size_t bytes) {
        std::size_t number = 0;
        for (; bytes > 0 && !edits.empty(); --bytes, edits.remove_prefix(1))
            number = number << 8 | static_cast<unsigned char>(edits.front());
        return number;
    };
    const std::size_t seed = take(1) % seeds().files.size();
    const auto& byName = seeds().paths[seed];
    Value file = std::next(seeds().files.begin(), static_cast<std::ptrdiff_t>(seed))->second;
    while (edits.size() >= editSize) {
        const auto& paths =
            std::next(byName.begin(), static_cast<std::ptrdiff_t>(take(2) % byName.size()))->second;
        const TreePath& path = paths[take(1) % paths.size()];
        const std::size_t how = take(1);
        file = editedAt(file, "", path, how, take(2));
    }
    return file;
}

const Value& seedCapture(std::string_view name) {
    return seeds().files.at(std::string(name));
}

} // namespace vkstages::test
