// What differs between two variants' files.
#include "base/files.hpp"
#include "lesson/difference.hpp"
#include "ui/course/code.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>

namespace vkstages::ui {

struct FileDifference {
    std::string before;
    std::string after;
    std::vector<std::vector<Token>> beforeTokens;
    std::vector<std::vector<Token>> afterTokens;
    std::vector<lesson::DifferenceLine> lines;
    float width = 0; // in line heights
};

std::filesystem::path counterpartOf(const std::filesystem::path& file, const VariantFiles& own,
                                    const VariantFiles& other) {
    if (std::ranges::count(other.files, file) != 0) return file;
    // Files that the two do not share are paired in order, each with one of its kind.
    const auto unshared = [&](const VariantFiles& one, const VariantFiles& another) {
        std::vector<std::filesystem::path> files = one.files;
        std::erase_if(files, [&](const std::filesystem::path& candidate) {
            return candidate.extension() != file.extension() ||
                   std::ranges::count(another.files, candidate) != 0;
        });
        return files;
    };
    const std::vector<std::filesystem::path> ours = unshared(own, other);
    const std::vector<std::filesystem::path> theirs = unshared(other, own);
    const auto index = static_cast<std::size_t>(std::ranges::find(ours, file) - ours.begin());
    return index < std::min(ours.size(), theirs.size()) ? theirs[index] : "";
}

void drawComparison(Code& code, float height) {
    const std::string& before = code.other.text;
    const std::string& after = code.shown.text;
    const float line = codeLineHeight();
    const bool fresh =
        !code.comparison || code.comparison->before != before || code.comparison->after != after;
    if (const Language language = languageOf(utf8Of(code.shown.path.filename())); fresh)
        code.comparison = std::make_shared<FileDifference>(
            FileDifference{before, after, tokenise(before, language), tokenise(after, language),
                           lesson::difference(before, after),
                           ImMax(widthOf(before, Font::Mono), widthOf(after, Font::Mono)) / line});
    const FileDifference& shown = *code.comparison;

    ImGui::PushStyleColor(ImGuiCol_ChildBg, palette().card);
    ImGui::BeginChild("comparison", {0, height}, 0, ImGuiWindowFlags_HorizontalScrollbar);
    ImGui::PopStyleColor();
    if (fresh) ImGui::SetScrollY(0);
    const ImVec2 origin = ImGui::GetCursorScreenPos() + ImVec2(px(6), px(4));
    ImGui::Dummy({shown.width * line + px(32), static_cast<float>(shown.lines.size()) * line + px(8)});
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    for (std::size_t index = 0; index < shown.lines.size(); ++index) {
        const ImVec2 at = origin + ImVec2(0, static_cast<float>(index) * line);
        if (at.y + line < draw.GetClipRectMin().y || at.y > draw.GetClipRectMax().y) continue;
        const auto [kind, number] = shown.lines[index];
        const bool removed = kind == lesson::DifferenceLine::Kind::Removed;
        if (const ImU32 colour = removed ? palette().error : palette().good;
            kind != lesson::DifferenceLine::Kind::Same) {
            draw.AddRectFilled({draw.GetClipRectMin().x, at.y}, {draw.GetClipRectMax().x, at.y + line},
                               mix(palette().card, colour, 0.16F));
            drawText(at, removed ? "−" : "+", Font::Mono, colour);
        }
        drawTokens(at + ImVec2(px(18), 0), removed ? shown.before : shown.after,
                   (removed ? shown.beforeTokens : shown.afterTokens)[number], 1);
    }
    ImGui::EndChild();
}

} // namespace vkstages::ui
