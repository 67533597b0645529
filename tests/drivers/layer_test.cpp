// The test layer itself: what the other tests rest on.
#include "host/gpu/transfers.hpp"
#include "host/headless.hpp"
#include "pretend.hpp"
#include "stage/commands.hpp"
#include "stage/memory.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

class TestDriver : public testing::Test {
protected:
    struct Word {
        Owned<VkDeviceMemory> memory;
        Owned<VkBuffer> buffer;
        std::uint32_t* mapped = nullptr;

        VkMappedMemoryRange range() const {
            return {.sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, .memory = memory, .size = VK_WHOLE_SIZE};
        }
    };

    Word makeWord(VkMemoryPropertyFlags flags) const {
        Word word;
        const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                      .size = 4,
                                      .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                               VK_BUFFER_USAGE_TRANSFER_DST_BIT};
        VK_CHECK(vkCreateBuffer(gpu.device, &info, nullptr, word.buffer.named(gpu, "word")));
        VkMemoryRequirements needs{};
        vkGetBufferMemoryRequirements(gpu.device, word.buffer, &needs);
        word.memory = allocateMemory(gpu, needs, {.required = flags}, "word memory");
        VK_CHECK(vkBindBufferMemory(gpu.device, word.buffer, word.memory, 0));
        VK_CHECK(vkMapMemory(gpu.device, word.memory, 0, VK_WHOLE_SIZE, 0,
                             reinterpret_cast<void**>(&word.mapped)));
        return word;
    }

    void copy(const Word& from, const Word& to) const {
        OneTimeCommands commands(gpu);
        const VkBufferCopy region{.size = 4};
        vkCmdCopyBuffer(commands, from.buffer, to.buffer, 1, &region);
        commands.submitAndWait();
    }

    Pretend pretend{plainDiscreteGpu};
    host::Headless headless{{.size = VkExtent2D{32, 24}}};
    const Gpu& gpu = headless.device().gpu();
};

TEST_F(TestDriver, AWriteNeedsAFlushAndAReadNeedsAnInvalidate) {
    const Word plain = makeWord(VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
    const Word coherent = makeWord(VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    const VkMappedMemoryRange range = plain.range();
    *plain.mapped = 7;
    copy(plain, coherent);
    EXPECT_EQ(*coherent.mapped, 0U);
    VK_CHECK(vkFlushMappedMemoryRanges(gpu.device, 1, &range));
    copy(plain, coherent);
    EXPECT_EQ(*coherent.mapped, 7U);

    *coherent.mapped = 9;
    copy(coherent, plain);
    EXPECT_EQ(*plain.mapped, 7U);
    VK_CHECK(vkInvalidateMappedMemoryRanges(gpu.device, 1, &range));
    EXPECT_EQ(*plain.mapped, 9U);
    EXPECT_EQ(headless.device().instance().messageCount(), 0U);
}

// Only with the inspector above validation is the call known, and only with validation above the test layer
// is the memory known to be device-local.
TEST_F(TestDriver, LiesBelowValidationWhichLiesBelowTheInspector) {
    EXPECT_THROW(makeWord(VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT), VulkanError);
    const std::vector<capture::Message> messages =
        headless.device().session().capture(layer::Scope::Host).messages;
    ASSERT_EQ(messages.size(), 1U);
    EXPECT_EQ(messages[0].id, "VUID-vkMapMemory-memory-00682");
    EXPECT_EQ(messages[0].call, "vkMapMemory");
}

TEST_F(TestDriver, ATriangleThatIsNotFlushedIsNotDrawn) {
    host::OptionValues options = headless.defaultsOf("triangle");
    options.set("variant", "vertex-buffer");
    options.set("memory", "flush");
    const auto middleIsBackground = [&](std::vector<Edit> edits) {
        headless.start(options, {}, std::move(edits));
        const std::vector<std::uint8_t> rgba = headless.drawPicture(0).rgba;
        return std::equal(rgba.begin(), rgba.begin() + 4, &rgba.at(4 * (12 * 32 + 16)));
    };
    EXPECT_FALSE(middleIsBackground({}));
    EXPECT_TRUE(middleIsBackground({{.call = "vkFlushMappedMemoryRanges"}}));
}

TEST(TestDriverLeaks, AreCountedAsTheDeviceEnds) {
    const Pretend pretend;
    {
        const host::Headless headless({.stage = "faulty",
                                       .settings = {{"variant", "leaks"}},
                                       .pluginFolders = {testPluginFolder("faulty")}});
    }
    EXPECT_THAT(driver::takeLeaks(), testing::ElementsAre("1 VkFence"));
}

} // namespace
} // namespace vkstages::test
