#include "mistakes/workshop.hpp"
#include "support/program.hpp"

#include <algorithm>
#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
using analysis::Finding;
using capture::Stop;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

enum class Law { Legal, Unsafe, Invalid };

struct Expectation {
    std::string stage;
    std::string mistake;
    std::string finding; // empty where it depends on intent
    Law law;
};

const std::vector<Expectation> expectations{
    {"clear", "missing-transition", "wrong-layout", Law::Invalid},
    {"clear", "not-presentable", "not-presentable", Law::Unsafe},
    {"clear", "wrong-src-access", "access-without-stage", Law::Invalid},
    {"clear", "transition-before-acquire", "write-after-read", Law::Unsafe},
    {"clear", "present-semaphore-per-frame", "present-semaphore-reused", Law::Unsafe},
    {"triangle", "vertex-format", "vertex-format", Law::Legal},
    {"triangle", "vertex-stride", "vertex-stride", Law::Legal},
    {"triangle", "colour-write-mask", "nothing-masked", Law::Legal},
    {"triangle", "empty-scissor", "nothing-scissored", Law::Legal},
    {"offscreen", "store-dont-care", "discarded-by-store", Law::Legal},
    {"offscreen", "old-layout-undefined", "discarded-by-transition", Law::Legal},
    {"offscreen", "missing-barrier", "read-after-write", Law::Unsafe},
    {"offscreen", "missing-usage", "missing-usage", Law::Invalid},
    {"msaa", "sample-count-mismatch", "sample-count-mismatch", Law::Invalid},
    {"msaa", "no-resolve", "not-resolved", Law::Legal},
    {"descriptors", "winding", "nothing-culled", Law::Legal},
    {"descriptors", "no-y-flip", "", Law::Legal},
    {"descriptors", "gl-depth-range", "", Law::Legal},
    {"descriptors", "no-depth-test", "no-depth-test", Law::Legal},
    {"descriptors", "depth-dependency", "write-after-write", Law::Unsafe},
    {"descriptors", "ubo-vec2-first", "block-mismatch", Law::Legal},
    {"descriptors", "ubo-nested-struct", "block-mismatch", Law::Legal},
    {"descriptors", "ubo-two-vec3", "block-mismatch", Law::Legal},
    {"descriptors", "ubo-float-array", "block-mismatch", Law::Legal},
    {"descriptors", "ubo-mat3", "block-mismatch", Law::Legal},
    {"descriptors", "shared-ubo", "write-after-read", Law::Legal},
    {"descriptors", "pool-too-small", "pool-too-small", Law::Legal},
    {"descriptors", "set-not-written", "descriptor-not-written", Law::Invalid},
    {"descriptors", "set-not-bound", "set-not-bound", Law::Invalid},
    {"descriptors", "dynamic-offset", "misaligned-offset", Law::Invalid},
    {"textures", "albedo-unorm", "", Law::Legal},
    {"textures", "normal-map-srgb", "", Law::Legal},
    {"textures", "max-lod-zero", "max-lod-zero", Law::Legal},
    {"post-process", "subpass-dependency", "read-after-write", Law::Unsafe},
};

std::vector<std::string> idsFrom(const std::vector<Finding>& findings, Finding::Source source) {
    std::vector<std::string> ids;
    for (const Finding& finding : findings)
        if (finding.source == source) ids.push_back(finding.id);
    return ids;
}

std::vector<std::string> stoppedCalls(const capture::Frame& frame) {
    std::vector<std::string> calls;
    for (const capture::Command& command : frame.commands)
        if (!command.ran()) calls.emplace_back(command.name());
    return calls;
}

void expectRootCause(const std::vector<Finding>& findings, const std::string& id) {
    ASSERT_FALSE(findings.empty());
    EXPECT_EQ(findings.front().source, Finding::Source::Analysis);
    EXPECT_EQ(findings.front().id, id);
    EXPECT_FALSE(findings.front().cure.empty());
    EXPECT_FALSE(findings.front().objects.empty());
    for (const Finding& finding : std::span(findings).subspan(1))
        EXPECT_TRUE(finding.cause || finding.id == id) << finding.id << " stands alone: " << finding.message;
}

class StageMistakes : public testing::TestWithParam<std::string> {
protected:
    static std::vector<Expectation> ofStage() {
        std::vector<Expectation> own = expectations;
        std::erase_if(own, [](const Expectation& each) { return each.stage != GetParam(); });
        return own;
    }
};

TEST_P(StageMistakes, AreFoundAsTheRootCauseAndAreGoneWhenOff) {
    Workshop workshop;
    for (const Expectation& expected : ofStage()) {
        SCOPED_TRACE(expected.mistake);
        const Mistake& mistake = workshop.start(expected.mistake);
        const capture::Capture capture = workshop.capture();
        const std::vector<Finding> findings = analysis::analyse(capture).findings;
        if (!expected.finding.empty())
            expectRootCause(findings, expected.finding);
        else
            for (const Finding& finding : findings)
                EXPECT_EQ(finding.severity, capture::Severity::Note) << finding.message;

        EXPECT_EQ(workshop.headless().stage().changes().size(), mistake.edits.size());
        EXPECT_EQ(mistake.kind == Mistake::Kind::Invalid, expected.law == Law::Invalid);
        EXPECT_EQ(stoppedCalls(capture.frame).empty(), expected.law != Law::Invalid);
        const bool silent = capture.messages.empty();
        EXPECT_TRUE(expected.law == Law::Legal ? silent : !silent || !mistake.whySilent.empty());

        workshop.start(expected.mistake, false);
        for (const Finding& finding : workshop.findings())
            ADD_FAILURE() << "with the switch off: " << finding.message;
    }
}

TEST_P(StageMistakes, GiveTheSameFindingsWithoutValidationOrAreRefused) {
    const auto messagesOf = [](Workshop& workshop, const std::string& id) {
        workshop.start(id);
        std::vector<std::string> messages;
        for (const Finding& finding : workshop.findings())
            if (finding.source == Finding::Source::Analysis) messages.push_back(finding.id + finding.message);
        return messages;
    };
    Workshop with;
    Workshop without({.validation = false});
    for (const Expectation& expected : ofStage()) {
        SCOPED_TRACE(expected.mistake);
        if (expected.law == Law::Invalid)
            EXPECT_THROW(without.start(expected.mistake), InputError);
        else
            EXPECT_EQ(messagesOf(without, expected.mistake), messagesOf(with, expected.mistake));
    }
}

INSTANTIATE_TEST_SUITE_P(All, StageMistakes,
                         testing::Values("clear", "triangle", "offscreen", "msaa", "descriptors", "textures",
                                         "post-process"));

TEST(Mistakes, WrittenStraightIntoAPluginGetTheSameFindings) {
    Workshop workshop;
    for (const char* correct : {"fill", "wedge"}) {
        workshop.startVariant("faulty", correct);
        EXPECT_THAT(idsFrom(workshop.findings(), Finding::Source::Analysis), IsEmpty());
    }
    const std::vector<Variant>& variants = workshop.headless().catalogue().get("faulty")->info.variants;
    int compared = 0;
    for (const Expectation& expected : expectations) {
        if (std::ranges::count(variants, expected.mistake, &Variant::id) == 0) continue;
        SCOPED_TRACE(expected.mistake);
        workshop.startVariant("faulty", expected.mistake);
        expectRootCause(workshop.findings(), expected.finding);
        ++compared;
    }
    EXPECT_EQ(compared, 14);
}

TEST(Stopping, ARefusedPipelineTakesItsBindAndDrawWithIt) {
    Workshop workshop;
    workshop.start("sample-count-mismatch");
    const capture::Capture capture = workshop.capture();
    EXPECT_THAT(stoppedCalls(capture.frame), ElementsAre("vkCmdBindPipeline", "vkCmdDraw"));
    for (const auto& [id, object] : capture.objects)
        EXPECT_EQ(object.stopped, object.name == "wheel pipeline" ? Stop::Invalid : Stop::None)
            << object.name;
}

TEST(Stopping, ARefusedBindTakesOnlyItsOwnDrawWithIt) {
    Workshop workshop;
    workshop.start("dynamic-offset");
    EXPECT_THAT(stoppedCalls(workshop.capture().frame),
                ElementsAre("vkCmdBindDescriptorSets", "vkCmdDrawIndexed"));
}

TEST(Stopping, ARefusedImageTakesItsFramebuffersAndTheirWholePassWithIt) {
    Workshop workshop;
    workshop.startVariant("faulty", "invalid-image");
    const capture::Capture capture = workshop.capture();
    for (const capture::Command& command : capture.frame.commands)
        EXPECT_EQ(command.stopped, command.isRecorded() ? Stop::Dependent : Stop::None) << command.name();
    for (const capture::Message& message : capture.messages)
        EXPECT_EQ(message.call, "vkCreateImage") << message.text;
    EXPECT_THAT(workshop.headless().stage().stop(), IsEmpty());
}

TEST(Stopping, FramesGoOnAfterACommandBufferThatCannotBeEnded) {
    Workshop workshop;
    workshop.startVariant("faulty", "pass-not-ended");
    const capture::Capture capture = workshop.capture();
    EXPECT_THAT(stoppedCalls(capture.frame), testing::Contains("vkQueueSubmit"));
    EXPECT_EQ(capture.frame.commands.back().name(), "vkQueuePresentKHR");
    for (const capture::Message& message : capture.messages)
        EXPECT_EQ(message.call, "vkEndCommandBuffer") << message.text;
    workshop.startVariant("faulty", "wedge");
    EXPECT_TRUE(workshop.findings().empty());
}

TEST(Stopping, AWaitForAnEventThatIsNeverSetIsStopped) {
    Workshop workshop;
    host::OptionValues options = workshop.headless().defaultsOf("offscreen");
    options.set("sync", "event");
    workshop.headless().start(options, {}, {{.call = "vkCmdSetEvent"}});
    EXPECT_THAT(stoppedCalls(workshop.capture().frame), testing::Contains("vkCmdWaitEvents"));
}

TEST(Stopping, NothingIsDrawnFromAnIndexBufferThatWasNeverFilled) {
    Workshop workshop;
    workshop.startVariant("descriptors", "quad",
                          {{.call = "vkCreateBuffer",
                            .path = "pCreateInfo.usage",
                            .from = "VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT",
                            .to = "VK_BUFFER_USAGE_INDEX_BUFFER_BIT"}});
    const capture::Capture capture = workshop.capture();
    EXPECT_THAT(stoppedCalls(capture.setup), ElementsAre("vkCmdCopyBuffer"));
    EXPECT_THAT(stoppedCalls(capture.frame), ElementsAre("vkCmdBindIndexBuffer", "vkCmdDrawIndexed"));
}

TEST(Stopping, ASetOfImagesThatWasNeverWrittenIsNotBound) {
    Workshop workshop;
    workshop.startVariant("offscreen", "second-pass", {{.call = "vkUpdateDescriptorSets"}});
    const capture::Capture capture = workshop.capture();
    EXPECT_THAT(stoppedCalls(capture.frame), ElementsAre("vkCmdBindDescriptorSets", "vkCmdDraw"));
    EXPECT_EQ(analysis::analyse(capture).findings.at(0).id, "descriptor-not-written");
}

TEST(MistakeOption, ListNamesEachMistakeUnderItsStage) {
    std::vector<std::string> listed;
    const capture::Value list = runForJson({"list"});
    for (const capture::Value& stage : list["stages"].items())
        for (const capture::Value& mistake : stage["mistakes"].items())
            listed.push_back(std::string(stage["id"].text()) + " " + std::string(mistake["id"].text()));
    std::vector<std::string> wanted;
    wanted.reserve(expectations.size());
    for (const Expectation& expected : expectations)
        wanted.push_back(expected.stage + " " + expected.mistake);
    EXPECT_EQ(listed, wanted);
}

TEST(Anisotropy, IsOffWhereverTheSamplerCannotReachTheSmallMipLevels) {
    Workshop workshop;
    const auto isOn = [&](const char* mipmaps, std::vector<Edit> edits) {
        host::OptionValues options = workshop.headless().defaultsOf("textures");
        options.set("anisotropy", "8");
        options.set("mipmaps", mipmaps);
        workshop.headless().start(options, {}, std::move(edits));
        return std::ranges::any_of(workshop.headless().stage().capture().objects, [](const auto& entry) {
            return entry.second.info["anisotropyEnable"].template as<bool>();
        });
    };
    if (workshop.headless().device().gpu().features.samplerAnisotropy == VK_FALSE) GTEST_SKIP();
    EXPECT_TRUE(isOn("on", {}));
    EXPECT_TRUE(isOn("on", {{.call = "vkCreateSampler", .path = "pCreateInfo.minLod", .to = "1"}}));
    EXPECT_FALSE(isOn("off", {}));
    EXPECT_FALSE(isOn("on", {{.call = "vkCreateSampler", .path = "pCreateInfo.maxLod", .to = "0"}}));
    EXPECT_FALSE(isOn("on", {{.call = "vkCreateSampler", .path = "pCreateInfo.mipLodBias", .to = "-8"}}));
}

TEST(MistakeOption, InspectReportsWhatWasStoppedAndExitsWithOne) {
    const platform::Finished run =
        runProgram({"inspect", "descriptors", "--mistake", "set-not-bound", "--size", "32x32", "--json"});
    EXPECT_EQ(run.exit.status, 1);
    EXPECT_THAT(run.output, HasSubstr("\"stopped\""));
}

TEST(MistakeOption, WhatCannotBeRunIsRefusedWithTheReason) {
    const std::pair<std::vector<std::string>, std::string> cases[] = {
        {{"inspect", "clear", "--mistake", "winding"}, "It has: missing-transition"},
        {{"--mistake", "nonsense"}, "no stage has a mistake"},
        {{"--mistake", "set-not-bound", "--no-validation"}, "only the validation layer"},
        {{"--mistake", "winding", "--set", "variant=dynamic"}, "needs variant=quad"},
        {{"--mistake", "winding", "--mistake", "ubo-mat3"}, "cannot both be on"},
        {{"--mistake", "ubo-two-vec3", "--mistake", "ubo-float-array"}, "its own version of Light"},
    };
    for (const auto& [arguments, reason] : cases) {
        const platform::Finished run = runProgram(arguments);
        EXPECT_EQ(run.exit.status, 2);
        EXPECT_THAT(run.errors, HasSubstr(reason));
    }
}

} // namespace
} // namespace vkstages::test
