#pragma once

#include "lesson/lesson.hpp"

namespace vkstages::lesson {

// A few lines to stand for a quote that is too wide for the lesson's column: the first, unless more of what
// the page names as `code` begins further down. Blank lines, comments and shared indentation are left out.
std::string previewOf(std::string_view code, const Page& page, std::size_t lineCount);

} // namespace vkstages::lesson
