#include "capture/json.hpp"

#include <gmock/gmock.h>

namespace vkstages::capture {
namespace {

TEST(Value, KeepsTheNamesOfItsFieldsAfterTheirTextIsGone) {
    std::string name = "a name too long to be stored inside the string";
    const Value record = Value::record({{name, 7}});
    const std::string original = name;
    name.assign(name.size(), 'x');
    EXPECT_EQ(record.fields().front().name, original);
    EXPECT_EQ(record[original].u32(), 7);
}

TEST(Value, IsEqualByKindAndContentsAndACopyOnlyOfItself) {
    const std::array texts{"null", "0",   "1",     "false", R"("")",      R"("a")",     R"("b")",    "[]",
                           "[1]",  "[2]", "[1,1]", "{}",    R"({"a":1})", R"({"a":2})", R"({"b":1})"};
    for (const char* one : texts)
        for (const char* other : texts)
            EXPECT_EQ(parseJson(one) == parseJson(other), one == other) << one << " and " << other;

    const Value list = parseJson("[1]");
    EXPECT_TRUE(Value(list).isCopyOf(list));
    EXPECT_FALSE(parseJson("[1]").isCopyOf(list));
    EXPECT_EQ(list.u64(), 0) << "a list is no number";
}

} // namespace
} // namespace vkstages::capture
