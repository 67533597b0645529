#include "shader/validate.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <cctype>
#include <fmt/format.h>
#include <spirv-tools/libspirv.hpp>
#include <spirv.h>
#include <unordered_map>

namespace vkstages::shader {
namespace {

constexpr std::size_t headerWords = 5;

struct Tree {
    std::uint32_t depth = 0;
    std::uint64_t members = 0;

    std::string brokenLimit() const {
        if (depth > nestingLimit)
            return fmt::format("a type is nested more than {} deep, the limit", nestingLimit);
        if (members > memberLimit)
            return fmt::format("a struct has more than {} members, the limit", memberLimit);
        return {};
    }
};

// Takes the next word or sign off the text, passing over comments. Empty at the end.
std::string_view nextToken(std::string_view& text) {
    const auto take = [&](std::size_t length) {
        const std::string_view taken = text.substr(0, length);
        text.remove_prefix(taken.size());
        return taken;
    };
    for (take(text.find_first_not_of(" \t\n")); text.starts_with("//") || text.starts_with("/*");
         take(text.find_first_not_of(" \t\n"))) {
        const std::string_view closing = text[1] == '/' ? "\n" : "*/";
        take(text.find(closing, 2));
        take(closing.size());
    }
    std::size_t length = 0;
    while (length < text.size() &&
           (std::isalnum(static_cast<unsigned char>(text[length])) || text[length] == '_'))
        ++length;
    return take(std::max<std::size_t>(length, 1));
}

// The validator and the reflection both walk a type's whole tree, which a few words can make enormous.
void checkLimits(std::span<const std::uint32_t> spirv) {
    std::unordered_map<std::uint32_t, Tree> types;
    for (auto rest = spirv.subspan(headerWords); !rest.empty();) {
        const std::uint32_t length = rest[0] >> SpvWordCountShift;
        const std::uint32_t opcode = rest[0] & SpvOpCodeMask;
        if (length == 0) throw InputError("the SPIR-V is damaged: an instruction has no length");
        if (length > rest.size()) throw InputError("the SPIR-V is truncated: it ends within an instruction");

        const bool array = opcode == SpvOpTypeArray || opcode == SpvOpTypeRuntimeArray;
        if ((array || opcode == SpvOpTypeStruct) && length > 2) {
            Tree tree;
            for (const std::uint32_t part : rest.subspan(2, array ? 1 : length - 2)) {
                tree.depth = std::max(tree.depth, types[part].depth + 1);
                tree.members += types[part].members + (array ? 0 : 1);
            }
            if (const std::string broken = tree.brokenLimit(); !broken.empty()) throw InputError(broken);
            types[rest[1]] = tree;
        }
        rest = rest.subspan(length);
    }
}

} // namespace

std::string limitBrokenBy(std::string_view glsl) {
    std::unordered_map<std::string_view, Tree> structs;
    for (std::string_view word = nextToken(glsl); !word.empty(); word = nextToken(glsl)) {
        if (word != "struct") continue;
        const std::string_view name = nextToken(glsl);
        Tree tree;
        Tree part; // the type of the members being declared
        for (word = nextToken(glsl); !word.empty() && word != "}"; word = nextToken(glsl)) {
            if (const auto known = structs.find(word); known != structs.end()) part = known->second;
            if (word != "," && word != ";") continue;
            tree = {std::max(tree.depth, part.depth + 1), tree.members + part.members + 1};
            if (word == ";") part = {};
        }
        if (std::string broken = tree.brokenLimit(); !broken.empty()) return broken;
        structs[name] = tree;
    }
    return {};
}

void validate(std::span<const std::uint32_t> spirv) {
    if (spirv.size() < headerWords) throw InputError("the SPIR-V is truncated: it ends within its header");
    if (spirv[0] != SpvMagicNumber) throw InputError("this is not SPIR-V: the magic number is wrong");
    checkLimits(spirv);

    std::string cause;
    spvtools::SpirvTools tools(SPV_ENV_UNIVERSAL_1_6);
    tools.SetMessageConsumer([&](spv_message_level_t, const char*, const spv_position_t&, const char* text) {
        if (cause.empty()) cause = trim(split(text, '\n').front());
    });
    spvtools::ValidatorOptions options;
    options.SetSkipBlockLayout(true); // which layouts are allowed depends on the device
    options.SetFriendlyNames(false);
    if (!tools.Validate(spirv.data(), spirv.size(), options))
        throw InputError("the SPIR-V is damaged or truncated: " + cause);
}

} // namespace vkstages::shader
