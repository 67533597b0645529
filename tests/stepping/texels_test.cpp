// The expected numbers are worked out from the specification's chapter on formats.
#include "analysis/views/texel_colours.hpp"
#include "capture/schema.hpp"

#include <cstring>
#include <gmock/gmock.h>
#include <set>

namespace vkstages::capture {
namespace {
using namespace analysis;
using testing::DoubleNear;
using testing::ElementsAre;

template <class Word>
Texels rowOf(VkFormat format, std::initializer_list<Word> words, std::uint32_t samples = 1) {
    Texels texels{format, 0, 1, samples, Bytes(words.size() * sizeof(Word))};
    std::memcpy(texels.bytes.data(), words.begin(), texels.bytes.size());
    texels.width =
        static_cast<std::uint32_t>(texels.bytes.size()) / texelFormatOf(format).value().size / samples;
    return texels;
}

std::array<double, 4> decoded(VkFormat format, std::uint64_t bits) {
    return texelAt(rowOf(format, {bits}), texelFormatOf(format).value(), 0, 0).values;
}

TEST(Texels, ChannelsComeInTheOrderRgbaWhereverTheyAreStored) {
    EXPECT_THAT(decoded(VK_FORMAT_B8G8R8A8_UINT, 0x04030201), ElementsAre(3, 2, 1, 4));
    EXPECT_THAT(decoded(VK_FORMAT_A8B8G8R8_UINT_PACK32, 0x04030201), ElementsAre(1, 2, 3, 4));
    EXPECT_THAT(decoded(VK_FORMAT_R5G6B5_UNORM_PACK16, 0xF800), ElementsAre(1, 0, 0, 0));
    EXPECT_THAT(decoded(VK_FORMAT_B5G5R5A1_UNORM_PACK16, 0x07C1), ElementsAre(0, 1, 0, 1));
    EXPECT_THAT(decoded(VK_FORMAT_A2B10G10R10_UINT_PACK32, 3U << 30 | 7 << 20 | 6 << 10 | 5),
                ElementsAre(5, 6, 7, 3));
    EXPECT_THAT(decoded(VK_FORMAT_R10X6G10X6_UNORM_2PACK16, 0xFFC0003F), ElementsAre(0, 1, 0, 0));
    EXPECT_EQ(decoded(VK_FORMAT_X8_D24_UNORM_PACK32, 0xAAFFFFFF)[0], 1);
}

TEST(Texels, EachKindOfNumberIsDecoded) {
    EXPECT_THAT(decoded(VK_FORMAT_R8G8B8A8_SNORM, 0x007F8180), ElementsAre(-1, -1, 1, 0));
    EXPECT_THAT(decoded(VK_FORMAT_R16G16_SINT, 0x7FFFFFFE), ElementsAre(-2, 32767, 0, 0));
    EXPECT_THAT(decoded(VK_FORMAT_R16G16B16A16_SFLOAT, 0x7C000001C0003C00),
                ElementsAre(1, -2, 0x1p-24, HUGE_VAL));
    EXPECT_EQ(decoded(VK_FORMAT_D32_SFLOAT, 0x3F400000)[0], 0.75);
    EXPECT_EQ(decoded(VK_FORMAT_R64_SFLOAT, 0xC008000000000000)[0], -3);
    EXPECT_THAT(decoded(VK_FORMAT_B10G11R11_UFLOAT_PACK32, 14U << 27 | 16 << 17 | 15 << 6 | 32),
                ElementsAre(1.5, 2, 0.5, 0));
    EXPECT_THAT(decoded(VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, 16U << 27 | 64 << 18 | 128 << 9 | 256),
                ElementsAre(1, 0.5, 0.25, 0));
    // Alpha is never encoded.
    EXPECT_THAT(decoded(VK_FORMAT_R8G8B8A8_SRGB, 0x33FF00BC),
                ElementsAre(DoubleNear(0.5029, 1e-4), 0, 1, 0.2));
}

TEST(Texels, EveryUncompressedFormatOfCoreVulkanCanBeDecoded) {
    for (const schema::Format& format : schema::allFormats()) {
        if (format.format > VK_FORMAT_ASTC_12x12_SRGB_BLOCK) continue;
        EXPECT_EQ(texelFormatOf(formatOfAspect(format.format, VK_IMAGE_ASPECT_DEPTH_BIT)).has_value(),
                  !format.blocks)
            << nameOf("VkFormat", format.format);
    }
}

TEST(Texels, SamplesOfSrgbAreAveragedAsLight) {
    const Texels edge = rowOf(VK_FORMAT_R8G8B8A8_SRGB, {0U, 0U, 0xFFFFFFFF, 0xFFFFFFFF}, 4);
    EXPECT_THAT(coloursOf(edge, {.width = 1, .height = 1}), ElementsAre(188, 188, 188, 255));
    EXPECT_THAT(coloursOf(edge, {.width = 1, .height = 1}, {.sample = 1}), ElementsAre(0, 0, 0, 255));
}

TEST(Texels, AnEdgeIsAPixelWhoseSamplesDifferClearly) {
    EXPECT_THAT(
        nearestEdge(rowOf(VK_FORMAT_R32_SFLOAT, {1.0F, 1.0F, 0.5F, 0.501F, 0.0F, 1.0F, 1.0F, 0.0F}, 2), 0, 0),
        testing::Optional(ElementsAre(2, 0)));
    EXPECT_FALSE(nearestEdge(rowOf(VK_FORMAT_R32_SFLOAT, {1.0F, 1.0F, 0.0F, 0.0F}, 2), 0, 0));
}

TEST(Texels, OneChannelIsShownInGrey) {
    const Texels texels = rowOf(VK_FORMAT_B8G8R8A8_UNORM, {0x40302010U});
    EXPECT_THAT(coloursOf(texels, {.width = 1, .height = 1}), ElementsAre(0x30, 0x20, 0x10, 255));
    EXPECT_THAT(coloursOf(texels, {.width = 1, .height = 1}, {.channel = 3}),
                ElementsAre(0x40, 0x40, 0x40, 255));
}

TEST(Texels, TheRangeOfDepthLeavesTheClearValueOut) {
    const ValueRange range = usefulRange(rowOf(VK_FORMAT_D32_SFLOAT, {1.0F, 0.5F, 0.75F, 1.0F}));
    EXPECT_EQ(range.low, 0.5);
    EXPECT_THAT(range.high, testing::AllOf(testing::Ge(0.75), testing::Lt(0.8)));
    EXPECT_EQ(usefulRange(rowOf(VK_FORMAT_D32_SFLOAT, {1.0F, 1.0F})), ValueRange{});
}

TEST(Texels, StandardSamplesEachHaveARowAndAColumnOfTheirOwn) {
    EXPECT_THAT(standardSamplePositions(4),
                ElementsAre(ElementsAre(0.375, 0.125), ElementsAre(0.875, 0.375), ElementsAre(0.125, 0.625),
                            ElementsAre(0.625, 0.875)));
    for (const std::uint32_t count : {1U, 2U, 8U, 16U}) {
        std::array<std::set<float>, 2> lines;
        for (const auto& [x, y] : standardSamplePositions(count)) {
            lines[0].insert(x);
            lines[1].insert(y);
        }
        EXPECT_THAT(lines, testing::Each(testing::SizeIs(count)));
    }
    EXPECT_THAT(standardSamplePositions(32), testing::IsEmpty());
}

} // namespace
} // namespace vkstages::capture
