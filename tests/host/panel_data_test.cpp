// What the Sync, Memory and Pipeline panels draw, from real frames.
#include "analysis/analysis.hpp"
#include "analysis/views/frame_sync.hpp"
#include "analysis/views/memory_use.hpp"
#include "analysis/views/vertex_table.hpp"
#include "host/headless.hpp"

#include <algorithm>
#include <gmock/gmock.h>

namespace vkstages::host {
namespace {
using testing::ElementsAre;

capture::Capture captureOf(const std::string& stage,
                           std::vector<std::pair<std::string, std::string>> settings = {}) {
    return Headless({.stage = stage, .settings = std::move(settings), .size = VkExtent2D{64, 64}})
        .captureFrame(0);
}

const capture::Object& objectNamed(const capture::Capture& capture, std::string_view name) {
    for (const auto& [id, object] : capture.objects)
        if (object.name == name) return object;
    throw std::out_of_range(std::string(name));
}

TEST(SyncPanel, AFenceIsWaitedForTwoFramesAfterItsSubmit) {
    const capture::Capture capture = captureOf("clear");
    const std::vector<analysis::SyncCall> calls =
        analysis::syncCallsOf(capture, analysis::analyse(capture), 2);
    std::vector<std::string> links;
    for (const analysis::SyncCall& call : calls)
        for (const analysis::SyncCall::Wait& wait : call.waits)
            if (call.frame == 0) {
                const analysis::SyncCall& signaller = calls.at(wait.signaller.value());
                links.push_back(std::to_string(signaller.frame) + " " + std::string(verbOf(signaller.kind)) +
                                ", " + capture.nameOf(wait.object) + ", " + std::string(verbOf(call.kind)));
            }
    EXPECT_THAT(links, ElementsAre("-2 submit, frame fence[0], wait", "0 acquire, image acquired[0], submit",
                                   "0 submit, ready to present[0], present"));
}

TEST(MemoryPanel, SaysWhyEachTypeOfADiscreteGpuFitsOrNot) {
    capture::Capture capture = captureOf("triangle");
    capture::Object buffer = objectNamed(capture, "vertex buffer[0]");
    constexpr VkMemoryPropertyFlags visible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    const VkPhysicalDeviceMemoryProperties discrete{
        4,
        {{visible, 1}, {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0}, {visible, 1}, {visible, 1}},
        2,
        {{1000}, {2000}}};
    capture.device.memory = capture::encode("VkPhysicalDeviceMemoryProperties", discrete);
    for (auto& [id, object] : capture.objects)
        if (object.is("VkDeviceMemory"))
            object.info = object.info.with("memoryTypeIndex", 0).with("allocationSize", 100);
    buffer.requirements->memoryTypeBits = 0b0111;

    using Verdict = analysis::TypeFit::Verdict;
    const auto is = [](Verdict verdict) { return testing::Field(&analysis::TypeFit::verdict, verdict); };
    EXPECT_THAT(analysis::typesFitting(capture, analysis::infosOf(capture), buffer),
                ElementsAre(is(Verdict::Chosen), is(Verdict::NotMappable), is(Verdict::Fits),
                            is(Verdict::NotAllowed)));
    const std::vector<analysis::HeapUse> heaps = analysis::heapsOf(capture, analysis::infosOf(capture));
    EXPECT_EQ(heaps.at(0).allocated, 0U);
    EXPECT_EQ(heaps.at(1).allocated, 100 * framesInFlight);
    EXPECT_THAT(heaps.at(1).types, ElementsAre(0, 2, 3));
}

TEST(PipelinePanel, DecodesTheVerticesThatTheOptionsSet) {
    const capture::Capture capture = captureOf("triangle", {{"top", "0.25,-0.75"}});
    const analysis::Analysis analysed = analysis::analyse(capture);
    const std::size_t draw = analysed.frame.draws.at(0).command;
    const std::vector<analysis::VertexTable> tables =
        analysis::vertexTablesOf(analysed, capture.frame.commands[draw],
                                 analysis::boundStateAfter(analysed.infos, analysed.frame, draw), 10);
    EXPECT_THAT(tables.at(0).attributes.at(0).rows,
                ElementsAre(ElementsAre(0.25, -0.75), ElementsAre(0.5, 0.5), ElementsAre(-0.5, 0.5)));
    EXPECT_THAT(tables.at(0).attributes.at(1).rows.at(1), ElementsAre(0, 1, 0));
}

TEST(PipelinePanel, KnowsIndicesThatWereStagedIntoDeviceMemory) {
    const capture::Capture capture = captureOf("triangle", {{"variant", "indexed"}});
    const analysis::Analysis analysed = analysis::analyse(capture);
    const std::size_t draw = analysed.frame.draws.at(0).command;
    EXPECT_THAT(analysis::firstIndicesOf(analysed, capture.frame.commands[draw],
                                         *analysed.frame.steps[draw].as<analysis::cmd::Draw>()->counts,
                                         analysis::boundStateAfter(analysed.infos, analysed.frame, draw), 10),
                ElementsAre(0, 1, 2, 2, 3, 0));
}

} // namespace
} // namespace vkstages::host
