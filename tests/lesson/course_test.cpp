// The lessons that ship, and the `lesson` command.
#include "base/files.hpp"
#include "host/headless.hpp"
#include "host/window/features/course_files.hpp"
#include "lesson/quotes.hpp"
#include "support/folders.hpp"
#include "support/program.hpp"

#include <algorithm>
#include <gmock/gmock.h>

namespace vkstages::host {
namespace {

class ShippedLesson : public testing::TestWithParam<std::string> {
protected:
    std::filesystem::path file(const std::string& language) const {
        return catalogue_.get(GetParam())->sourceFolder / ("lesson." + language + ".md");
    }
    std::string text(const std::string& language) const { return readTextFile(file(language), mebibyte); }
    lesson::Lesson read(const std::string& language) const {
        return readLesson(text(language), file(language), catalogue_, {});
    }
    void expectNone(const std::vector<lesson::Problem>& problems, const std::string& language) const {
        for (const lesson::Problem& problem : problems)
            ADD_FAILURE() << lesson::describe(file(language), problem);
    }

    Catalogue catalogue_ = findPlugins({});
};

// A page without its words.
lesson::Page skeletonOf(lesson::Page page) {
    page.title.clear();
    if (page.state) page.state->line = 0;
    for (lesson::Link& link : page.links)
        if (link.action) link.action->line = 0;
    lesson::forEachBlock(page.blocks, [](lesson::Block& block) {
        block.line = 0;
        block.spans.clear();
    });
    return page;
}

TEST_P(ShippedLesson, ResolvesEveryLinkAndQuoteInBothLanguages) {
    for (const char* language : {"en", "fr"})
        expectNone(read(language).problems, language);
}

TEST_P(ShippedLesson, HasTheSameStepsLinksAndQuotesInBothLanguages) {
    const lesson::Lesson english = read("en");
    const lesson::Lesson french = read("fr");
    ASSERT_GE(english.pages.size(), 5U);
    ASSERT_EQ(english.pages.size(), french.pages.size());
    for (std::size_t page = 0; page < english.pages.size(); ++page)
        EXPECT_TRUE(skeletonOf(english.pages[page]) == skeletonOf(french.pages[page]))
            << english.pages[page].title;
}

TEST_P(ShippedLesson, GivesEachStepItsStateAndEndsItOnAQuestion) {
    const lesson::Lesson english = read("en");
    for (const lesson::Page& step : std::span(english.pages).subspan(1)) {
        EXPECT_TRUE(step.state && step.state->stage == GetParam()) << step.title;
        const lesson::Block& last = step.blocks.back();
        EXPECT_TRUE(last.kind == lesson::Block::Kind::Fold && !last.spans.empty() && !last.children.empty())
            << step.title;
    }
}

TEST_P(ShippedLesson, TriesEveryMistakeOfItsStage) {
    std::vector<std::string> tried;
    for (const lesson::Page& page : read("en").pages)
        for (const lesson::Link& link : page.links)
            if (link.action)
                tried.insert(tried.end(), link.action->mistakes.begin(), link.action->mistakes.end());
    for (const Mistake& mistake : catalogue_.get(GetParam())->info.mistakes)
        EXPECT_THAT(tried, testing::Contains(mistake.id));
}

// The French links are the same ones.
TEST_P(ShippedLesson, SelectsOnlyObjectsAndCommandsThatItsStepHas) {
    Headless headless(Arguments{.size = VkExtent2D{32, 32}, .validation = false});
    expectNone(missingSelections(read("en"), headless), "en");
}

TEST_P(ShippedLesson, HoldsTrueCopiesOfWhatItQuotes) {
    for (const char* language : {"en", "fr"})
        EXPECT_EQ(text(language), lesson::withQuotesFilled(text(language), read(language)))
            << "`./run quotes` brings " << file(language) << " up to date";
}

INSTANTIATE_TEST_SUITE_P(Stage, ShippedLesson,
                         testing::Values("clear", "triangle", "offscreen", "msaa", "descriptors", "textures",
                                         "post-process"),
                         [](const auto& stage) { return stage.param.substr(0, stage.param.find('-')); });

TEST(LessonCommand, NamesTheLineOfEachObjectCommandOrMemberThatTheStepLacks) {
    const test::ScratchFolder folder;
    const std::string file =
        utf8Of(folder.write("mine.md", "## Pass\n"
                                       "<!-- do: stage=clear&set.variant=render-pass -->\n\n"
                                       "[a](#do:command=vkCmdClearColorImage)\n"
                                       "[b](#do:command=vkCmdClearColorImage&set.variant=transfer)\n"
                                       "[c](#do:select=depth) [d](#do:select=swapchain)\n"
                                       "[e](#do:set.variant=nope)\n"
                                       "[f](#do:member=storeOp) [g](#do:member=storeop)\n"));
    const platform::Finished run = test::runProgram({"lesson", file});
    EXPECT_EQ(run.exit.status, 1);
    EXPECT_THAT(run.output,
                testing::HasSubstr(file + ":4: with these options, the frame has no vkCmdClearColorImage."));
    EXPECT_THAT(run.output, testing::HasSubstr(
                                file + ":6: with these options, the stage has no object named \"depth\"."));
    EXPECT_THAT(run.output, testing::HasSubstr(file + ":7: \"nope\" is not a value"));
    EXPECT_THAT(run.output,
                testing::HasSubstr(file + ":8: no create info of this stage has a member \"storeop\"."));
    EXPECT_THAT(run.output, testing::EndsWith("1 step, 4 problems\n"));
}

} // namespace
} // namespace vkstages::host
