// Our hazard verdicts against those of synchronisation validation, on random work that is really submitted.
#include "analysis/text/report.hpp"
#include "host/headless.hpp"
#include "random_work.hpp"
#include "reference_order.hpp"
#include "stage/commands.hpp"
#include "stage/image.hpp"
#include "stage/render_pass.hpp"

#include <algorithm>
#include <gtest/gtest.h>
#include <set>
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

// The kinds of pair in which some versions of the layer miss a hazard. docs/findings.md says why it is real.
std::string_view blindSpotOf(const FrameAnalysis& work, const Pair& pair) {
    const Touch& one = work.dependencies.touches[pair.first];
    const Touch& other = work.dependencies.touches[pair.second];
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
    for (const BarrierEntry& entry : work.barriers) {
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
    for (const BarrierEntry& entry : work.barriers)
        if (entry.command == one.command && entry.barrier && !entry.barrier->events.empty())
            return "missed: transition in an event wait";
    return {};
}

ReferenceOrder referenceOf(const FrameAnalysis& work) {
    return {work.dependencies.touches, work.barriers};
}

// Why the layer may be silent on a hazard that we report. Empty unless the dependency is really lacking.
std::string_view missedByTheLayer(const FrameAnalysis& work, const Pair& hazard) {
    const bool real = std::ranges::count(referenceOf(work).racesOf(hazard.second), hazard.first) != 0;
    return real ? blindSpotOf(work, hazard) : std::string_view();
}

// What the layer reports at this command, although the specification orders it.
std::string_view wronglyReported(const FrameAnalysis& work, std::size_t command, const Finding& message) {
    if (referenceOf(work).firstRacingCommand().value_or(noHazard) <= command) return {};
    const Dependencies& dependencies = work.dependencies;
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

constexpr std::uint32_t sequences = 500;

using VisitSequence = std::function<void(const capture::Capture&, const Analysis&)>;

void forEachSequence(const host::Headless& headless, const VisitSequence& visit) {
    const layer::Session session = headless.device().session();
    const layer::Scope scope = session.newStageScope();
    const layer::Doing doing(session, {scope, layer::Phase::Setup});
    RandomWork work(headless.device().gpu());
    for (std::uint32_t seed = 0; seed < sequences && !testing::Test::HasFatalFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        session.forget(scope);
        OneTimeCommands commands(headless.device().gpu());
        work.record(commands, seed);
        commands.submitAndWait();
        const capture::Capture capture = session.capture(scope);
        visit(capture, analyse(capture));
    }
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

    std::map<std::string, std::uint32_t> tally;
    forEachSequence(headless, [&](const capture::Capture& capture, const Analysis& analysis) {
        for (const Finding& finding : analysis.findings)
            if (finding.source == Finding::Source::Validation &&
                finding.severity == capture::Severity::Error) {
                ASSERT_TRUE(finding.id.starts_with("SYNC-HAZARD")) << finding.message;
            }

        const Dependencies& dependencies = analysis.setup.dependencies;
        const Pair* ours = firstUnordered(dependencies);
        const Finding* theirs = firstReported(analysis);
        const std::size_t ourPlace = ours != nullptr ? dependencies.touches[ours->second].command : noHazard;
        const std::size_t theirPlace = theirs != nullptr ? theirs->command.value_or(0) : noHazard;
        // This finds a hazard that both we and the layer miss. It also tests the reference, on each sequence
        // on which we and the layer agree.
        EXPECT_EQ(ourPlace, referenceOf(analysis.setup).firstRacingCommand().value_or(noHazard))
            << textReport(capture, analysis);
        if (ourPlace == theirPlace) {
            ++tally[ours == nullptr ? "clean" : "hazard"];
            return;
        }
        const std::string_view limit = ourPlace < theirPlace
                                           ? missedByTheLayer(analysis.setup, *ours)
                                           : wronglyReported(analysis.setup, theirPlace, *theirs);
        if (!limit.empty()) {
            ++tally[std::string(limit)];
            return;
        }
        ADD_FAILURE() << (ourPlace < theirPlace ? sentenceOf(capture, dependencies, *ours) : theirs->message)
                      << '\n'
                      << textReport(capture, analysis);
    });
    for (const auto& [kind, count] : tally)
        std::printf("%s: %u\n", kind.c_str(), count);
    // Agreement means something only if both answers are common.
    EXPECT_GT(tally["clean"], sequences / 4);
    EXPECT_GT(tally["hazard"], sequences / 4);
}

TEST(Hazards, ATransitionThenALoadIsExcusedOnlyWhereTheMasksLeaveTheLoadOut) {
    const host::Headless headless(host::Arguments{.size = VkExtent2D{8, 8}, .validation = false});
    const Gpu& gpu = headless.device().gpu();
    const layer::Session session = headless.device().session();
    const auto isExcused = [&](VkPipelineStageFlags dstStages, VkAccessFlags dstAccess) {
        const layer::Scope scope = session.newStageScope();
        const layer::Doing doing(session, {scope, layer::Phase::Setup});
        constexpr VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
        const Image image = createImage(gpu, {format, {4, 4}, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT}, "image");
        const VkAttachmentDescription attachment{.format = format,
                                                 .samples = VK_SAMPLE_COUNT_1_BIT,
                                                 .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                 .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
        const VkAttachmentReference colour{.layout = VK_IMAGE_LAYOUT_GENERAL};
        const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &colour};
        const VkSubpassDependency dependency{.srcSubpass = VK_SUBPASS_EXTERNAL,
                                             .srcStageMask = VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                                             .dstStageMask = dstStages,
                                             .dstAccessMask = dstAccess};
        const VkRenderPassCreateInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                          .attachmentCount = 1,
                                          .pAttachments = &attachment,
                                          .subpassCount = 1,
                                          .pSubpasses = &subpass,
                                          .dependencyCount = 1,
                                          .pDependencies = &dependency};
        Owned<VkRenderPass> pass;
        VK_CHECK(vkCreateRenderPass(gpu.device, &info, nullptr, pass.named(gpu, "pass")));
        const Owned<VkFramebuffer> framebuffer =
            createFramebuffer(gpu, pass, {image.view}, {4, 4}, "framebuffer");
        OneTimeCommands commands(gpu);
        beginRenderPass(commands, pass, framebuffer, {4, 4}, {VkClearValue{}});
        vkCmdEndRenderPass(commands);
        commands.submitAndWait();

        const FrameAnalysis work = analyse(session.capture(scope)).setup;
        const Pair claimed{
            .first = 0, .second = 1, .hazard = Hazard::WriteAfterWrite, .gap = Gap::Visibility};
        EXPECT_EQ(blindSpotOf(work, claimed), "missed: transition or store, then load");
        return !missedByTheLayer(work, claimed).empty();
    };
    // A clear is a colour attachment's write, at the stage of colour output.
    constexpr VkPipelineStageFlags output = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    EXPECT_FALSE(isExcused(output, VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT));
    EXPECT_FALSE(isExcused(VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_ACCESS_MEMORY_WRITE_BIT));
    EXPECT_TRUE(isExcused(output, VK_ACCESS_COLOR_ATTACHMENT_READ_BIT));
    EXPECT_TRUE(isExcused(VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_ACCESS_MEMORY_WRITE_BIT));
}

TEST(Hazards, AFabricatedOneIsNotExcusedInAnyOfTheLayersBlindSpots) {
    const host::Headless headless(host::Arguments{.size = VkExtent2D{8, 8}, .validation = false});
    std::set<std::string_view> tried;
    forEachSequence(headless, [&](const capture::Capture& capture, const Analysis& analysis) {
        const Dependencies& dependencies = analysis.setup.dependencies;
        // Before the first real hazard, a claim on any two touches of one object is false.
        const Pair* real = firstUnordered(dependencies);
        for (const auto& [object, touches] : dependencies.byObject)
            for (const std::size_t second : touches)
                for (const std::size_t first : touches) {
                    if (first >= second || (real != nullptr && second >= real->second)) continue;
                    const Pair claimed{.first = first, .second = second, .gap = Gap::Execution};
                    const std::string_view blindSpot = blindSpotOf(analysis.setup, claimed);
                    if (blindSpot.empty()) continue;
                    tried.insert(blindSpot);
                    EXPECT_EQ(missedByTheLayer(analysis.setup, claimed), "")
                        << sentenceOf(capture, dependencies, claimed);
                }
    });
    EXPECT_EQ(tried.size(), 7U) << testing::PrintToString(tried);
}

} // namespace
} // namespace vkstages::test
