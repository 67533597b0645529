#include "capture/call_table.hpp"
#include "capture/codec.hpp"
#include "capture/typed.hpp"

#include <gmock/gmock.h>

namespace vkstages::capture {
namespace {

// What must not compile, asked in a way that does.
template <class Struct>
constexpr bool hasMipLevels = requires(Typed<Struct> info) { info.mipLevels(); };
static_assert(hasMipLevels<VkImageCreateInfo> && !hasMipLevels<VkBufferCreateInfo>);

constexpr bool namesMembers(std::string_view names) {
    return areAmong(names, Typed<VkViewport>::memberNames);
}
static_assert(namesMembers("x") && namesMembers("width maxDepth"));
static_assert(!namesMembers("Depth") && !namesMembers("min") && !namesMembers("x z") && !namesMembers(""));
static_assert(typeIndexOf("VkImageLayout") && !typeIndexOf("VkImageLayuot"));

static_assert(CallId::vkCmdPipelineBarrier2KHR == CallId::vkCmdPipelineBarrier2);
static_assert(typeIndexOf("VkRenderingInfoKHR") == typeIndexOf("VkRenderingInfo"));

TEST(TypedReader, FindsAChainedStructUnderAnyOfItsNames) {
    const VkImageStencilUsageCreateInfo stencil{.sType = VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO,
                                                .stencilUsage = VK_IMAGE_USAGE_SAMPLED_BIT};
    const Value value =
        encode("VkImageCreateInfo", VkImageCreateInfo{.pNext = &stencil, .extent = {3, 4, 1}});
    const Typed<VkImageCreateInfo> info(value);
    EXPECT_EQ(info.extent().height(), 4U);
    EXPECT_EQ(info.chained<VkImageStencilUsageCreateInfoEXT>().stencilUsage(), VK_IMAGE_USAGE_SAMPLED_BIT);
    EXPECT_FALSE(info.chained<VkExternalMemoryImageCreateInfo>());
}

TEST(TypedReader, DoesNotTakeAnotherStructsMemberOfTheSameName) {
    const Value buffer = encode("VkBufferCreateInfo", VkBufferCreateInfo{.usage = 1});
    EXPECT_EQ(Typed<VkBufferCreateInfo>(buffer).usage(), 1U);
    EXPECT_FALSE(Typed<VkImageCreateInfo>(buffer));
    EXPECT_EQ(Typed<VkImageCreateInfo>(buffer).usage(), 0U);
}

TEST(CallTable, NamesCallsThatItDoesNotList) {
    EXPECT_EQ(factsOf(CallId::vkCmdSetLineWidth).category, Category::DynamicState);
    EXPECT_EQ(factsOf(CallId::vkCmdSetEvent2KHR).category, Category::SetEvent);
    EXPECT_EQ(shortNameOf({.call = CallId::vkCmdTraceRaysKHR}), "trace rays");
    EXPECT_EQ(shortNameOf({.calledAs = "vkCmdFromTheFuture2EXT"}), "from the future");
}

} // namespace
} // namespace vkstages::capture
