// Lessons, held against the stages that there are.
#include "host/window/features/course_files.hpp"

#include "base/files.hpp"
#include "host/headless.hpp"
#include "platform/system.hpp"
#include "ui/course/course.hpp"
#include "ui/panels/panels.hpp"

#include <algorithm>

namespace vkstages::host {
namespace {

capture::Capture captureIn(const lesson::Action& state, Headless& headless) {
    OptionValues options = headless.defaultsOf(state.stage);
    for (const auto& [key, value] : state.options)
        options.set(key, value);
    std::vector<const Mistake*> mistakes;
    for (const Mistake& mistake : options.plugin()->info.mistakes) {
        if (std::ranges::count(state.mistakes, mistake.id) == 0) continue;
        mistakes.push_back(&mistake);
        for (const auto& [key, value] : mistake.options)
            options.set(key, value);
    }
    headless.start(options, mistakes);
    headless.drawFrame(0);
    return headless.stage().capture();
}

} // namespace

lesson::Syllabus syllabusOf(const Catalogue& catalogue) {
    lesson::Syllabus syllabus{.panels = {"code", "lab"}};
    for (const ui::Panel& panel : ui::panels())
        syllabus.panels.emplace_back(panel.id);
    for (const std::shared_ptr<const Plugin>& plugin : catalogue.plugins) {
        lesson::StageFacts facts{
            .id = plugin->info.id,
            .folders = {plugin->sourceFolder, plugin->shaderFolder, platform::dataFolder() / "source"},
            .checkOption = [plugin](std::string_view key, std::string_view value) {
                OptionValues(plugin, VK_NULL_HANDLE).set(key, value);
            }};
        for (const Mistake& mistake : plugin->info.mistakes)
            facts.mistakes.push_back(mistake.id);
        syllabus.stages.push_back(std::move(facts));
    }
    return syllabus;
}

std::filesystem::path lessonFileOf(const Plugin& plugin, const std::string& language) {
    for (const std::string& ending : {language + ".md", std::string("en.md"), std::string("md")}) {
        std::filesystem::path file = plugin.sourceFolder / pathOf("lesson." + ending);
        if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored)) return file;
    }
    return {};
}

lesson::Lesson readLesson(std::string_view text, const std::filesystem::path& file,
                          const Catalogue& catalogue, std::string firstStage) {
    const std::filesystem::path folder = std::filesystem::absolute(file).parent_path();
    for (const std::shared_ptr<const Plugin>& plugin : catalogue.plugins)
        if (std::error_code ignored; std::filesystem::equivalent(folder, plugin->sourceFolder, ignored))
            firstStage = plugin->info.id;
    lesson::Lesson lesson = lesson::parse(text);
    lesson::resolve(lesson, syllabusOf(catalogue), firstStage, folder);
    if (lesson.pages.front().title.empty()) lesson.pages.front().title = utf8Of(file.stem());
    return lesson;
}

std::vector<lesson::Problem> missingSelections(const lesson::Lesson& lesson, Headless& headless) {
    std::vector<lesson::Problem> problems;
    lesson::Action running;
    capture::Capture capture;
    const auto check = [&](const lesson::Action& action, const lesson::Action& from) {
        if (action.stage.empty() || !action.selects()) return;
        lesson::Action state{.stage = action.stage, .mistakes = action.mistakes};
        if (from.stage == action.stage) state.options = from.options;
        if (from.stage == action.stage && !action.changesTheStage()) state.mistakes = from.mistakes;
        state.options.insert(state.options.end(), action.options.begin(), action.options.end());
        try {
            if (state != running) capture = captureIn(state, headless);
            running = state;
            for (std::string& missing : ui::missingFrom(capture, action))
                problems.push_back({action.line, std::move(missing)});
        } catch (const InputError& error) {
            problems.push_back({action.line, error.what()});
        }
    };
    lesson::Action step;
    for (const lesson::Page& page : lesson.pages) {
        if (page.state) check(step = *page.state, {});
        for (const lesson::Link& link : page.links)
            if (link.action) check(*link.action, step);
    }
    return problems;
}

} // namespace vkstages::host
