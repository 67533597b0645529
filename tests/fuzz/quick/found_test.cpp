// Each kind of fault that fuzzing has found in the reading of captures.
#include "capture/file.hpp"
#include "fuzz/edited_captures.hpp"
#include "fuzz/readers.hpp"

#include <gtest/gtest.h>

namespace vkstages::test {
namespace {
using capture::Value;

Value withEvery(const Value& value, std::string_view name, const Value& replacement) {
    Value changed = value;
    for (std::size_t index = 0; index < value.items().size(); ++index)
        changed = changed.with(index, withEvery(value[index], name, replacement));
    for (const capture::Field& field : value.fields())
        changed = changed.with(field.name,
                               field.name == name ? replacement : withEvery(field.value, name, replacement));
    return changed;
}

TEST(FoundByFuzzing, AConstantThatItsEnumCannotHoldReadsAsMaxEnum) {
    Value file =
        withEvery(seedCapture("homework"), "newLayout", "-858993460"); // 0xCCCCCCCC, left by a debugger
    file = withEvery(file, "result", "VK_ERROR_DEVICE_LOST");
    int barriers = 0;
    const capture::Capture read = capture::recordingOf(file).capture;
    for (const capture::Command& command : read.frame.commands) {
        EXPECT_EQ(command.result, VK_ERROR_DEVICE_LOST);
        for (const Value& barrier : command.args["pDependencyInfo"]["pImageMemoryBarriers"].items()) {
            EXPECT_EQ(barrier["newLayout"].u64(), std::uint64_t{VK_IMAGE_LAYOUT_MAX_ENUM});
            ++barriers;
        }
    }
    EXPECT_EQ(barriers, 2);
    EXPECT_TRUE(tryCaptureFile(file));
}

} // namespace
} // namespace vkstages::test
