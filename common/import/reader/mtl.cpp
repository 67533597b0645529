#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "import/reader/colour.hpp"
#include "import/reader/formats.hpp"
#include "import/reader/lines.hpp"

#include <fmt/format.h>
#include <sstream>
#include <tiny_obj_loader.h>

namespace vkstages::importing {
namespace {

struct MtlEntry {
    tinyobj::material_t material;
    std::filesystem::path folder;
};
using MtlTable = std::map<std::string, MtlEntry>;

// The statements that we use, in any letter case, and how tinyobjloader wants them spelt.
constexpr std::pair<std::string_view, std::string_view> mtlKeywords[]{
    {"newmtl", "newmtl"}, {"kd", "Kd"},     {"map_kd", "map_Kd"}, {"map_bump", "bump"},
    {"bump", "bump"},     {"norm", "norm"}, {"map_kn", "norm"},   {"map_normal", "norm"},
};

std::string tidyMtl(std::string_view text) {
    std::string tidy;
    for (std::string_view line : split(text, '\n')) {
        line = trim(line);
        const std::string word = lowerAscii(takeWord(line));
        std::string rest(line);
        if (word == "kd") {
            std::ranges::replace(rest, ',', '.');
            // One number stands for all three.
            if (line.find_first_of(" \t") == line.npos) rest = fmt::format("{0} {0} {0}", rest);
        }
        for (const auto& [spelling, keyword] : mtlKeywords)
            if (word == spelling) tidy += fmt::format("{} {}\n", keyword, rest);
        // A material with no Kd would be black.
        if (word == "newmtl") tidy += "Kd 1 1 1\n";
    }
    return tidy;
}

void readMtl(Job& job, const std::filesystem::path& file, MtlTable& table) {
    try {
        std::istringstream text(tidyMtl(readTextFile(file, 64 * mebibyte)));
        std::map<std::string, int> numbers;
        std::vector<tinyobj::material_t> materials;
        std::string ignored;
        tinyobj::LoadMtl(&numbers, &materials, &text, &ignored, &ignored);
        for (const tinyobj::material_t& material : materials)
            table.try_emplace(material.name, MtlEntry{material, file.parent_path()});
    } catch (const InputError& error) {
        job.warn(error.what());
    }
}

// An mtllib line holds one name that may have spaces, or several names.
bool readLibraries(Job& job, FileFinder& finder, std::string_view line, MtlTable& table) {
    const Search whole = finder.find(line, {}, Sought::Other);
    if (whole.found) {
        readMtl(job, *whole.found, table);
        return true;
    }
    std::string_view rest = line;
    if (const std::string_view first = takeWord(rest); !rest.empty() && lowerAscii(first).ends_with(".mtl")) {
        const bool found = readLibraries(job, finder, first, table);
        return readLibraries(job, finder, rest, table) && found;
    }
    // People rename both files, and the line inside keeps the old name.
    const std::string ownName = utf8Of(job.request.model.stem()) + ".mtl";
    if (const Search own = finder.find(ownName, {}, Sought::Other); own.asNamed) {
        job.note(fmt::format("{} was not found, so {} was used.", line, ownName));
        readMtl(job, *own.found, table);
        return true;
    }
    if (job.request.texture)
        job.note(fmt::format("The material file {} was not found; the chosen texture is used.", line));
    else
        job.warn(fmt::format("The material file {} was not found in {}. Choose a texture with --texture, or "
                             "drop an image on the window.",
                             line, describePlaces(whole)));
    return false;
}

const MtlEntry* findMaterial(const MtlTable& table, const std::string& name) {
    if (const auto exact = table.find(name); exact != table.end()) return &exact->second;
    for (const auto& [other, entry] : table)
        if (lowerAscii(other) == lowerAscii(name)) return &entry;
    return name.empty() && table.size() == 1 ? &table.begin()->second : nullptr;
}

} // namespace

std::vector<UvPlacement> applyMtl(Job& job, FileFinder& finder, std::span<const std::string> libraries,
                                  std::span<Surface> surfaces) {
    MtlTable table;
    bool allFound = true;
    for (const std::string& line : libraries)
        allFound = readLibraries(job, finder, line, table) && allFound;
    if (libraries.empty())
        if (const Search own = finder.find(utf8Of(job.request.model.stem()) + ".mtl", {}, Sought::Other);
            own.asNamed)
            readMtl(job, *own.found, table);
    table.erase(""); // tinyobjloader's stand-in for a file with no material

    std::vector<UvPlacement> placements;
    for (Surface& surface : surfaces) {
        UvPlacement& placement = placements.emplace_back();
        const MtlEntry* entry = findMaterial(table, surface.name);
        if (entry == nullptr) {
            if (allFound && !surface.name.empty() && !surface.indices.empty())
                job.warn(
                    fmt::format("The material {} is in no material file, so it is plain.", surface.name));
            continue;
        }
        const tinyobj::material_t& material = entry->material;
        surface.colour = {material.diffuse[0], material.diffuse[1], material.diffuse[2]};
        surface.albedo = {material.diffuse_texname, entry->folder};
        surface.relief = {material.normal_texname.empty() ? material.bump_texname : material.normal_texname,
                          entry->folder};
        if (surface.albedo.name.empty()) continue;
        surface.colour = tintUnderTexture(surface.colour);
        const tinyobj::texture_option_t& option = material.diffuse_texopt;
        placement = {{option.scale[0], option.scale[1]}, {option.origin_offset[0], option.origin_offset[1]}};
    }
    return placements;
}

} // namespace vkstages::importing
