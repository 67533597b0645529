// A script that was written against a release keeps working.
#include "base/files.hpp"
#include "capture/json.hpp"
#include "promises/calls.hpp"
#include "promises/releases.hpp"
#include "support/display.hpp"

#include <algorithm>

namespace vkstages::test {
namespace {
using capture::Value;

std::string jsonTypeOf(const Value& value) {
    switch (value.kind()) {
    case Value::Kind::Null: return "null";
    case Value::Kind::Bool: return "boolean";
    case Value::Kind::Text: return "string";
    case Value::Kind::List: return "array";
    case Value::Kind::Record: return "object";
    default: return "number";
    }
}

// Adds a line for each key, such as ".stages[].id string".
void addKeys(const Value& value, const std::string& path, std::set<std::string>& keys) {
    // Under these are Vulkan's own names, and which of them occur is up to the driver and the program.
    constexpr std::string_view ofVulkan[] = {"info",       "args",   "constants",    "createInfo",
                                             "properties", "memory", "queueFamilies"};
    for (const Value& item : value.items())
        addKeys(item, path + "[]", keys);
    for (const capture::Field& field : value.fields()) {
        const std::string key = path + "." + std::string(field.name);
        keys.insert(key + " " + jsonTypeOf(field.value));
        if (std::ranges::count(ofVulkan, field.name) == 0) addKeys(field.value, key, keys);
    }
}

// Null goes with any type: it stands for a figure that the device cannot measure.
bool hasKey(const std::set<std::string>& keys, const std::string& line) {
    const std::string path = line.substr(0, line.find(' ') + 1);
    const auto found =
        std::ranges::count_if(keys, [&](const std::string& key) { return key.starts_with(path); });
    return keys.contains(line) || (found > 0 && line.ends_with(" null")) ||
           (found == 1 && keys.contains(path + "null"));
}

using OldCalls = testing::TestWithParam<Frozen>;

TEST_P(OldCalls, EndAsTheyDidAndKeepEveryJsonKey) {
    const ScratchFolder folder;
    copyFolder(GetParam().releaseFolder(), folder.path());
    std::filesystem::create_symlink(programPath().replace_filename("test_homework"), folder / "homework");
    const XServer server;

    const std::vector<Value> documents = expectCallsToHold(GetParam().path, folder.path(), server.display());
    if (documents.empty() || HasFailure()) return;
    std::set<std::string> keys;
    for (const Value& document : documents)
        addKeys(document, "", keys);
    for (const std::string& key : frozenLines(GetParam(), "keys/" + utf8Of(GetParam().path.filename()), keys))
        EXPECT_TRUE(hasKey(keys, key)) << key << " is gone, or has another type";
}

INSTANTIATE_TEST_SUITE_P(Releases, OldCalls, testing::ValuesIn(frozenIn("calls")), testNameOf);

using OldNames = testing::TestWithParam<Frozen>;

TEST_P(OldNames, OfStagesOptionsValuesAndMistakesAreAllThere) {
    // With no driver, `list` has the values that only some devices offer as well.
    const platform::Finished run = runProgram({"list", "--json"}, {{"VK_ICD_FILENAMES", "/nonexistent.json"},
                                                                   {"VK_DRIVER_FILES", "/nonexistent.json"}});
    const Value list = capture::parseJson(run.output);
    std::set<std::string> names;
    for (const Value& stage : list["stages"].items()) {
        const std::string id = toText(stage["id"]);
        for (const Value& option : stage["options"].items()) {
            const std::string set = id + " --set " + toText(option["key"]) + "=";
            if (option["kind"].text() != "choice")
                names.insert(set + "<" + toText(option["kind"]) + ">");
            else
                for (const Value& value : option["values"].items())
                    names.insert(set + toText(value));
        }
        for (const Value& mistake : stage["mistakes"].items())
            names.insert(id + " --mistake " + toText(mistake["id"]));
    }
    for (const std::string& name : frozenLines(GetParam(), utf8Of(GetParam().path.filename()), names))
        EXPECT_TRUE(names.contains(name)) << name << " is gone";
}

INSTANTIATE_TEST_SUITE_P(Releases, OldNames, testing::ValuesIn(frozen("names.txt")), testNameOf);

} // namespace
} // namespace vkstages::test
