#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace vkstages::ui {

enum class Language { Plain, Cpp, Glsl };

struct Token {
    enum class Kind { Plain, Keyword, Type, Function, Constant, Number, String, Comment, Directive };

    Kind kind = Kind::Plain;
    std::size_t begin = 0; // in the text
    std::size_t end = 0;
};

// Enough to colour code by, and no more. For each line, tokens that cover it without its newline.
std::vector<std::vector<Token>> tokenise(std::string_view text, Language language);

Language languageOf(std::string_view name); // of a file, or of a Markdown fence: "lit.frag", "cpp"

} // namespace vkstages::ui
