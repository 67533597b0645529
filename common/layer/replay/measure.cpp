// Each draw's figures, from one replay with queries round every draw. The stage's own queries are left out
// of a replay, so ours never nest inside them.
#include "layer/replay/playback.hpp"
#include "layer/replay/replay.hpp"

namespace vkstages::layer {
namespace {

// Their results come in the order of these bits.
constexpr VkQueryPipelineStatisticFlags funnelCounters =
    VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT |
    VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_PRIMITIVES_BIT |
    VK_QUERY_PIPELINE_STATISTIC_CLIPPING_PRIMITIVES_BIT |
    VK_QUERY_PIPELINE_STATISTIC_FRAGMENT_SHADER_INVOCATIONS_BIT;

struct QueryPool {
    VkQueryPool handle = VK_NULL_HANDLE; // null where the device lacks such queries
    std::uint32_t count = 0;
};

QueryPool makeQueryPool(Playback& playback, VkQueryType type, std::size_t size) {
    const Dispatch& vk = playback.device().next;
    const auto count = static_cast<std::uint32_t>(size);
    VkQueryPool pool = playback.scratch().make(
        vk.vkCreateQueryPool, vk.vkDestroyQueryPool,
        {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
         .queryType = type,
         .queryCount = count,
         .pipelineStatistics = type == VK_QUERY_TYPE_PIPELINE_STATISTICS ? funnelCounters : 0});
    vk.vkCmdResetQueryPool(playback.commands(), pool, 0, count);
    return {pool, count};
}

// Empty where there is no pool.
template <class Result>
std::vector<Result> resultsOf(const Device& device, const QueryPool& pool) {
    std::vector<Result> results(pool.count);
    if (pool.handle != VK_NULL_HANDLE)
        require(device.next.vkGetQueryPoolResults(
            device.handle, pool.handle, 0, pool.count, results.size() * sizeof(Result), results.data(),
            sizeof(Result), VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT));
    return results;
}

bool hasFeature(const capture::Device& device, capture::MemberNames<VkPhysicalDeviceFeatures> name) {
    const capture::Typed<VkDeviceCreateInfo> info(device.createInfo);
    return info.pEnabledFeatures()[name].as<bool>() ||
           info.chained<VkPhysicalDeviceFeatures2>().features()[name].as<bool>();
}

void measure(Device& device, const Capture& capture, std::vector<capture::DrawStatistics>& draws) {
    Playback playback(device, capture);
    const Dispatch& vk = device.next;
    VkCommandBuffer commands = playback.commands();
    const bool exact = hasFeature(capture.device, "occlusionQueryPrecise");
    const std::uint32_t clockBits =
        capture.device.queueFamilies[playback.cache().queueFamily()]["timestampValidBits"].u32();
    const QueryPool samples = makeQueryPool(playback, VK_QUERY_TYPE_OCCLUSION, draws.size());
    const QueryPool counters = hasFeature(capture.device, "pipelineStatisticsQuery")
                                   ? makeQueryPool(playback, VK_QUERY_TYPE_PIPELINE_STATISTICS, draws.size())
                                   : QueryPool{};
    const QueryPool clock =
        clockBits != 0 ? makeQueryPool(playback, VK_QUERY_TYPE_TIMESTAMP, 2 * draws.size()) : QueryPool{};
    // Both at the bottom of the pipe, so that the time of earlier work is not counted.
    const auto stamp = [&](std::uint32_t query) {
        if (clock.count != 0)
            vk.vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, clock.handle, query);
    };

    std::uint32_t draw = 0;
    for (std::size_t index = 0; index < capture.frame.commands.size(); ++index) {
        if (draw == draws.size() || draws[draw].command != index) {
            playback.play(index);
            continue;
        }
        stamp(2 * draw);
        vk.vkCmdBeginQuery(commands, samples.handle, draw, exact ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
        if (counters.count != 0) vk.vkCmdBeginQuery(commands, counters.handle, draw, 0);
        playback.play(index);
        if (counters.count != 0) vk.vkCmdEndQuery(commands, counters.handle, draw);
        vk.vkCmdEndQuery(commands, samples.handle, draw);
        stamp(2 * draw++ + 1);
    }
    playback.finish();

    const auto passed = resultsOf<std::uint64_t>(device, samples);
    const auto counted = resultsOf<std::array<std::uint64_t, 4>>(device, counters);
    const auto ticks = resultsOf<std::uint64_t>(device, clock);
    const auto nanosecondsPerTick = capture.device.properties["limits"]["timestampPeriod"].as<double>();
    for (std::size_t index = 0; index < draws.size(); ++index) {
        capture::DrawStatistics& figures = draws[index];
        figures.samplesPassed = passed[index];
        figures.samplesExact = exact;
        if (!counted.empty()) {
            figures.vertices = counted[index][0];
            figures.primitives = counted[index][1];
            figures.primitivesAfterClipping = counted[index][2];
            figures.fragmentInvocations = counted[index][3];
        }
        if (ticks.empty()) continue;
        const std::uint64_t elapsed =
            (ticks[2 * index + 1] - ticks[2 * index]) & ~std::uint64_t{0} >> (64 - clockBits);
        figures.milliseconds = static_cast<double>(elapsed) * nanosecondsPerTick / 1e6;
    }
}

} // namespace

std::vector<capture::DrawStatistics> replayAndMeasure(Device& device, const Capture& capture) {
    std::vector<capture::DrawStatistics> draws;
    for (std::size_t index = 0; index < capture.frame.commands.size(); ++index)
        if (const Command& command = capture.frame.commands[index]; isDraw(command) && isReplayed(command))
            draws.push_back({.command = index});
    try {
        if (!draws.empty()) measure(device, capture, draws);
    } catch (const ReplayError&) {
        return {};
    }
    return draws;
}

} // namespace vkstages::layer
