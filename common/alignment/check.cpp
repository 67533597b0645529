#include "alignment/check.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "shader/blocks.hpp"

#include <algorithm>
#include <cstring>
#include <fmt/format.h>
#include <future>

namespace vkstages::alignment {
namespace {

shader::SourceBlocks blocksOf(const Request& request) {
    if (request.spirv.empty())
        return shader::blocksOfGlsl(request.shader.text, {.file = request.shader.file,
                                                          .defines = request.defines,
                                                          .includeFolders = request.includeFolders});
    try {
        return {.blocks = shader::reflect(request.spirv).blocks, .ok = true};
    } catch (const InputError& error) {
        return {.diagnostics = {{.file = utf8Of(request.shader.file), .message = error.what()}}};
    }
}

std::string errorLines(std::span<const shader::Diagnostic> diagnostics) {
    constexpr std::size_t shown = 5;
    std::vector<std::string> lines;
    for (const shader::Diagnostic& diagnostic : diagnostics)
        if (diagnostic.error && lines.size() < shown) lines.push_back(diagnostic.text());
    return join(lines, "\n");
}

// Whether a struct that is wanted is written in the text but was not found, as one within a function is not.
bool missesAStruct(const Request& request, std::span<const shader::Block> blocks, const CppSource& source) {
    const auto missed = [&](std::string_view name) {
        return request.cpp->text.find(fmt::format("struct {}", name)) != std::string::npos &&
               std::none_of(source.structs().begin(), source.structs().end(),
                            [&](const CppStruct& found) { return unqualified(found.name) == name; });
    };
    return std::any_of(blocks.begin(), blocks.end(),
                       [&](const shader::Block& block) { return missed(block.type.name); }) ||
           std::any_of(request.structs.begin(), request.structs.end(), [&](std::string_view choice) {
               return missed(unqualified(choice.substr(choice.find('=') + 1)));
           });
}

InputError noStructError(const Request& request, std::span<const shader::Block> blocks,
                         const CppSource& source) {
    std::vector<std::string> names;
    for (const shader::Block& block : blocks)
        names.push_back(block.type.name);
    const std::string errors = errorLines(source.errors());
    return InputError(fmt::format("{}: no struct is named {}. {}{}{}", utf8Of(request.cpp->file),
                                  join(names, " or "), structsFound(source),
                                  source.structs().empty() ? "" : " Choose one with --struct.",
                                  errors.empty() ? "" : '\n' + errors));
}

} // namespace

void readShader(const std::filesystem::path& file, Request& request) {
    constexpr std::uint64_t spirvLimit = 16 * mebibyte;
    std::vector<std::byte> bytes = readFile(file, spirvLimit);
    const std::string_view start(reinterpret_cast<const char*>(bytes.data()),
                                 std::min<std::size_t>(bytes.size(), 4));
    const bool swapped = start == "\x07\x23\x02\x03";
    if (start != "\x03\x02\x23\x07" && !swapped) {
        if (lowerAscii(utf8Of(file.extension())) == ".spv")
            throw InputError(fmt::format(
                "{}: this is not SPIR-V, or is truncated: it does not start with the magic number",
                utf8Of(file)));
        request.shader = {file, readTextFile(file, shader::sourceLimit)};
        request.spirv.clear();
        return;
    }
    if (bytes.size() % 4 != 0)
        throw InputError(fmt::format("{}: the SPIR-V is truncated: it ends within a word", utf8Of(file)));
    for (auto word = bytes.begin(); swapped && word != bytes.end(); word += 4)
        std::reverse(word, word + 4);
    request.shader = {file, {}};
    request.spirv.resize(bytes.size() / 4);
    std::memcpy(request.spirv.data(), bytes.data(), bytes.size());
}

Source readCpp(const std::filesystem::path& file) {
    return {file, readTextFile(file, shader::sourceLimit)};
}

bool Report::agrees() const {
    return std::all_of(blocks.begin(), blocks.end(),
                       [](const CheckedBlock& block) { return block.comparison.ok; });
}

void Checker::parse(const Request& request, bool functionBodies) {
    CppOptions options{request.cpp->file, request.defines, request.includeFolders,
                       source_ && source_->options().functionBodies};
    options.functionBodies |= functionBodies;
    if (!source_ || source_->options() != options) source_.emplace(std::move(options));
    source_->parse(request.cpp->text);
}

void Checker::compareWithCpp(const Request& request, std::span<const shader::Block> blocks, Report& report) {
    if (!source_->options().functionBodies && missesAStruct(request, blocks, *source_)) parse(request, true);
    const std::vector<std::optional<Match>> matches = matchStructs(blocks, *source_, request.structs);
    if (std::none_of(matches.begin(), matches.end(), [](const auto& match) { return match.has_value(); }))
        throw noStructError(request, blocks, *source_);

    std::vector<Mismatch> wrong;
    std::vector<CheckedBlock*> wrongBlocks;
    for (std::size_t index = 0; index < blocks.size(); ++index) {
        Comparison& comparison = report.blocks[index].comparison;
        if (!matches[index]) {
            comparison.notes.push_back(
                fmt::format("Not checked: no C++ struct is named {}.", blocks[index].type.name));
            continue;
        }
        const CppLayout layout = source_->layOut(matches[index]->index);
        if (!layout.type) {
            // An unknown name is usually the result of an #include that failed.
            const auto missing = std::find_if(
                report.cppErrors.begin(), report.cppErrors.end(), [&](const shader::Diagnostic& error) {
                    return error.message.ends_with("file not found") && error.message != layout.error.message;
                });
            throw InputError(layout.error.text() +
                             (missing == report.cppErrors.end()
                                  ? ""
                                  : '\n' + missing->text() + " (add its folder with -I)"));
        }
        const DataType host = hostTypeOf(blocks[index], *layout.type, matches[index]->element);
        comparison = compare(blocks[index], &host);
        if (comparison.ok) continue;
        wrong.push_back({&comparison, *matches[index]});
        wrongBlocks.push_back(&report.blocks[index]);
    }
    std::vector<std::optional<Correction>> corrections = correct(wrong, *source_, request.cpp->text);
    for (std::size_t index = 0; index < wrong.size(); ++index)
        wrongBlocks[index]->correction = std::move(corrections[index]);
}

Report Checker::check(const Request& request) {
    Report report;
    auto compiling = std::async(std::launch::async, blocksOf, std::cref(request));
    try {
        if (request.cpp) {
            parse(request, false);
            report.cppErrors = source_->errors();
        }
    } catch (const InputError& error) {
        report.failure = error.what();
    }
    const shader::SourceBlocks shader = compiling.get();
    report.shaderDiagnostics = shader.diagnostics;
    for (const shader::Block& block : shader.blocks)
        report.blocks.push_back({compare(block)});
    if (!shader.ok) report.failure = errorLines(shader.diagnostics);
    if (!request.cpp || !report.failure.empty()) return report;
    try {
        if (shader.blocks.empty())
            throw InputError(
                fmt::format("{}: the shader has no uniform, storage or push-constant block to check",
                            utf8Of(request.shader.file)));
        compareWithCpp(request, shader.blocks, report);
    } catch (const InputError& error) {
        report.failure = error.what();
    }
    return report;
}

} // namespace vkstages::alignment
