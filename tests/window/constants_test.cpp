#include "ui/widgets/vulkan_widgets.hpp"

#include <gtest/gtest.h>

namespace vkstages::ui {
namespace {

TEST(ShortName, LeavesOutTheTypesPrefixAndNoMore) {
    const auto nameOf = [](capture::TypeName type, std::uint64_t value) {
        return shortName(capture::Value::named(type, value));
    };
    EXPECT_EQ(nameOf("VkImageUsageFlags", VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT),
              "TRANSFER_DST_BIT | SAMPLED_BIT");
    EXPECT_EQ(nameOf("VkBufferUsageFlags", VK_BUFFER_USAGE_TRANSFER_SRC_BIT), "TRANSFER_SRC_BIT");
    EXPECT_EQ(nameOf("VkFormatFeatureFlags", VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT), "SAMPLED_IMAGE_BIT");
    EXPECT_EQ(nameOf("VkImageLayout", VK_IMAGE_LAYOUT_PRESENT_SRC_KHR), "PRESENT_SRC_KHR");
    EXPECT_EQ(nameOf("VkAccessFlags2", VK_ACCESS_2_SHADER_READ_BIT), "SHADER_READ_BIT");
    EXPECT_EQ(nameOf("VkSampleCountFlags", VK_SAMPLE_COUNT_4_BIT), "SAMPLE_COUNT_4_BIT");
    EXPECT_EQ(nameOf("VkResult", VK_SUBOPTIMAL_KHR), "SUBOPTIMAL_KHR");
}

} // namespace
} // namespace vkstages::ui
