#include "analysis/analysis.hpp"
#include "record/recording.hpp"

namespace vkstages::test {
namespace {

using Queues = Record;
using Threads = Record;

Words copyIsOrderedBy(const Value& report) {
    return linksOf(report, "layout transition", "copy source");
}

TEST_F(Queues, OrderedByASemaphoreGiveNoFinding) {
    for (const Words& words :
         {Words{"queues", "binary"}, {"queues", "timeline"}, {"queues", "binary", "family"}}) {
        SCOPED_TRACE(words.back());
        const Value report = roomyHomework(words);
        EXPECT_EQ(findingsOf(report, true), Words{}) << run_.output;
        EXPECT_EQ(copyIsOrderedBy(report), Words{"[barrier, semaphore]"});
        EXPECT_THAT(pixelAt(32, 32), testing::ElementsAre(0, 255, 0));
        if (words.back() == "family")
            EXPECT_THAT(run_.output,
                        HasSubstr("not measured, because the frame uses several queue families"));
        else
            EXPECT_GT(report["statistics"][0]["samplesPassed"].u32(), 0U);
    }
}

TEST_F(Queues, OrderedByNothingAreARaceThatOnlyASemaphoreCures) {
    EXPECT_EQ(findingsOf(roomyHomework({"queues"}, {"--no-validation"})), Words{"read-after-write"})
        << run_.output;
    EXPECT_THAT(run_.output, HasSubstr("A barrier works within one queue"));
    EXPECT_EQ(run_.exit.status, 1);
}

TEST_F(Queues, AWaitThatEndsBeforeAnotherThreadsSubmitReturnsStillOrdersIt) {
    const Value report = roomyHomework({"queues", "host"}, {"--no-validation"});
    EXPECT_EQ(findingsOf(report), Words{}) << run_.output;
    EXPECT_EQ(copyIsOrderedBy(report), Words{"[barrier, semaphore]"});
}

TEST_F(Queues, AWaitBeforeItsSignalIsSaidNotToBeModelled) {
    EXPECT_EQ(findingsOf(roomyHomework({"queues", "late"}, {"--no-validation"})), Words{"not-modelled"})
        << run_.output;
    EXPECT_THAT(run_.output, HasSubstr("a later call signals"));

    // The test layer has one real queue, so the same between two queues is made by swapping their submits.
    roomyHomework({"queues", "timeline"}, {"--no-validation", "--frame", "9"});
    capture::Capture swapped = capture::loadRecording(file_).capture;
    ASSERT_TRUE(analysis::analyse(swapped).findings.empty());
    std::vector<capture::Command>& commands = swapped.frame.commands;
    const auto isOwnCall = [](const capture::Command& command) { return !command.isRecorded(); };
    const auto second = std::find_if(commands.begin() + 1, commands.end(), isOwnCall);
    std::rotate(commands.begin(), second, std::find_if(second + 1, commands.end(), isOwnCall));
    swapped.statistics.clear();
    EXPECT_THAT(analysis::analyse(swapped).findings,
                testing::ElementsAre(testing::Field(&analysis::Finding::id, "not-modelled")));
}

TEST_F(Threads, ThatRecordAndCreateAtOnceAreKeptApart) {
    const Value report = homework({"threads"});
    EXPECT_EQ(findingsOf(report, true), Words{}) << run_.output;
    std::vector<std::uint32_t> instances;
    for (const Value& command : report["commands"].items())
        if (command["call"].text() == "vkCmdDraw")
            instances.push_back(command["args"]["firstInstance"].u32());
    ASSERT_EQ(instances.size(), 32U);
    for (std::uint32_t draw = 0; draw < 32; ++draw)
        EXPECT_EQ(instances[draw], draw / 8);
    // The replay had its turn, although three threads never pause.
    EXPECT_EQ(report["statistics"].items().size(), 32U) << run_.output;

    std::map<std::uint64_t, int> buffers;
    int framebuffers = 0;
    for (const Value& object : report["objects"].items()) {
        if (object["type"].text() == "VkBuffer") ++buffers[object["info"]["size"].u64()];
        if (object["type"].text() == "VkFramebuffer") ++framebuffers;
    }
    EXPECT_EQ(buffers[999], 0);
    for (const std::uint64_t size : {1000, 1001, 1002, 1003})
        EXPECT_EQ(buffers[size], 8 * framebuffers);
}

} // namespace
} // namespace vkstages::test
