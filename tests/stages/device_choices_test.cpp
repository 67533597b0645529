// The choices that the stages make, on devices that we do not have.

#include "stage/formats.hpp"
#include "stage/image.hpp"
#include "stage/memory.hpp"

#include <algorithm>
#include <gtest/gtest.h>
#include <random>

namespace vkstages {
namespace {

constexpr VkMemoryPropertyFlags deviceLocal = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
constexpr VkMemoryPropertyFlags hostVisible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
constexpr VkMemoryPropertyFlags hostCoherent = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags hostCached = VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
constexpr std::uint32_t anyType = ~0U;

// Its own memory cannot be mapped, and its cached host memory is not coherent.
constexpr VkPhysicalDeviceMemoryProperties graphicsCard{
    .memoryTypeCount = 4,
    .memoryTypes = {{0, 1}, {deviceLocal, 0}, {hostVisible | hostCached, 1}, {hostVisible | hostCoherent, 1}},
};

TEST(MemoryType, IsTheFirstWithEveryRequiredFlag) {
    EXPECT_EQ(chooseMemoryType(graphicsCard, anyType, {.required = deviceLocal}), 1U);
    EXPECT_EQ(chooseMemoryType(graphicsCard, anyType, {.required = hostVisible}), 2U);
    EXPECT_EQ(chooseMemoryType(graphicsCard, anyType, {.required = hostVisible | hostCoherent}), 3U);
}

TEST(MemoryType, IsOneThatTheResourceAllows) {
    EXPECT_EQ(chooseMemoryType(graphicsCard, 0b1011, {.required = hostVisible}), 3U);
}

TEST(MemoryType, HasThePreferredFlagsOnlyWhereSomeTypeDoes) {
    EXPECT_EQ(chooseMemoryType(graphicsCard, anyType, {hostVisible, hostCoherent}), 3U);
    EXPECT_EQ(chooseMemoryType(graphicsCard, anyType, {hostVisible, deviceLocal}), 2U);
}

TEST(MemoryType, ThatDoesNotExistIsAnError) {
    EXPECT_THROW(chooseMemoryType(graphicsCard, anyType, {.required = deviceLocal | hostVisible}),
                 std::runtime_error);
    EXPECT_THROW(chooseMemoryType(graphicsCard, 0b0011, {.required = hostVisible}), std::runtime_error);
}

// VUID-VkMappedMemoryRange-offset-00687 and -size-01390.
TEST(FlushRange, IsTheSmallestLegalOneThatCoversTheWrite) {
    std::mt19937 random(7);
    for (int i = 0; i < 1000; ++i) {
        const VkDeviceSize atom = VkDeviceSize{1} << (random() % 9);
        const ByteRange written{.offset = random() % 600, .size = 1 + random() % 600};
        const VkDeviceSize writtenEnd = written.offset + written.size;
        const VkDeviceSize allocation = writtenEnd + random() % 300;

        const ByteRange range = rangeToFlush(written, atom, allocation);
        const VkDeviceSize end = range.offset + range.size;
        ASSERT_EQ(range.offset % atom, 0U);
        ASSERT_TRUE(range.size % atom == 0 || end == allocation);
        ASSERT_LE(end, allocation);
        // These differences are unsigned, so they also fail where the range falls short.
        ASSERT_LT(written.offset - range.offset, atom);
        ASSERT_LT(end - writtenEnd, atom);
    }
}

TEST(DynamicStride, IsRoundedUpToTheAlignment) {
    EXPECT_EQ(alignUp(128, 16), 128U);
    EXPECT_EQ(alignUp(128, 256), 256U);
    EXPECT_EQ(alignUp(257, 256), 512U);
}

TEST(DepthFormat, IsTheMostPreciseThatCanBeAnAttachment) {
    const auto on = [](std::vector<VkFormat> attachable) {
        return chooseDepthFormat([&](VkFormat format) -> VkFormatFeatureFlags {
            const bool can = std::find(attachable.begin(), attachable.end(), format) != attachable.end();
            return can ? VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT : VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT;
        });
    };
    EXPECT_EQ(on({VK_FORMAT_D16_UNORM, VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D32_SFLOAT}),
              VK_FORMAT_D32_SFLOAT);
    EXPECT_EQ(on({VK_FORMAT_D16_UNORM, VK_FORMAT_X8_D24_UNORM_PACK32}), VK_FORMAT_X8_D24_UNORM_PACK32);
    EXPECT_EQ(on({VK_FORMAT_D16_UNORM}), VK_FORMAT_D16_UNORM);
}

TEST(Filter, IsNearestWhereTheFormatCannotBeFiltered) {
    EXPECT_EQ(chooseFilter(VK_FORMAT_FEATURE_BLIT_SRC_BIT, VK_FILTER_LINEAR), VK_FILTER_NEAREST);
    EXPECT_EQ(chooseFilter(VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT, VK_FILTER_LINEAR),
              VK_FILTER_LINEAR);
    EXPECT_EQ(chooseFilter(VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT, VK_FILTER_NEAREST),
              VK_FILTER_NEAREST);
}

TEST(Anisotropy, NeedsTheFeatureAndStaysWithinTheLimit) {
    const VkPhysicalDeviceLimits limits{.maxSamplerAnisotropy = 16};
    EXPECT_EQ(chooseAnisotropy({}, limits, 8), 1);
    EXPECT_EQ(chooseAnisotropy({.samplerAnisotropy = VK_TRUE}, limits, 8), 8);
    EXPECT_EQ(chooseAnisotropy({.samplerAnisotropy = VK_TRUE}, limits, 64), 16);
}

TEST(ClearColour, IsEncodedOnlyForAUnormBackbuffer) {
    for (const VkFormat format : {VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R8G8B8A8_SRGB}) {
        EXPECT_EQ(clearColour(format, {0.5F, 0, 0}).float32[0], 0.5F);
    }
    for (const VkFormat format : {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM}) {
        const VkClearColorValue colour = clearColour(format, {0.5F, 0.001F, 1});
        EXPECT_NEAR(colour.float32[0], 0.7354, 1e-4);
        EXPECT_NEAR(colour.float32[1], 0.01292, 1e-6);
        EXPECT_NEAR(colour.float32[2], 1, 1e-6);
        EXPECT_EQ(colour.float32[3], 1);
    }
}

TEST(MipChain, HalvesTheLongerSideDownToOneTexel) {
    EXPECT_EQ(mipLevelCount({1, 1}), 1U);
    EXPECT_EQ(mipLevelCount({1024, 1024}), 11U);
    EXPECT_EQ(mipLevelCount({3, 1023}), 10U);
    EXPECT_EQ(farCorner({3, 1023}, 2).x, 1);
    EXPECT_EQ(farCorner({3, 1023}, 2).y, 255);
}

} // namespace
} // namespace vkstages
