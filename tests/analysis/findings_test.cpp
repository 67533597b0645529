// Each mistake, made by altering the capture of a real stage, gives one root cause.
#include "analysis/text/report.hpp"
#include "capture/codec.hpp"
#include "captures.hpp"

#include <algorithm>
#include <cstring>
#include <gmock/gmock.h>
#include <random>

namespace vkstages::test {
namespace {
using namespace analysis;
using testing::HasSubstr;

Value number(std::uint64_t value) {
    return value;
}

void dropDependency(Capture& capture, std::uint32_t srcSubpass) {
    std::vector<Value> kept;
    for (const Value& dependency : capture.info(begunPass(capture))["pDependencies"].items())
        if (dependency["srcSubpass"].u32() != srcSubpass) kept.push_back(dependency);
    setInfo(capture, begunPass(capture), "pDependencies", kept);
}

void changeSubmitted(Capture& capture, const std::function<void(capture::Submitted&)>& change) {
    forEachFrame(capture, [&](capture::Frame& frame) {
        auto changed =
            std::make_shared<capture::Submitted>(*frame.commands[indexOf(frame, "vkQueueSubmit")].submitted);
        change(*changed);
        for (Command& command : frame.commands)
            if (command.submitted) command.submitted = changed;
    });
}

void shareUniforms(Capture& capture) {
    const ObjectId shared = objectNamed(capture, "transforms ubo[0]").id;
    const ObjectId other = objectNamed(capture, "transforms ubo[1]").id;
    const capture::Object& set = objectNamed(capture, "transforms set[0]");
    setArgument(capture, "vkCmdBindDescriptorSets", 0, "pDescriptorSets.0", set.id);
    changeSubmitted(capture, [&](capture::Submitted& submitted) {
        submitted.sets[set.id] = set.descriptors;
        if (auto bytes = submitted.buffers.extract(other)) submitted.buffers[shared] = bytes.mapped();
    });
}

void usePresentSemaphoreOfSlot(Capture& capture) {
    forEachFrame(capture, [&](capture::Frame& frame) {
        const ObjectId semaphore =
            objectNamed(capture, frame.number % 2 == 0 ? "ready to present[0]" : "ready to present[1]").id;
        Value& submit = frame.commands[indexOf(frame, "vkQueueSubmit")].args;
        Value& present = frame.commands[indexOf(frame, "vkQueuePresentKHR")].args;
        submit = withAt(submit, "pSubmits.0.pSignalSemaphores.0", semaphore);
        present = withAt(present, "pPresentInfo.pWaitSemaphores.0", semaphore);
    });
}

// Of the quad's block, where the projection starts at byte 128.
void setProjection(Capture& capture, std::size_t column, std::size_t row, float value) {
    changeSubmitted(capture, [&](capture::Submitted& submitted) {
        for (auto& [id, bytes] : submitted.buffers) {
            if (!capture.nameOf(id).starts_with("transforms ubo")) continue;
            auto changed = std::make_shared<capture::Bytes>(*bytes);
            std::memcpy(changed->data() + 128 + 16 * column + 4 * row, &value, sizeof value);
            bytes = changed;
        }
    });
}

DataType& cppMembers(Capture& capture, std::string_view name) {
    return *std::ranges::find(capture.cppStructs, name, &DataType::name);
}

void measure(Capture& capture, std::uint64_t afterClipping, std::uint64_t fragments) {
    for (const Draw& draw : analyse(capture).frame.draws)
        capture.statistics.push_back({draw.command, 6, 2, afterClipping, fragments, 0});
}

void setTextureFormat(Capture& capture, std::size_t binding, VkFormat format) {
    setInfo(capture, analyse(capture).frame.draws[0].sets[1].bindings[binding].descriptors[0].descriptor.view,
            "format", number(format));
}

struct Mistake {
    std::string name;
    std::string stage;
    std::string variant;
    std::function<void(Capture&)> make;
    std::string finding;
    std::string words; // in its message, cure or code
};

constexpr const char* barrierCall = "vkCmdPipelineBarrier";

std::function<void(Capture&)> inPipeline(const std::string& path, const Value& value) {
    return [=](Capture& capture) { setInfo(capture, drawnPipeline(capture), path, value); };
}

std::function<void(Capture&)> inCall(std::string_view call, std::size_t nth, const std::string& path,
                                     const Value& value) {
    return [=](Capture& capture) { setArgument(capture, call, nth, path, value); };
}

std::function<void(Capture&)> inObject(std::string_view name, const std::string& path, const Value& value) {
    return [=](Capture& capture) { setInfo(capture, objectNamed(capture, name).id, path, value); };
}

std::function<void(Capture&)> without(std::string_view call, std::size_t nth = 0) {
    return [=](Capture& capture) { dropCall(capture, call, nth); };
}

std::vector<Mistake> synchronisationMistakes() {
    return {
        {"MissingTransition", "clear", "transfer", without(barrierCall), "wrong-layout",
         "TRANSFER_DST_OPTIMAL"},
        {"NotPresentable", "clear", "transfer", without(barrierCall, 1), "not-presentable", "backbuffer"},
        {"WrongSourceAccess", "clear", "transfer",
         inCall(barrierCall, 1, "pImageMemoryBarriers.0.srcAccessMask",
                number(VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT)),
         "access-without-stage", "VK_ACCESS_TRANSFER_WRITE_BIT"},
        {"TransitionBeforeAcquire", "clear", "transfer",
         inCall(barrierCall, 0, "srcStageMask", number(VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT)),
         "write-after-read", "vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT,"},
        {"PassWithNoDependencyOnTheAcquire", "clear", "render-pass",
         [](Capture& c) { dropDependency(c, VK_SUBPASS_EXTERNAL); }, "write-after-read",
         ".srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT"},
        {"PresentSemaphorePerFrame", "clear", "transfer", usePresentSemaphoreOfSlot,
         "present-semaphore-reused", "ready to present"},
        {"PresentWithNoSemaphore", "clear", "transfer",
         inCall("vkQueuePresentKHR", 0, "pPresentInfo.pWaitSemaphores", {}), "read-after-write", "semaphore"},
        {"MissingBarrier", "offscreen", "second-pass", without(barrierCall), "read-after-write",
         ".dstAccessMask = VK_ACCESS_SHADER_READ_BIT"},
        {"WriteNeverMadeVisible", "offscreen", "copy",
         inCall(barrierCall, 0, "pImageMemoryBarriers.0.dstAccessMask", 0), "read-after-write",
         "never made visible"},
        {"DepthDependency", "descriptors", "two-sets",
         [](Capture& c) {
             for (const char* side : {"pDependencies.0.src", "pDependencies.0.dst"}) {
                 setInfo(c, begunPass(c), side + std::string("StageMask"),
                         number(VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT));
                 setInfo(c, begunPass(c), side + std::string("AccessMask"),
                         number(VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT));
             }
         },
         "write-after-write", ".srcStageMask = VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT"},
        {"SharedUniformBuffer", "descriptors", "quad", shareUniforms, "write-after-read",
         "each frame in flight"},
        {"SubpassDependency", "post-process", "input-attachment", [](Capture& c) { dropDependency(c, 0); },
         "read-after-write", ".srcSubpass = 0,\n    .dstSubpass = 1,"},
        {"NoFlush", "descriptors", "quad",
         [](Capture& c) {
             VkPhysicalDeviceMemoryProperties memory{.memoryTypeCount = VK_MAX_MEMORY_TYPES};
             std::ranges::fill(memory.memoryTypes, VkMemoryType{VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT});
             c.device.memory = capture::encode("VkPhysicalDeviceMemoryProperties", memory);
         },
         "not-flushed", "transforms ubo"},
    };
}

std::vector<Mistake> imageMistakes() {
    return {
        {"StoreDontCare", "offscreen", "second-pass",
         inObject("offscreen pass", "pAttachments.0.storeOp", number(VK_ATTACHMENT_STORE_OP_DONT_CARE)),
         "discarded-by-store", "'offscreen'"},
        {"OldLayoutUndefined", "offscreen", "second-pass",
         inCall(barrierCall, 0, "pImageMemoryBarriers.0.oldLayout", 0), "discarded-by-transition",
         "'offscreen'"},
        {"MissingSampledUsage", "offscreen", "second-pass",
         inObject("offscreen", "usage", number(VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)), "missing-usage",
         "VK_IMAGE_USAGE_SAMPLED_BIT"},
        {"MissingTransferUsage", "offscreen", "copy",
         inObject("offscreen", "usage", number(VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)), "missing-usage",
         "VK_IMAGE_USAGE_TRANSFER_SRC_BIT"},
        {"MissingVertexUsage", "descriptors", "quad",
         inObject("quad vertices", "usage", number(VK_BUFFER_USAGE_TRANSFER_DST_BIT)), "missing-usage",
         "VK_BUFFER_USAGE_VERTEX_BUFFER_BIT"},
        {"NoCopyToTheBackbuffer", "offscreen", "copy", without("vkCmdCopyImage"), "backbuffer-not-written",
         "backbuffer"},
        {"SampleCountMismatch", "msaa", "resolve-attachment",
         inPipeline("pMultisampleState.rasterizationSamples", 1), "sample-count-mismatch",
         "VK_SAMPLE_COUNT_4_BIT"},
        {"NoResolveAttachment", "msaa", "resolve-attachment",
         [](Capture& c) { setInfo(c, begunPass(c), "pSubpasses.0.pResolveAttachments", {}); }, "not-resolved",
         "pResolveAttachments"},
        {"NoResolveCommand", "msaa", "resolve-command", without("vkCmdResolveImage"), "not-resolved",
         "4 samples"},
        {"MaxLodZero", "textures", "combined", inObject("material sampler", "maxLod", 0.0F), "max-lod-zero",
         "'material sampler'"},
        {"MaxLodZeroInASeparateSampler", "textures", "separate", inObject("material sampler", "maxLod", 0.0F),
         "max-lod-zero", "mip levels"},
        {"AlbedoUnorm", "textures", "combined",
         [](Capture& c) { setTextureFormat(c, 0, VK_FORMAT_R8G8B8A8_UNORM); }, "albedo-unorm", "washed out"},
        {"NormalMapSrgb", "textures", "combined",
         [](Capture& c) { setTextureFormat(c, 1, VK_FORMAT_R8G8B8A8_SRGB); }, "normal-map-srgb",
         "'normalMap'"},
    };
}

std::vector<Mistake> drawMistakes() {
    return {
        {"VertexFormat", "triangle", "vertex-buffer",
         inPipeline("pVertexInputState.pVertexAttributeDescriptions.1.format",
                    number(VK_FORMAT_R32G32_SFLOAT)),
         "vertex-format", "'vec3 colour'"},
        {"VertexStride", "triangle", "vertex-buffer",
         inPipeline("pVertexInputState.pVertexBindingDescriptions.0.stride", 8), "vertex-stride",
         "at least 20"},
        {"NoAttribute", "triangle", "vertex-buffer",
         inPipeline("pVertexInputState.pVertexAttributeDescriptions.1.location", 5), "vertex-input-mismatch",
         "location 1"},
        {"ColourWriteMask", "triangle", "vertex-buffer",
         inPipeline("pColorBlendState.pAttachments.0.colorWriteMask", 0), "nothing-masked", "colorWriteMask"},
        {"EmptyScissor", "triangle", "vertex-buffer",
         inCall("vkCmdSetScissor", 0, "pScissors.0.extent.width", 0), "nothing-scissored", "0 × 48"},
        {"NoInstances", "triangle", "vertex-buffer", inCall("vkCmdDraw", 0, "instanceCount", 0),
         "nothing-no-vertices", "0 instances"},
        {"NoPipeline", "triangle", "vertex-buffer", without("vkCmdBindPipeline"), "no-pipeline",
         "vkCmdBindPipeline"},
        {"NoVertexBuffer", "triangle", "vertex-buffer", without("vkCmdBindVertexBuffers"), "state-not-set",
         "binding 0"},
        {"Winding", "descriptors", "quad", [](Capture& c) { measure(c, 2, 0); }, "nothing-culled",
         "frontFace"},
        {"OutsideTheView", "triangle", "vertex-buffer", [](Capture& c) { measure(c, 0, 0); },
         "nothing-clipped", "outside the view."},
        {"EveryFragmentDiscarded", "triangle", "vertex-buffer", [](Capture& c) { measure(c, 2, 50); },
         "nothing-covered", "discard"},
        {"DepthNeverPasses", "descriptors", "two-sets",
         inPipeline("pDepthStencilState.depthCompareOp", number(VK_COMPARE_OP_GREATER)),
         "nothing-failed-depth", "clear value 1"},
        {"NoDepthTest", "descriptors", "two-sets", inPipeline("pDepthStencilState.depthTestEnable", false),
         "no-depth-test", "depthTestEnable off"},
        {"NoYFlip", "descriptors", "quad", [](Capture& c) { setProjection(c, 1, 1, 2.4F); }, "no-y-flip",
         "upside down"},
        {"OpenGlDepthRange", "descriptors", "quad",
         [](Capture& c) {
             setProjection(c, 2, 2, -(10 + 0.1F) / (10 - 0.1F));
             setProjection(c, 3, 2, -2 * 10 * 0.1F / (10 - 0.1F));
         },
         "gl-depth-range", "nearer than 0.198"},
    };
}

std::vector<Mistake> descriptorMistakes() {
    return {
        {"MatricesEightBytesEarly", "descriptors", "quad",
         [](Capture& c) {
             cppMembers(c, "Transforms").members[1].offset -= 8;
             measure(c, 0, 0);
         },
         "block-mismatch", "'view' at offset 64"},
        {"NestedStruct", "descriptors", "two-sets",
         [](Capture& c) { cppMembers(c, "Light").members[2].offset = 8; }, "block-mismatch", "at offset 16"},
        {"TwoPackedVec3", "descriptors", "two-sets",
         [](Capture& c) { cppMembers(c, "Light").members[4].offset = 44; }, "block-mismatch",
         "'colour' at offset 48"},
        {"FloatArray", "descriptors", "two-sets",
         [](Capture& c) { cppMembers(c, "Light").members[6].type.stride = 4; }, "block-mismatch",
         "stride of 16"},
        {"PackedMat3", "descriptors", "push-constants",
         [](Capture& c) { cppMembers(c, "Object").members[1].type.stride = 12; }, "block-mismatch",
         "'normal'"},
        {"BufferSmallerThanItsBlock", "descriptors", "quad",
         [](Capture& c) {
             for (const char* name : {"transforms ubo[0]", "transforms ubo[1]"})
                 setInfo(c, objectNamed(c, name).id, "size", 184);
         },
         "block-too-small", "takes 192 bytes"},
        {"PoolTooSmall", "descriptors", "quad",
         inObject("transforms pool", "pPoolSizes.0.descriptorCount", 1), "pool-too-small", "room for 1"},
        {"SetNotWritten", "descriptors", "quad",
         [](Capture& c) {
             changeSubmitted(c, [](capture::Submitted& submitted) {
                 for (auto& [id, contents] : submitted.sets)
                     contents = std::make_shared<capture::SetContents>(
                         1, capture::DescriptorBinding{0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, false, {{}}});
             });
         },
         "descriptor-not-written", "transforms set"},
        {"SetNotBound", "descriptors", "quad", without("vkCmdBindDescriptorSets"), "set-not-bound",
         "'transforms' (set 0, binding 0)"},
        {"BindingOfAnotherStage", "descriptors", "quad",
         inObject("transforms set layout", "pBindings.0.stageFlags", number(VK_SHADER_STAGE_FRAGMENT_BIT)),
         "layout-mismatch", "VK_SHADER_STAGE_VERTEX_BIT"},
        {"DynamicOffset", "descriptors", "dynamic",
         inCall("vkCmdBindDescriptorSets", 1, "pDynamicOffsets.0", 2), "misaligned-offset",
         "minUniformBufferOffsetAlignment"},
        {"DynamicOffsetPastTheEnd", "descriptors", "dynamic",
         inCall("vkCmdBindDescriptorSets", 1, "pDynamicOffsets.0", 1 << 20), "range-outside-buffer",
         "past the end"},
    };
}

std::vector<Mistake> allMistakes() {
    std::vector<Mistake> all;
    for (const auto& group :
         {synchronisationMistakes(), imageMistakes(), drawMistakes(), descriptorMistakes()})
        all.insert(all.end(), group.begin(), group.end());
    return all;
}

// Mistakes are grouped by variant, so that each is run once.
class Mistakes : public testing::TestWithParam<const char*> {};

TEST_P(Mistakes, EachGivesOneRootCause) {
    std::map<std::string, Capture> correct;
    for (const Mistake& mistake : allMistakes()) {
        if (mistake.stage != GetParam()) continue;
        SCOPED_TRACE(mistake.name);
        if (!correct.contains(mistake.variant))
            correct[mistake.variant] = captureOf(mistake.stage, {{"variant", mistake.variant}});
        Capture capture = correct[mistake.variant];
        mistake.make(capture);
        Analysis analysis = analyse(capture);
        const auto roots = rootsOf(analysis);
        if (analysis.findings.empty()) analysis.findings = analysis.suggestions;
        std::string all;
        for (const Finding& finding : analysis.findings)
            all += (finding.cause ? "    " : "") + finding.id + ": " + finding.message + "\n" + finding.cure +
                   "\n" + finding.code + "\n";
        EXPECT_EQ(std::ranges::count_if(analysis.findings, [](const Finding& each) { return !each.cause; }),
                  1)
            << all;
        if (analysis.findings.empty()) continue;
        const Finding& root = analysis.findings.front();
        EXPECT_EQ(root.id, mistake.finding) << all;
        EXPECT_THAT(root.message + root.cure + root.code, HasSubstr(mistake.words));
        EXPECT_NE(root.cure, "");

        // The same calls from a program that owns its frame loop.
        for (auto& [id, object] : capture.objects)
            object.ofHost = false;
        EXPECT_EQ(rootsOf(analyse(capture)), roots);
    }
    EXPECT_FALSE(correct.empty());
}

INSTANTIATE_TEST_SUITE_P(OfStage, Mistakes,
                         testing::Values("clear", "triangle", "offscreen", "msaa", "descriptors", "textures",
                                         "post-process"));

TEST(Findings, FoldValidationsMessageUnderOursAndLoseNoneOfIt) {
    Capture capture = captureOf("offscreen");
    dropCall(capture, barrierCall);
    const std::string text = "Validation Error: [ VUID-VkDescriptorImageInfo-imageLayout-00344 ] Object 0: "
                             "handle = 0x1f, name = set[0]; | "
                             "MessageID = 0x2a | VkImage 0x5a00[offscreen] "
                             "in VkDescriptorSet 0x1f[set[0]] expects another layout.";
    capture.messages = {{.serial = 1, .id = "VUID-VkDescriptorImageInfo-imageLayout-00344", .text = text},
                        {.serial = 2, .id = "VUID-y", .text = "Something else, at 0x10."},
                        // The same words about the same object, under the id of another fault.
                        {.serial = 3, .id = "VUID-vkCmdDraw-None-02686", .text = text}};
    const Analysis analysis = analyse(capture);
    const Finding& folded = findingOf(analysis, "VUID-VkDescriptorImageInfo-imageLayout-00344");
    EXPECT_EQ(folded.message, "VkImage 'offscreen' in VkDescriptorSet 'set[0]' expects another layout.");
    EXPECT_EQ(folded.original, text);
    EXPECT_EQ(folded.cause, 0U);
    EXPECT_THAT(rootsOf(analysis),
                testing::ElementsAre("read-after-write", "VUID-y", "VUID-vkCmdDraw-None-02686"));
    EXPECT_EQ(findingOf(analysis, "VUID-y").message, "Something else, at 0x10.");
}

// As llvmpipe 22 does under Xvfb.
void alwaysAcquireTheFirstImage(Capture& capture) {
    setArgument(capture, "vkAcquireNextImageKHR", 0, "pImageIndex", 0);
    setArgument(capture, "vkQueuePresentKHR", 0, "pPresentInfo.pImageIndices.0", 0);
}

bool has(const Capture& capture, std::string_view id) {
    return std::ranges::count(analyse(capture).findings, id, &Finding::id) != 0;
}

TEST(Findings, SeePresentSemaphoresGoByTheFrameWhereOneImageIsAlwaysAcquired) {
    Capture capture = captureOf("clear");
    for (auto& [id, object] : capture.objects)
        object.ofHost = false;
    alwaysAcquireTheFirstImage(capture);
    // As many semaphores as images take turns, which is enough in any order that a driver really uses.
    EXPECT_FALSE(has(capture, "present-semaphore-reused"));

    usePresentSemaphoreOfSlot(capture);
    EXPECT_TRUE(has(capture, "present-semaphore-reused"));

    // Two will do for a program that waits for idle in each frame.
    forEachFrame(capture, [](capture::Frame& frame) {
        frame.commands.insert(frame.commands.begin(), {.call = capture::CallId::vkDeviceWaitIdle});
    });
    EXPECT_FALSE(has(capture, "present-semaphore-reused"));
}

TEST(Findings, LetAProgramPresentAPictureAgain) {
    Capture capture = captureOf("clear");
    const auto drawNothing = [](capture::Frame& frame) {
        std::erase_if(frame.commands, [](const Command& command) { return command.isRecorded(); });
    };
    drawNothing(capture.frame);
    EXPECT_THAT(rootsOf(analyse(capture)), testing::IsEmpty());

    forEachFrame(capture, drawNothing);
    EXPECT_THAT(rootsOf(analyse(capture)), testing::ElementsAre("backbuffer-not-written"));
}

TEST(Findings, DoNotGuessWhatAnUnknownCommandWrote) {
    Capture capture = captureOf("offscreen", {{"variant", "copy"}});
    forEachFrame(capture, [](capture::Frame& frame) {
        frame.commands[indexOf(frame, "vkCmdCopyImage")].call = capture::CallId::vkCmdTraceRaysKHR;
    });
    const Analysis analysis = analyse(capture);
    ASSERT_EQ(analysis.findings.size(), 1U);
    EXPECT_EQ(analysis.findings[0].id, "not-modelled");
    EXPECT_THAT(analysis.findings[0].message, HasSubstr("vkCmdTraceRaysKHR"));
}

TEST(Findings, GiveOneRootForAllThatOneMissingDependencyLeavesUnordered) {
    Capture capture = captureOf("post-process", {{"variant", "input-attachment"}});
    setInfo(capture, begunPass(capture), "pDependencies", std::vector<Value>());
    const Analysis analysis = analyse(capture);
    const auto isRace = [](const Finding& each) { return !each.pairs.empty(); };
    const auto isRoot = [&](const Finding& each) { return isRace(each) && !each.cause; };
    // One for each side of the pass at most, and one within it.
    EXPECT_LE(std::ranges::count_if(analysis.findings, isRoot), 3);
    EXPECT_GT(std::ranges::count_if(analysis.findings, isRace),
              std::ranges::count_if(analysis.findings, isRoot));
}

TEST(Findings, DoNotCallClippedWhatADriverMayHaveCulledInItsClipper) {
    Capture capture = captureOf("descriptors", {{"variant", "quad"}});
    measure(capture, 0, 0);
    EXPECT_EQ(analyse(capture).findings.at(0).title, "Nothing drawn: clipped or culled");
    inPipeline("pRasterizationState.cullMode", number(VK_CULL_MODE_NONE))(capture);
    EXPECT_EQ(analyse(capture).findings.at(0).title, "Nothing drawn: clipped");
}

TEST(Findings, LetBlendedDrawsAndPointsDoWithoutDepth) {
    for (const auto& correct :
         {inPipeline("pColorBlendState.pAttachments.0.blendEnable", true),
          inPipeline("pInputAssemblyState.topology", number(VK_PRIMITIVE_TOPOLOGY_POINT_LIST))}) {
        Capture capture = captureOf("descriptors", {{"variant", "two-sets"}});
        inPipeline("pDepthStencilState.depthTestEnable", false)(capture);
        correct(capture);
        EXPECT_THAT(rootsOf(analyse(capture)), testing::IsEmpty());
    }
}

TEST(Findings, KeepAnUnflippedProjectionForWhoeverSeesItUpsideDown) {
    Capture capture = captureOf("descriptors", {{"variant", "quad"}});
    EXPECT_TRUE(analyse(capture).suggestions.empty());
    setProjection(capture, 1, 1, 2.4F);
    const Analysis analysis = analyse(capture);
    EXPECT_TRUE(analysis.findings.empty());
    EXPECT_EQ(analysis.suggestions.at(0).symptom, "If the picture is upside down");
}

TEST(Findings, SayWhatIsNewerThanTheBuildAndRestNothingOnIt) {
    Capture capture = captureOf("triangle", {{"variant", "vertex-buffer"}});
    for (auto& [id, object] : capture.objects)
        if (object.is("VkBuffer")) setInfo(capture, id, "usage", 0);
    ASSERT_THAT(rootsOf(analyse(capture)), testing::ElementsAre("missing-usage"));

    for (auto& [id, object] : capture.objects)
        if (object.is("VkBuffer"))
            object.info = object.info.with("pNext", std::vector{Value::record({{"sType", 1'999'000'000}})});
    capture.device.createInfo = capture.device.createInfo.with(
        "ppEnabledExtensionNames", std::vector<Value>{"VK_KHR_swapchain", "VK_EXT_of_tomorrow"});
    const Analysis analysis = analyse(capture);
    ASSERT_EQ(analysis.findings.size(), 1U);
    EXPECT_THAT(analysis.findings[0].message,
                HasSubstr("uses VK_EXT_of_tomorrow and a struct with sType 1999000000, which"));
}

TEST(Findings, LeaveOneHiddenDrawAmongVisibleOnesAlone) {
    Capture capture = captureOf("descriptors");
    capture.statistics.push_back({indexOf(capture.frame, "vkCmdDrawIndexed", 1), 6, 2, 2, 0, 0});
    const Analysis analysis = analyse(capture);
    EXPECT_EQ(analysis.frame.draws[1].loss.value().where, Loss::Where::FailedDepth);
    EXPECT_TRUE(analysis.findings.empty());
}

Value damaged(const Value& value, std::mt19937& random) {
    if (const std::size_t count = value.fields().size(); count > 0 && random() % 8 != 0) {
        const capture::Field& field = value.fields()[random() % count];
        return value.with(field.name, damaged(field.value, random));
    }
    if (const std::size_t count = value.items().size(); count > 0 && random() % 8 != 0) {
        const std::size_t index = random() % count;
        return value.with(index, damaged(value[index], random));
    }
    if (value.kind() == Value::Kind::Object) return static_cast<ObjectId>(random() % 100);
    const Value choices[] = {{}, 0, 1, 3, UINT32_MAX, UINT64_MAX};
    return choices[random() % std::size(choices)];
}

TEST(DamagedCaptures, AreAnalysedWithEveryIndexInRange) {
    EXPECT_TRUE(analyse(Capture{}).findings.empty());
    Capture whole = captureOf("post-process");
    whole.earlier.resize(1);
    std::mt19937 random(7);
    for (int round = 0; round < 150; ++round) {
        Capture capture = whole;
        for (int damage = 0; damage < 6; ++damage) {
            std::vector<Command>& commands = (random() % 4 == 0 ? capture.setup : capture.frame).commands;
            const auto command = commands.begin() + static_cast<std::ptrdiff_t>(random() % commands.size());
            const auto object = std::next(capture.objects.begin(),
                                          static_cast<std::ptrdiff_t>(random() % capture.objects.size()));
            switch (random() % 6) {
            case 0: commands.erase(command); break;
            case 1: std::swap(*command, commands[random() % commands.size()]); break;
            case 2: capture.objects.erase(object); break;
            case 3: command->args = damaged(command->args, random); break;
            default: object->second.info = damaged(object->second.info, random);
            }
        }
        const Analysis analysis = analyse(capture);
        EXPECT_EQ(jsonReport(capture, analysis)["commands"].items().size(), capture.frame.commands.size());
        EXPECT_THAT(textReport(capture, analysis), HasSubstr("Findings"));
        for (const Finding& finding : analysis.findings) {
            EXPECT_LT(finding.command.value_or(0),
                      (finding.inSetup ? capture.setup : capture.frame).commands.size());
            EXPECT_LT(finding.cause.value_or(0), analysis.findings.size());
        }
    }
}

} // namespace
} // namespace vkstages::test
