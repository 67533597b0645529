#include "lesson/preview.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <set>

namespace vkstages::lesson {
namespace {

// Not those of an answer, which the preview would give away.
std::set<std::string_view> codeWordsOf(const Page& page) {
    std::set<std::string_view> words;
    for (const Block& block : page.blocks)
        for (const Span& span : block.spans)
            if (span.style.code && block.kind == Block::Kind::Paragraph) words.insert(span.text);
    return words;
}

} // namespace

std::string previewOf(std::string_view code, const Page& page, std::size_t lineCount) {
    std::vector<std::string_view> lines = split(code, '\n');
    std::erase_if(lines,
                  [](std::string_view line) { return trim(line).empty() || trim(line).starts_with("//"); });
    lineCount = std::min(lineCount, lines.size());

    const std::set<std::string_view> words = codeWordsOf(page);
    const auto wordsIn = [&](std::span<const std::string_view> run) {
        return std::ranges::count_if(words, [&](std::string_view word) {
            return std::ranges::any_of(run,
                                       [&](std::string_view line) { return line.find(word) != line.npos; });
        });
    };
    std::span<const std::string_view> best = std::span(lines).first(lineCount);
    for (std::size_t first = 1; first < lines.size(); ++first) {
        const auto run = std::span(lines).subspan(std::min(first, lines.size() - lineCount), lineCount);
        if (wordsIn({&lines[first], 1}) > 0 && wordsIn(run) > wordsIn(best)) best = run;
    }

    std::size_t indent = SIZE_MAX;
    for (const std::string_view line : best)
        indent = std::min(indent, line.find_first_not_of(" \t"));
    std::vector<std::string> shown;
    for (const std::string_view line : best)
        shown.emplace_back(line.substr(indent));
    return join(shown, "\n");
}

} // namespace vkstages::lesson
