#include "fuzz/readers.hpp"

#include "analysis/text/report.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "capture/file.hpp"
#include "capture/json.hpp"
#include "fuzz/edited_captures.hpp"
#include "lesson/quotes.hpp"
#include "lesson/resolve.hpp"
#include "ui/shell/settings.hpp"

namespace vkstages::test {
namespace {

void promise(bool kept, const char* what) {
    if (!kept) throw std::logic_error(what);
}

std::string decoded(std::string_view bytes) {
    return decodeText(std::as_bytes(std::span(bytes)));
}

lesson::Lesson resolvedLesson(std::string_view markdown) {
    const std::filesystem::path stage = std::filesystem::path(VKSTAGES_SOURCE_DIR) / "stages/01_clear";
    const auto checkOption = [](std::string_view key, std::string_view /*value*/) {
        if (key != "variant") throw InputError("there is no such option.");
    };
    lesson::Lesson read = lesson::parse(markdown);
    resolve(read, {{{"clear", {stage}, {"missing-transition"}, checkOption}}, {"barriers"}}, "clear", stage);
    return read;
}

// All that a student reads, which must be text, with links that lead somewhere.
std::string checkedWordsOf(lesson::Lesson read) {
    std::string words;
    for (lesson::Page& page : read.pages) {
        words += page.title + '\n';
        forEachBlock(page.blocks, [&](const lesson::Block& block) {
            for (const lesson::Span& span : block.spans)
                promise(!span.style.link || *span.style.link < page.links.size(), "a link leads nowhere");
            words += plainText(block.spans) + block.text + '\n';
        });
    }
    promise(decoded("text: " + words) == "text: " + words, "a lesson's words are not UTF-8");
    return words;
}

// The analysis remembers a shader by its address. Validating the same ones again would take most of the time.
void reuseKnownShaders(capture::Capture& read) {
    static std::map<std::vector<std::uint32_t>, decltype(capture::Object::code)> known;
    if (known.size() > 500) known.clear();
    for (auto& [id, object] : read.objects)
        if (object.code) object.code = known.try_emplace(*object.code, object.code).first->second;
}

} // namespace

bool tryCaptureFile(const capture::Value& file) {
    capture::Capture read;
    try {
        read = capture::recordingOf(file).capture;
    } catch (const InputError&) {
        return false;
    }
    reuseKnownShaders(read);
    const analysis::Analysis analysed = analysis::analyse(read);
    for (const analysis::Finding& finding : analysed.findings) {
        const capture::Frame& frame = finding.inSetup ? read.setup : read.frame;
        promise(!finding.command || *finding.command < frame.commands.size(), "a finding has no command");
        promise(!finding.cause || *finding.cause < analysed.findings.size(), "a finding has no cause");
    }
    promise(textReport(read, analysed).find("Findings\n") != std::string::npos, "the report is cut short");
    promise(toJson(jsonReport(read, analysed), capture::JsonStyle::Compact).ends_with("]}"),
            "the JSON is cut short");
    return true;
}

bool tryCapture(std::string_view edits) {
    return tryCaptureFile(editedCapture(edits));
}

bool tryLesson(std::string_view bytes) {
    const std::string markdown = decoded(bytes);
    const lesson::Lesson read = resolvedLesson(markdown);
    const std::string words = checkedWordsOf(read);
    // This result replaces the author's file.
    if (const std::string filled = withQuotesFilled(markdown, read); filled != markdown)
        promise(checkedWordsOf(resolvedLesson(filled)) == words, "filling the quotes changed the lesson");
    return read.problems.empty();
}

bool trySettings(std::string_view bytes) {
    ui::Settings read;
    try {
        read = ui::parseSettings(decoded(bytes));
    } catch (const InputError&) {
        return false;
    }
    promise(read.zoom > 0.5F && read.zoom < 3, "the text cannot be read");
    promise(read.left > 0 && read.right > 0 && read.bottom > 0, "a panel has no room");
    promise(read.left + read.right < 1 && read.bottom < 1, "the picture has no room");
    promise(ui::parseSettings(ui::settingsJson(read)) == read, "the settings change when they are stored");
    return true;
}

} // namespace vkstages::test
