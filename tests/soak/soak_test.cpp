#include "soak/soak.hpp"

#include "platform/system.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

int numberIn(const char* variable, int otherwise) {
    return std::stoi(platform::environment(variable).value_or(std::to_string(otherwise)));
}

TEST(Soak, RandomActionsEndWithNoCrashHangLeakOrUnprovokedMessage) {
    const XServer server;
    server.useInThisProcess();
    Tally tally = soak(numberIn("VKSTAGES_SOAK_ACTIONS", 200),
                       static_cast<std::uint32_t>(numberIn("VKSTAGES_SOAK_SEED", 1)), &server);
    for (const auto& [what, count] : tally)
        fmt::print("{:>6} {}\n", count, what);
    for (const char* reached :
         {"(turns while broken)", "(turns while correct)", "(replays)", "(turns in clear)",
          "(turns in triangle)", "(turns in offscreen)", "(turns in msaa)", "(turns in descriptors)",
          "(turns in textures)", "(turns in post-process)"})
        EXPECT_GT(tally[reached], 0) << reached;
}

} // namespace
} // namespace vkstages::test
