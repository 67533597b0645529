#include "base/files.hpp"
#include "base/text.hpp"
#include "host/commands/commands.hpp"
#include "host/headless.hpp"
#include "host/window/features/course_files.hpp"
#include "lesson/quotes.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::host {
namespace {

ExitStatus reportProblems(const std::filesystem::path& file, const lesson::Lesson& lesson) {
    for (const lesson::Problem& problem : lesson.problems)
        fmt::print("{}\n", lesson::describe(file, problem));
    fmt::print("{}: {}, {}\n", utf8Of(file), counted(lesson.pages.size() - 1, "step"),
               counted(lesson.problems.size(), "problem"));
    return lesson.problems.empty() ? ExitStatus::Done : ExitStatus::FoundError;
}

std::string firstStageOf(const Catalogue& catalogue) {
    return catalogue.plugins.empty() ? "" : catalogue.plugins.front()->info.id;
}

} // namespace

ExitStatus checkLesson(const Arguments& arguments) {
    const std::string text = readTextFile(*arguments.lesson, 4 * mebibyte);
    Arguments small = arguments;
    small.size = {64, 64};
    Headless headless(small);
    const Catalogue& catalogue = headless.catalogue();
    lesson::Lesson lesson = readLesson(text, *arguments.lesson, catalogue, firstStageOf(catalogue));
    for (lesson::Problem& problem : missingSelections(lesson, headless))
        lesson.problems.push_back(std::move(problem));
    std::ranges::stable_sort(lesson.problems, {}, &lesson::Problem::line);
    return reportProblems(*arguments.lesson, lesson);
}

ExitStatus fillLessonQuotes(const Arguments& arguments) {
    const std::string text = readTextFile(*arguments.lesson, 4 * mebibyte);
    const Catalogue catalogue = findPlugins(arguments.pluginFolders);
    logProblems(catalogue);
    const lesson::Lesson lesson = readLesson(text, *arguments.lesson, catalogue, firstStageOf(catalogue));
    if (const std::string filled = lesson::withQuotesFilled(text, lesson); filled != text)
        writeTextFile(*arguments.lesson, filled);
    return reportProblems(*arguments.lesson, lesson);
}

} // namespace vkstages::host
