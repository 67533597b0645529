// A capture holds the report of the release that wrote it, which a reader ignores. So today's report on the
// same file shows whether all of it was read.
#include "base/files.hpp"
#include "capture/json.hpp"
#include "promises/releases.hpp"
#include "support/window.hpp"

#include <algorithm>

namespace vkstages::test {
namespace {
using capture::Value;

// Words for people, which a later release may put better.
bool isProse(std::string_view key) {
    constexpr std::string_view prose[] = {"summary", "sentence", "title", "message", "cure", "code",
                                          "rule",    "problem",  "reads", "note",    "lost"};
    return std::ranges::count(prose, key) != 0;
}

// Where `now` first fails to say what `then` said; it may say more. Empty where it says it all.
std::string firstLoss(const Value& then, const Value& now, const std::string& path) {
    const auto differs = [&] { return path + " was " + toText(then) + ", and is " + toText(now); };
    if (then.kind() != Value::Kind::Record && then.kind() != Value::Kind::List)
        return then == now ? "" : differs();
    if (then.kind() != now.kind()) return differs();
    if (then.items().size() != now.items().size()) return path + " has another length";
    for (std::size_t index = 0; index < then.items().size(); ++index)
        if (std::string loss = firstLoss(then[index], now[index], path + "[" + std::to_string(index) + "]");
            !loss.empty())
            return loss;
    for (const auto& [key, value] : then.fields()) {
        if (isProse(key) && value.kind() == now[key].kind()) continue;
        if (std::string loss = firstLoss(value, now[key], path + "." + std::string(key)); !loss.empty())
            return loss;
    }
    return {};
}

class OldCapture : public testing::TestWithParam<Frozen> {
protected:
    const std::string file_ = utf8Of(GetParam().path);
    const Value stored_ = capture::parseJson(contentsOf(GetParam().path));
};

TEST_P(OldCapture, IsReportedWithAllThatItsReleaseSaw) {
    const platform::Finished run = runProgram({"inspect", file_, "--json"});
    ASSERT_EQ(run.errors, "");
    const Value report = capture::parseJson(run.output);
    const Value facts =
        stored_.without("format").without("recording").without("findings").without("dependencies");
    EXPECT_EQ(firstLoss(facts, report, ""), "");

    // A later analysis may find more, and so list these in another order, and under other causes.
    for (const char* list : {"findings", "dependencies"})
        for (const Value& item : stored_[list].items()) {
            const auto matches = [&](const Value& now) {
                return firstLoss(item.without("cause"), now, "").empty();
            };
            EXPECT_TRUE(std::ranges::any_of(report[list].items(), matches))
                << list << " lacks " << toText(item);
        }
}

TEST_P(OldCapture, OpensInTheWindowWithItsPicture) {
    RealWindow window({"open", file_});
    EXPECT_TRUE(window.eventuallyTitled(utf8Of(GetParam().path.filename())));
    // tests/record/homework draws a green triangle on blue.
    if (stored_["program"].text().starts_with("./homework") && !stored_["failed"].as<bool>()) {
        EXPECT_TRUE(window.eventually([&] {
            const std::vector<std::uint8_t> row = window.screen({0, 310, 800, 1}).rgba;
            constexpr std::array<std::uint8_t, 8> blueThenGreen{0, 0, 255, 255, 0, 255, 0, 255};
            return !std::ranges::search(row, blueThenGreen).empty();
        }));
    }
    for (const char* key : {"space", "a", "1", "Right", "F5", "F1"})
        window.key(key);
    const platform::Finished end = window.quit();
    EXPECT_EQ(end.exit.status, 0);
    EXPECT_EQ(end.errors, "");
}

INSTANTIATE_TEST_SUITE_P(Releases, OldCapture, testing::ValuesIn(frozenIn("captures")), testNameOf);

} // namespace
} // namespace vkstages::test
