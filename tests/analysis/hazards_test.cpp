// Our hazard verdicts against those of synchronisation validation, on random work that is really submitted.
#include "analysis/text/report.hpp"
#include "host/headless.hpp"
#include "random_work.hpp"
#include "stage/commands.hpp"
#include "stage/image.hpp"

#include <algorithm>
#include <gtest/gtest.h>
#include <utility>

namespace vkstages::test {
namespace {
using namespace analysis;

// After one hazard the two go their own ways, so they are compared by where each finds its first.
constexpr std::size_t noHazard = SIZE_MAX;

const Pair* firstUnordered(const Dependencies& dependencies) {
    const auto found = std::ranges::find_if_not(dependencies.pairs, &Pair::ordered);
    return found == dependencies.pairs.end() ? nullptr : &*found;
}

const Finding* firstReported(const Analysis& analysis) {
    const Finding* first = nullptr;
    for (const Finding& finding : analysis.findings)
        if (finding.id.starts_with("SYNC-HAZARD") && (first == nullptr || finding.command < first->command))
            first = &finding;
    return first;
}

// The kinds of hazard that some versions of the layer miss. docs/findings.md says why each is real.
std::string_view missedByTheLayer(const capture::Frame& frame, std::span<const BarrierEntry> barriers,
                                  const Touch& one, const Touch& other) {
    const bool samePass = one.passBegunAt && one.passBegunAt == other.passBegunAt;
    if (samePass && one.subpass != other.subpass && one.access.kind != Access::Kind::Load &&
        other.access.kind == Access::Kind::Attachment)
        return "missed: between subpasses";
    if (samePass && one.access.kind == Access::Kind::Store && other.transition)
        return "missed: store, then final transition";
    if ((one.transition || one.access.kind == Access::Kind::Store) && other.access.kind == Access::Kind::Load)
        return "missed: transition or store, then load";
    const auto madeByPass = [](const Touch& touch) { return touch.transition && touch.passBegunAt; };
    if (madeByPass(one) && madeByPass(other)) return "missed: transitions of two passes";
    for (const BarrierEntry& entry : barriers) {
        if (entry.command <= one.command || entry.command > other.command) continue;
        const Stages facingTransfers =
            (one.access.kind == Access::Kind::Transfer ? entry.masks.srcStages : 0) |
            (other.access.kind == Access::Kind::Transfer ? entry.masks.dstStages : 0);
        if ((facingTransfers & VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT) != 0)
            return "missed: transfer taken for ALL_GRAPHICS";
        if (entry.kind == BarrierEntry::Kind::ImplicitDependency && entry.srcSubpass == VK_SUBPASS_EXTERNAL &&
            entry.command == other.command && other.transition)
            return "missed: transition under the implicit dependency";
    }
    if (one.transition && frame.commands[one.command].call == capture::CallId::vkCmdWaitEvents)
        return "missed: transition in an event wait";
    return {};
}

// What the layer reports at this command, although the specification orders it.
std::string_view wronglyReported(const Dependencies& dependencies, std::size_t command,
                                 const Finding& message) {
    for (const Pair& pair : dependencies.pairs) {
        const Touch& one = dependencies.touches[pair.first];
        const Touch& other = dependencies.touches[pair.second];
        if (other.command != command || !other.transition ||
            message.message.find("usage: SYNC_IMAGE_LAYOUT_TRANSITION") == std::string::npos)
            continue;
        if (pair.chain.back().kind == Link::Kind::TransitionOrder) return "false: two transitions";
        if (one.access.write && pair.chain.size() > 1) return "false: made available earlier in the chain";
    }
    return {};
}

TEST(Hazards, TheOrderOfTwoTransitionsDoesNotOrderTheAccessesAroundThem) {
    const host::Headless headless(host::Arguments{.size = VkExtent2D{8, 8}, .validation = false});
    const Gpu& gpu = headless.device().gpu();
    const layer::Session session = headless.device().session();
    const auto racesWith = [&](VkPipelineStageFlags secondSource) {
        const layer::Scope scope = session.newStageScope();
        const layer::Doing doing(session, {scope, layer::Phase::Setup});
        const Image image =
            createImage(gpu, {VK_FORMAT_R8G8B8A8_UNORM, {4, 4}, VK_IMAGE_USAGE_TRANSFER_DST_BIT}, "image");
        OneTimeCommands commands(gpu);
        VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     .image = image.handle,
                                     .subresourceRange = wholeColorImage};
        const auto move = [&](VkImageLayout to, VkPipelineStageFlags source, VkAccessFlags written) {
            barrier.oldLayout = std::exchange(barrier.newLayout, to);
            barrier.srcAccessMask = written;
            barrier.dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
            vkCmdPipelineBarrier(commands, source, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr, 0, nullptr,
                                 1, &barrier);
        };
        const VkClearColorValue black{};
        move(VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0);
        vkCmdClearColorImage(commands, image.handle, barrier.newLayout, &black, 1, &wholeColorImage);
        move(VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
             VK_ACCESS_TRANSFER_WRITE_BIT);
        move(VK_IMAGE_LAYOUT_GENERAL, secondSource, 0);
        commands.submitAndWait();
        return firstUnordered(analyse(session.capture(scope)).setup.dependencies) != nullptr;
    };
    EXPECT_FALSE(racesWith(VK_PIPELINE_STAGE_TRANSFER_BIT));
    EXPECT_TRUE(racesWith(VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT));
}

TEST(Hazards, AgreeWithSynchronisationValidationOnRandomWork) {
    const host::Headless headless(host::Arguments{.size = VkExtent2D{8, 8}});
    if (headless.device().instance().validation() != host::Validation::On)
        GTEST_SKIP() << "no validation layer";
    const layer::Session session = headless.device().session();
    const layer::Scope scope = session.newStageScope();
    const layer::Doing doing(session, {scope, layer::Phase::Setup});
    RandomWork work(headless.device().gpu());

    constexpr std::uint32_t sequences = 500;
    std::map<std::string, std::uint32_t> tally;
    for (std::uint32_t seed = 0; seed < sequences; ++seed) {
        session.forget(scope);
        OneTimeCommands commands(headless.device().gpu());
        work.record(commands, seed);
        commands.submitAndWait();
        const capture::Capture capture = session.capture(scope);
        const Analysis analysis = analyse(capture);
        for (const Finding& finding : analysis.findings)
            if (finding.source == Finding::Source::Validation &&
                finding.severity == capture::Severity::Error) {
                ASSERT_TRUE(finding.id.starts_with("SYNC-HAZARD"))
                    << "seed " << seed << ": " << finding.message;
            }

        const Dependencies& dependencies = analysis.setup.dependencies;
        const Pair* ours = firstUnordered(dependencies);
        const Finding* theirs = firstReported(analysis);
        const std::size_t ourPlace = ours != nullptr ? dependencies.touches[ours->second].command : noHazard;
        const std::size_t theirPlace = theirs != nullptr ? theirs->command.value_or(0) : noHazard;
        if (ourPlace == theirPlace) {
            ++tally[ours == nullptr ? "clean" : "hazard"];
            continue;
        }
        const std::string_view limit =
            ourPlace < theirPlace
                ? missedByTheLayer(capture.setup, analysis.setup.barriers, dependencies.touches[ours->first],
                                   dependencies.touches[ours->second])
                : wronglyReported(dependencies, theirPlace, *theirs);
        if (!limit.empty()) {
            ++tally[std::string(limit)];
            continue;
        }
        ADD_FAILURE() << "seed " << seed << ": "
                      << (ourPlace < theirPlace ? sentenceOf(capture, dependencies, *ours) : theirs->message)
                      << '\n'
                      << textReport(capture, analysis);
    }
    for (const auto& [kind, count] : tally)
        std::printf("%s: %u\n", kind.c_str(), count);
    // Agreement means something only if both answers are common.
    EXPECT_GT(tally["clean"], sequences / 4);
    EXPECT_GT(tally["hazard"], sequences / 4);
}

} // namespace
} // namespace vkstages::test
