#include "alignment/matching.hpp"

#include "alignment/pairing.hpp"
#include "alignment/scalars.hpp"
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::alignment {
namespace {

template <class Fits>
std::optional<std::size_t> onlyStruct(const CppSource& source, Fits fits) {
    const std::vector<CppStruct>& structs = source.structs();
    for (const bool inMainFile : {true, false}) {
        std::vector<std::string> names;
        std::optional<std::size_t> found;
        for (std::size_t index = 0; index < structs.size(); ++index) {
            const CppStruct& candidate = structs[index];
            if (candidate.inMainFile != inMainFile || !fits(candidate.name)) continue;
            if (std::count(names.begin(), names.end(), candidate.name) == 0) names.push_back(candidate.name);
            if (!found) found = index;
        }
        if (names.size() > 1)
            throw InputError(fmt::format("{}: several structs fit: {}. Choose one with --struct.",
                                         utf8Of(source.options().file), join(names, ", ")));
        if (found) return found;
    }
    return std::nullopt;
}

std::optional<std::size_t> structNamed(const CppSource& source, std::string_view wanted) {
    if (wanted.starts_with("::")) wanted.remove_prefix(2);
    if (const auto whole = onlyStruct(source, [&](const std::string& name) { return name == wanted; }))
        return whole;
    const std::string ending = fmt::format("::{}", wanted);
    return onlyStruct(source, [&](const std::string& name) { return name.ends_with(ending); });
}

// The struct of `buffer Particles { Particle all[]; }`, or null.
const DataType* soleElementOf(const shader::Block& block) {
    const auto& members = block.type.members;
    if (members.size() != 1 || members[0].offset != 0 || members[0].type.kind != Kind::Array) return nullptr;
    const DataType& element = elementOf(members[0].type);
    return element.kind == Kind::Struct ? &element : nullptr;
}

std::optional<Match> matchByName(const shader::Block& block, const CppSource& source) {
    if (const auto same = structNamed(source, block.type.name)) return Match{*same};
    if (const DataType* element = soleElementOf(block))
        if (const auto same = structNamed(source, element->name)) return Match{*same, true};
    const std::string plain = plainName(block.type.name);
    const auto similar =
        onlyStruct(source, [&](const std::string& name) { return plainName(unqualified(name)) == plain; });
    return similar ? std::optional(Match{*similar}) : std::nullopt;
}

std::size_t sharedNames(const DataType& shader, const DataType& host) {
    std::size_t count = 0;
    for (const DataMember& ours : shader.members)
        count += std::any_of(host.members.begin(), host.members.end(), [&](const DataMember& theirs) {
            return plainName(ours.name) == plainName(theirs.name);
        });
    return count;
}

// How well a struct that the user chose fits a block, and whether it fits as its element.
std::pair<std::size_t, bool> fitOf(const shader::Block& block, const DataType& host) {
    const auto score = [&](const DataType& type) {
        return sharedNames(type, host) +
               (plainName(type.name) == plainName(unqualified(host.name)) ? 100'000 : 0);
    };
    const DataType* element = soleElementOf(block);
    const bool asElement = element && score(*element) > score(block.type);
    return {score(asElement ? *element : block.type), asElement};
}

void applyChoice(std::string_view choice, std::span<const shader::Block> blocks, const CppSource& source,
                 std::vector<std::optional<Match>>& matches) {
    const std::size_t equals = choice.find('=');
    const std::string_view name = choice.substr(equals + 1); // all of it, where there is no '='
    const auto index = structNamed(source, name);
    if (!index)
        throw InputError(fmt::format("{}: no struct is named {}. {}", utf8Of(source.options().file), name,
                                     structsFound(source)));

    const DataType host = source.layOut(*index).type.value_or(DataType{.name = std::string(name)});
    std::vector<std::string> names;
    std::vector<std::size_t> best;
    for (std::size_t block = 0; block < blocks.size(); ++block) {
        names.push_back(blocks[block].type.name);
        if (equals != choice.npos && choice.substr(0, equals) != names.back()) continue;
        const std::size_t fit = fitOf(blocks[block], host).first;
        const std::size_t bestFit = best.empty() ? 0 : fitOf(blocks[best.front()], host).first;
        if (fit > bestFit) best.clear();
        if (fit >= bestFit) best.push_back(block);
    }
    if (best.size() != 1)
        throw InputError(fmt::format(
            "--struct {} does not tell which block is meant. Write --struct BLOCK={}, with one of: {}.",
            choice, name, join(names, ", ")));
    matches[best.front()] = {*index, fitOf(blocks[best.front()], host).second};
}

} // namespace

std::string_view unqualified(std::string_view name) {
    name = name.substr(0, name.find('<'));
    return name.substr(name.find_last_of(": ") + 1);
}

std::vector<std::optional<Match>> matchStructs(std::span<const shader::Block> blocks, const CppSource& source,
                                               std::span<const std::string> choices) {
    std::vector<std::optional<Match>> matches(blocks.size());
    for (const std::string& choice : choices)
        applyChoice(choice, blocks, source, matches);
    for (std::size_t block = 0; block < blocks.size(); ++block)
        if (!matches[block]) matches[block] = matchByName(blocks[block], source);
    return matches;
}

DataType hostTypeOf(const shader::Block& block, DataType type, bool element) {
    if (!element) return type;
    const DataMember& member = block.type.members.front();
    const std::string name = type.name + "[]";
    const std::uint64_t size = member.type.count * type.size;
    DataType array{
        .kind = Kind::Array, .name = name, .size = size, .count = member.type.count, .stride = type.size};
    array.members.push_back({.type = std::move(type)});
    return {
        .kind = Kind::Struct, .name = name, .size = size, .members = {{member.name, 0, std::move(array)}}};
}

std::string structsFound(const CppSource& source) {
    constexpr std::size_t listLimit = 30;
    std::vector<std::string> names;
    for (const bool inMainFile : {true, false})
        for (const CppStruct& found : source.structs())
            if (found.inMainFile == inMainFile && names.size() < listLimit) names.push_back(found.name);
    if (names.empty()) return "It defines no struct.";
    const std::size_t more = source.structs().size() - names.size();
    return fmt::format("The structs found are: {}{}.", join(names, ", "),
                       more ? fmt::format(", and {} more", more) : "");
}

} // namespace vkstages::alignment
