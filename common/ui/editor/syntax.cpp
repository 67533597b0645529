#include "ui/editor/syntax.hpp"

#include <algorithm>
#include <string>

namespace vkstages::ui {
namespace {

// Each word has a space on both sides.
constexpr std::string_view sharedKeywords =
    " break case const continue default do else false for if return struct switch true volatile while ";
constexpr std::string_view cppKeywords =
    " alignas alignof auto catch class constexpr decltype delete enum explicit extern final friend inline "
    "mutable "
    "namespace new noexcept nullptr offsetof operator override private protected public reinterpret_cast "
    "requires "
    "sizeof static static_assert static_cast template this throw try typedef typename union using virtual ";
constexpr std::string_view glslKeywords =
    " binding buffer centroid coherent column_major constant_id discard flat highp in inout "
    "input_attachment_index "
    "invariant layout location lowp mediump noperspective offset out precision push_constant readonly "
    "restrict "
    "row_major scalar set shared smooth std140 std430 uniform writeonly ";
constexpr std::string_view scalarTypes = " bool char double float int long short signed uint unsigned void ";
constexpr std::string_view glslFiles =
    " glsl vert frag comp geom tesc tese mesh task rgen rchit rmiss rahit rint rcall ";
constexpr std::string_view cppFiles = " c cc cpp cxx c++ h hh hpp hxx inl ";

bool listed(std::string_view list, std::string_view word) {
    return list.find(' ' + std::string(word) + ' ') != list.npos;
}

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool isWordCharacter(char c) {
    return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool isShaderType(std::string_view word, Language language) {
    for (const std::string_view bare : {word, word.substr(1)}) { // with and without the "i" of "ivec2"
        if ((bare.starts_with("vec") || bare.starts_with("mat")) && bare.size() > 3 && isDigit(bare[3]))
            return true;
        if (language != Language::Glsl) continue;
        if (bare.starts_with("subpassInput")) return true;
        for (const std::string_view stem : {"sampler", "image", "texture"})
            if (bare.starts_with(stem) && bare.size() > stem.size() &&
                (isDigit(bare[stem.size()]) || bare.ends_with("Cube")))
                return true;
    }
    return false;
}

Token::Kind kindOfWord(std::string_view word, bool called, Language language) {
    if (listed(sharedKeywords, word) || listed(language == Language::Cpp ? cppKeywords : glslKeywords, word))
        return Token::Kind::Keyword;
    if (listed(scalarTypes, word) || word.ends_with("_t") || isShaderType(word, language))
        return Token::Kind::Type;
    const bool capitals = word.size() > 1 && word.find_first_of("abcdefghijklmnopqrstuvwxyz") == word.npos;
    if (capitals || word.starts_with("gl_") || word.starts_with("VK_")) return Token::Kind::Constant;
    if (called) return Token::Kind::Function;
    return word[0] >= 'A' && word[0] <= 'Z' ? Token::Kind::Type : Token::Kind::Plain;
}

struct Piece {
    Token::Kind kind;
    std::size_t length; // may be past the end of the text
};

Piece quoted(std::string_view rest, char closing) {
    std::size_t length = 1;
    while (length < rest.size() && rest[length] != closing && rest[length] != '\n')
        length += rest[length] == '\\' ? 2 : 1;
    return {Token::Kind::String, length + 1};
}

Piece nextPiece(std::string_view before, std::string_view rest, Language language) {
    const auto lengthWhile = [&](auto fits) {
        return static_cast<std::size_t>(std::find_if_not(rest.begin() + 1, rest.end(), fits) - rest.begin());
    };
    if (language == Language::Plain) return {Token::Kind::Plain, rest.size()};
    if (rest.starts_with("//")) return {Token::Kind::Comment, rest.find('\n')};
    if (rest.starts_with("/*")) return {Token::Kind::Comment, std::min(rest.find("*/", 2), rest.size()) + 2};
    if (rest[0] == '"' || rest[0] == '\'') return quoted(rest, rest[0]);
    if (rest[0] == '<' && before.ends_with("#include ")) return quoted(rest, '>');
    if (rest[0] == '#') return {Token::Kind::Directive, lengthWhile(isWordCharacter)};
    if (isDigit(rest[0]))
        return {Token::Kind::Number,
                lengthWhile([](char c) { return isWordCharacter(c) || c == '.' || c == '\''; })};
    if (!isWordCharacter(rest[0])) return {Token::Kind::Plain, 1};
    const std::size_t length = lengthWhile(isWordCharacter);
    return {kindOfWord(rest.substr(0, length), rest.substr(length).starts_with('('), language), length};
}

} // namespace

std::vector<std::vector<Token>> tokenise(std::string_view text, Language language) {
    std::vector<std::vector<Token>> lines(1);
    for (std::size_t at = 0; at < text.size();) {
        const Piece piece = nextPiece(text.substr(0, at), text.substr(at), language);
        for (const std::size_t end = at + std::min(piece.length, text.size() - at); at < end; ++at) {
            std::vector<Token>& line = lines.back();
            if (text[at] == '\n')
                lines.emplace_back();
            else if (!line.empty() && line.back().kind == piece.kind)
                line.back().end = at + 1;
            else
                line.push_back({piece.kind, at, at + 1});
        }
    }
    return lines;
}

Language languageOf(std::string_view name) {
    const std::string_view extension = name.substr(name.rfind('.') + 1);
    return listed(cppFiles, extension)    ? Language::Cpp
           : listed(glslFiles, extension) ? Language::Glsl
                                          : Language::Plain;
}

} // namespace vkstages::ui
