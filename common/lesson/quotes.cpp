#include "lesson/quotes.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::lesson {
namespace {

std::optional<std::string_view> regionBegunBy(std::string_view line) {
    constexpr std::string_view tag = "// [region ";
    line = trim(line);
    if (!line.starts_with(tag) || !line.ends_with(']')) return std::nullopt;
    return line.substr(tag.size(), line.size() - tag.size() - 1);
}

std::string unindented(const std::vector<std::string_view>& lines) {
    std::size_t indent = std::string_view::npos;
    for (const std::string_view line : lines)
        indent = std::min(indent, line.find_first_not_of(" \t"));
    std::string text;
    for (const std::string_view line : lines)
        text.append(line.substr(std::min(indent, line.size()))) += '\n';
    return text;
}

// The Markdown with this quote's text in its fenced block, if that is found and seems to be closed.
std::optional<std::string> withBody(std::string_view markdown, const Block& block) {
    const auto opening = static_cast<std::size_t>(block.line - 1);
    const std::vector<std::string_view> lines = split(markdown, '\n');
    const std::string_view line = opening < lines.size() ? lines[opening] : "";
    const std::size_t start = line.find_first_of("`~");
    // Where the fence has an entity or an escape, its line is only a guess.
    if (start == line.npos || !trim(line).ends_with(' ' + block.quote->file + '#' + block.quote->region))
        return std::nullopt;
    const std::string_view fence = line.substr(start, line.find_first_not_of(line[start], start) - start);
    std::size_t end = opening + 1;
    while (end < lines.size() && lines[end].find(fence) == line.npos)
        ++end;
    if (end == lines.size() || !trim(lines[end]).ends_with(fence)) return std::nullopt;

    const std::string_view margin = lines[end].substr(0, lines[end].find(fence)); // in a list or a quotation
    const auto startOf = [&](std::size_t index) {
        return static_cast<std::size_t>(lines[index].data() - markdown.data());
    };
    std::string filled(markdown.substr(0, startOf(opening + 1)));
    std::vector<std::string_view> code = split(block.text, '\n');
    code.pop_back();
    for (const std::string_view each : code)
        filled.append(margin).append(each) += '\n';
    return filled.append(markdown.substr(startOf(end)));
}

// All that must stay as it is: the lesson without the body of its nth quote, and so without line numbers.
Lesson allBut(std::size_t nth, std::string_view markdown) {
    Lesson lesson = parse(markdown);
    std::size_t quotes = 0;
    const auto unplace = [](std::optional<Action>& action) {
        if (!action) return;
        action->line = 0;
        action->faults.clear();
    };
    for (Page& page : lesson.pages) {
        unplace(page.state);
        for (Link& link : page.links)
            unplace(link.action);
        forEachBlock(page.blocks, [&](Block& block) {
            block.line = 0;
            if (block.quote && quotes++ == nth) block.text.clear();
        });
    }
    return lesson;
}

} // namespace

Region findRegion(std::string_view source, std::string_view name) {
    std::vector<std::string> others;
    std::vector<std::string_view> quoted;
    int number = 0;
    int first = 0;
    int depth = 0;
    for (const std::string_view line : split(source, '\n')) {
        ++number;
        const std::optional<std::string_view> begun = regionBegunBy(line);
        if (depth == 0) {
            if (begun) others.emplace_back(*begun);
            if (begun == name) depth = 1;
            first = number + 1;
        } else if (begun) {
            ++depth;
        } else if (trim(line) != "// [/region]") {
            quoted.push_back(line);
        } else if (--depth == 0) {
            return {unindented(quoted), first, number - 1};
        }
    }
    if (depth > 0) throw InputError(fmt::format("its region \"{}\" has no \"// [/region]\".", name));
    throw InputError(
        fmt::format("it has no region \"{}\". {}", name,
                    others.empty() ? "It has none at all." : "It has: " + join(others, ", ") + "."));
}

std::string withQuotesFilled(std::string_view markdown, Lesson resolved) {
    std::vector<Block> quotes;
    for (Page& page : resolved.pages)
        forEachBlock(page.blocks, [&](const Block& block) {
            if (block.quote) quotes.push_back(block);
        });

    // A block may also end with its list or quotation, and what follows is the author's text and must stay.
    // Only the parser knows, so it checks each change. The last goes first, so the others keep their lines.
    std::string filled(markdown);
    for (std::size_t nth = quotes.size(); nth-- > 0;) {
        auto changed = quotes[nth].quote->path.empty() ? std::nullopt : withBody(filled, quotes[nth]);
        if (changed && allBut(nth, *changed) == allBut(nth, filled)) filled = std::move(*changed);
    }
    return filled;
}

} // namespace vkstages::lesson
