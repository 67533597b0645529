#include "base/numbers.hpp"

#include <cmath>
#include <cstdint>
#include <gtest/gtest.h>

namespace vkstages::test {
namespace {

TEST(Numbers, AreReadToTheNearestValue) {
    EXPECT_EQ(parseNumber<float>("0.1"), 0.1F);
    EXPECT_EQ(parseNumber<double>("-2.5e-3"), -2.5e-3);
    EXPECT_EQ(parseNumber<float>("0.0e12"), 0.0F);
    EXPECT_EQ(parseNumber<float>("-inf"), -INFINITY);
    EXPECT_EQ(parseNumber<std::int64_t>("-7"), -7);
}

TEST(Numbers, MustBeTheWholeTextAndFitTheirType) {
    for (const char* text : {"", " 1", "1 ", "+1", "1,5", "1.5f", "0x10", "1e39", "1e-50"})
        EXPECT_EQ(parseNumber<float>(text), std::nullopt) << text;
    EXPECT_EQ(parseNumber<double>("1e39"), 1e39);
    EXPECT_EQ(parseNumber<std::uint32_t>("4294967296"), std::nullopt);
}

} // namespace
} // namespace vkstages::test
