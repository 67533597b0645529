#include "shader/blocks.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::shader {
namespace {

bool has(std::string_view text, std::string_view part) {
    return text.find(part) != text.npos;
}

int firstErrorLine(const Compilation& compiled) {
    for (const Diagnostic& diagnostic : compiled.diagnostics)
        if (diagnostic.error) return diagnostic.line;
    return 0;
}

Compilation compileWithMain(const std::string& glsl, const CompileOptions& options) {
    Compilation compiled = compile(glsl, options);
    const bool lacksMain = std::any_of(
        compiled.diagnostics.begin(), compiled.diagnostics.end(),
        [](const Diagnostic& diagnostic) { return has(diagnostic.message, "Missing entry point"); });
    return lacksMain ? compile(glsl + "\nvoid main() {}\n", options) : compiled;
}

// Where no stage fits, the one that got furthest has the error that the user means.
Compilation compileAnyStage(const std::string& glsl, CompileOptions options) {
    if (options.stage || stageOfFile(options.file)) return compileWithMain(glsl, options);
    std::optional<Compilation> best;
    for (const auto stage :
         {VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_FRAGMENT_BIT, VK_SHADER_STAGE_COMPUTE_BIT}) {
        options.stage = stage;
        Compilation compiled = compileWithMain(glsl, options);
        if (compiled.ok()) return compiled;
        if (!best || firstErrorLine(compiled) > firstErrorLine(*best)) best = std::move(compiled);
    }
    return *best;
}

// glslang prints a block as: 'name' (layout( set=0 binding=1 column_major std140) uniform block{... bool lit,
// ...})
std::string_view declarationOf(const Block& block, std::string_view declarations) {
    for (const std::string_view line : split(declarations, '\n')) {
        const std::string_view head = line.substr(0, line.find("block{"));
        if (head.size() == line.size()) continue;
        const bool inSet =
            has(head, fmt::format(" set={} ", block.set)) || (block.set == 0 && !has(head, " set="));
        const bool placed = block.kind == BlockKind::PushConstant
                                ? has(head, "push_constant")
                                : inSet && has(head, fmt::format(" binding={} ", block.binding));
        if (placed && has(head, block.instance.empty() ? "'anon@" : '\'' + block.instance + '\''))
            return line;
    }
    return {};
}

void renameAsBool(DataType& type) {
    if (type.kind == DataType::Kind::Array)
        renameAsBool(type.members.front().type);
    else
        type.scalar = DataType::Scalar::Bool;
    if (type.name.starts_with("uint")) type.name.replace(0, 4, "bool");
    if (type.name.starts_with("uvec")) type.name[0] = 'b';
}

void restoreBools(DataType& type, std::string_view declaration) {
    for (DataMember& member : type.members) {
        const auto declared = [&](std::string_view scalar) {
            return has(declaration, fmt::format(" {} {},", scalar, member.name)) ||
                   has(declaration, fmt::format(" {} {}}}", scalar, member.name));
        };
        if (member.type.name.starts_with('u') && declared("bool") && !declared("uint"))
            renameAsBool(member.type);
        else
            restoreBools(member.type, declaration);
    }
}

} // namespace

SourceBlocks blocksOfGlsl(const std::string& glsl, CompileOptions options) {
    options.declarations = true;
    const Compilation compiled = compileAnyStage(glsl, options);
    SourceBlocks result{.diagnostics = compiled.diagnostics};
    if (!compiled.ok()) return result;
    try {
        result.blocks = reflect(compiled.spirv).blocks;
    } catch (const InputError& error) {
        result.diagnostics.push_back({.file = utf8Of(options.file), .message = error.what()});
        return result;
    }
    for (Block& block : result.blocks) {
        const std::string_view declaration = declarationOf(block, compiled.declarations);
        const std::string_view layout = declaration.substr(0, declaration.find(')'));
        if (has(layout, " std140")) block.packing = Packing::Std140;
        if (has(layout, " std430")) block.packing = Packing::Std430;
        if (has(layout, " scalar")) block.packing = Packing::Scalar;
        restoreBools(block.type, declaration);
    }
    result.ok = true;
    return result;
}

} // namespace vkstages::shader
