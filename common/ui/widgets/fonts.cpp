#include "ui/widgets/fonts.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "platform/system.hpp"

#include <array>
#include <cmath>
#include <map>

namespace vkstages::ui {
namespace {

struct FontFile {
    std::string_view name; // in lower case
    float lineHeight;      // in ems: ImGui sizes a font by its line, and we want equal letters
};

// The first of each list that is installed: Debian's, then other Linux systems', Windows's and macOS's.
constexpr FontFile regularFiles[] = {
    {"inter-regular.otf", 1.21F}, {"inter-regular.ttf", 1.21F},          {"notosans-regular.ttf", 1.36F},
    {"segoeui.ttf", 1.33F},       {"liberationsans-regular.ttf", 1.15F}, {"arial.ttf", 1.15F},
    {"dejavusans.ttf", 1.1F}};
constexpr FontFile boldFiles[] = {{"inter-semibold.otf", 1.21F},      {"inter-semibold.ttf", 1.21F},
                                  {"notosans-bold.ttf", 1.36F},       {"seguisb.ttf", 1.33F},
                                  {"liberationsans-bold.ttf", 1.15F}, {"arialbd.ttf", 1.15F},
                                  {"arial bold.ttf", 1.15F},          {"dejavusans-bold.ttf", 1.05F}};
constexpr FontFile monoFiles[] = {{"jetbrainsmono-regular.ttf", 1.24F},
                                  {"dejavusansmono.ttf", 1.1F},
                                  {"consola.ttf", 1.05F},
                                  {"menlo.ttc", 1.1F},
                                  {"liberationmono-regular.ttf", 1.1F}};
constexpr FontFile symbolFiles[] = {{"dejavusans.ttf", 1.1F}, {"seguisym.ttf", 1.3F}, {"menlo.ttc", 1.1F}};

constexpr ImWchar letterRanges[] = {0x20,   0x17F,  0x2010, 0x2026, 0x202F, 0x202F, 0x2039, 0x203A, 0x20AC,
                                    0x20AC, 0x2190, 0x2194, 0x2212, 0x2212, 0xFFFD, 0xFFFD, 0};
constexpr ImWchar symbolRanges[] = {0x3C0,  0x3C0,  0x202F, 0x202F, 0x2190, 0x2194, 0x21D2, 0x21D2, 0x221E,
                                    0x221E, 0x2248, 0x2248, 0x2260, 0x2265, 0x25A0, 0x25A1, 0x25B2, 0x25CF,
                                    0x26A0, 0x26A0, 0x2713, 0x2713, 0x2717, 0x2717, 0xFFFD, 0xFFFD, 0};

struct Typeface {
    std::vector<std::byte> data; // empty where none of its files is installed
    float lineHeight = 1;
};

struct Typefaces {
    Typeface regular, bold, mono, symbols;
};

std::map<std::string, std::filesystem::path> installedFontFiles() {
    namespace fs = std::filesystem;
    std::map<std::string, fs::path> files;
    for (const fs::path& folder : platform::fontFolders()) {
        std::error_code error;
        for (fs::recursive_directory_iterator
                 at(folder, fs::directory_options::skip_permission_denied, error),
             end;
             !error && at != end; at.increment(error))
            files.emplace(lowerAscii(utf8Of(at->path().filename())), at->path());
    }
    return files;
}

Typeface firstInstalled(const std::map<std::string, std::filesystem::path>& installed,
                        std::span<const FontFile> wanted) {
    for (const FontFile& file : wanted) {
        const auto found = installed.find(std::string(file.name));
        if (found == installed.end()) continue;
        try {
            return {readFile(found->second, 64 * mebibyte), file.lineHeight};
        } catch (const InputError&) {
            continue; // such as a dangling link
        }
    }
    return {};
}

Typefaces& typefaces() {
    static Typefaces all = [] {
        const auto installed = installedFontFiles();
        return Typefaces{firstInstalled(installed, regularFiles), firstInstalled(installed, boldFiles),
                         firstInstalled(installed, monoFiles), firstInstalled(installed, symbolFiles)};
    }();
    return all;
}

ImFont* addFont(Typeface& typeface, float em) {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.OversampleH = em < 30 ? 2 : 1;
    const auto add = [&](Typeface& face, const ImWchar* ranges) {
        return atlas.AddFontFromMemoryTTF(face.data.data(), static_cast<int>(face.data.size()),
                                          std::round(em * face.lineHeight), &config, ranges);
    };
    ImFontConfig builtIn;
    builtIn.SizePixels = std::round(em);
    ImFont* font = typeface.data.empty() ? atlas.AddFontDefault(&builtIn) : add(typeface, letterRanges);
    config.MergeMode = true;
    if (!typefaces().symbols.data.empty()) add(typefaces().symbols, symbolRanges);
    return font;
}

std::array<ImFont*, 4> loadedFonts{};

void addFonts(float scale) {
    Typefaces& faces = typefaces();
    Typeface& bold = faces.bold.data.empty() ? faces.regular : faces.bold;
    const float em = 14.5F * scale;
    ImGui::GetIO().Fonts->Clear();
    loadedFonts = {addFont(faces.regular, em), addFont(bold, em), addFont(bold, em * 1.25F),
                   addFont(faces.mono, em)};
}

} // namespace

ImFont* fontOf(Font font) {
    return loadedFonts.at(static_cast<std::size_t>(font));
}

#if VKSTAGES_GLYPHS_ON_DEMAND

void loadFonts(float scale, float /*density*/) {
    ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasTextures;
    addFonts(scale);
}

float sizeOf(Font font) {
    return fontOf(font)->LegacySize;
}

float ascentOf(ImFont& font, float size) {
    const ImFontBaked& baked = *font.GetFontBaked(size);
    return baked.Ascent * size / baked.Size;
}

UsingFont::UsingFont(Font font) {
    ImGui::PushFont(fontOf(font), sizeOf(font));
}

#else

void loadFonts(float scale, float density) {
    addFonts(scale * density);
    ImGui::GetIO().FontGlobalScale = 1 / density;
}

float sizeOf(Font font) {
    return fontOf(font)->FontSize * ImGui::GetIO().FontGlobalScale;
}

float ascentOf(ImFont& font, float size) {
    return font.Ascent * size / font.FontSize;
}

UsingFont::UsingFont(Font font) {
    ImGui::PushFont(fontOf(font));
}

#endif

} // namespace vkstages::ui
