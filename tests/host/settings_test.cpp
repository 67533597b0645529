#include "base/error.hpp"
#include "ui/shell/settings.hpp"

#include <gmock/gmock.h>

namespace vkstages::ui {
namespace {

TEST(Settings, AreReadBackAsTheyWereWritten) {
    const Settings expected{.light = true,
                            .zoom = 1.5F,
                            .left = 0.2F,
                            .right = 0.4F,
                            .bottom = 0.3F,
                            .panel = "barriers",
                            .language = "fr"};
    EXPECT_EQ(parseSettings(settingsJson(expected)), expected);
}

TEST(Settings, OddValuesCannotMakeTheWindowUnusable) {
    const Settings settings =
        parseSettings(R"({"format": 1, "zoom": 1e300, "left": 5, "right": 5, "bottom": "x"})");
    EXPECT_EQ(settings.zoom, 2.5F);
    EXPECT_LT(settings.left + settings.right, 0.91F);
    EXPECT_EQ(settings.bottom, Settings().bottom);
}

TEST(Settings, OtherFilesAreRefused) {
    for (const char* text : {"", "[]", R"({"format": 2})", R"({"format": 1)"})
        EXPECT_THROW(parseSettings(text), InputError) << text;
}

} // namespace
} // namespace vkstages::ui
