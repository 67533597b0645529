#include "lesson/lesson.hpp"

#include "base/files.hpp"

#include <fmt/format.h>

namespace vkstages::lesson {

std::string plainText(const std::vector<Span>& spans) {
    std::string text;
    for (const Span& span : spans)
        text += span.text;
    return text;
}

void forEachBlock(std::vector<Block>& blocks, const std::function<void(Block&)>& visit) {
    for (Block& block : blocks) {
        visit(block);
        forEachBlock(block.children, visit);
    }
}

std::string describe(const std::filesystem::path& file, const Problem& problem) {
    return fmt::format("{}:{}: {}", utf8Of(file), problem.line, problem.message);
}

} // namespace vkstages::lesson
