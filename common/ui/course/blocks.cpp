// A page's paragraphs, lists, tables and folded answers.
#include "ui/course/blocks.hpp"

#include "base/text.hpp"
#include "ui/course/rich_text.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

LinkLook lookOfLink(const Ui& ui, const lesson::Link& link) {
    if (!link.action) return {palette().text};
    if (!link.action->faults.empty()) return {palette().muted};
    const ImU32 colour = link.action->mistakes.empty() ? palette().link : palette().error;
    return {colour, isInForce(ui, *link.action) ? mix(palette().window, colour, 0.2F) : 0};
}

std::string whatLinkDoes(const Ui& ui, const lesson::Link& link) {
    if (!link.action) return link.address + "\nClick to copy this address.";
    const lesson::Action& action = *link.action;
    std::vector<std::string> lines;
    lines.reserve(action.faults.size());
    for (const std::string& fault : action.faults)
        lines.push_back(fmt::format("Line {}: {}", action.line, fault));
    if (!action.mistakes.empty())
        lines.emplace_back(isInForce(ui, action) ? "Mend it again" : "Break it on purpose");
    for (const auto& [key, value] : action.options)
        lines.push_back(fmt::format("Set {} to {}", key, value));
    if (!action.object.empty()) lines.push_back("Select " + action.object);
    if (action.command) lines.push_back("Select " + action.command->call);
    if (!action.member.empty()) lines.push_back("Point at " + action.member);
    if (!action.panel.empty()) lines.push_back(fmt::format("Open the {} panel", action.panel));
    return lines.empty() ? "Go to the stage " + action.stage : join(lines, "\n");
}

// Returns whether the pointer is on a link.
bool drawSpans(const Ui& ui, const lesson::Page& page, const std::vector<lesson::Span>& spans, Font font) {
    // A link that wraps round a heading began on the page before.
    const auto linkAt = [&](std::size_t index) {
        return index < page.links.size() ? page.links[index] : lesson::Link{};
    };
    const auto hovered =
        richText(spans, font, [&](std::size_t link) { return lookOfLink(ui, linkAt(link)); });
    if (!hovered) return false;
    const lesson::Link link = linkAt(*hovered);
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    // Above, since the words after a link say what to look for.
    ImGui::SetNextWindowPos(ImGui::GetMousePos() - ImVec2(0, ImGui::GetTextLineHeight()), ImGuiCond_Always,
                            {0, 1});
    showTooltip({}, whatLinkDoes(ui, link));
    if (!ImGui::IsMouseClicked(ImGuiMouseButton_Left)) return true;
    if (link.action)
        follow(ui, *link.action);
    else
        ImGui::SetClipboardText(link.address.c_str());
    return true;
}

void drawFold(const Ui& ui, const Chapter& chapter, const lesson::Page& page, const lesson::Block& block) {
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    const ImGuiID key = ImGui::GetID("open");
    const bool open = storage.GetBool(key);
    const std::vector<lesson::Span> untitled{{"Details", {}}};
    bool clicked = false;
    const auto contents = [&] {
        const ImVec2 corner = ImGui::GetCursorScreenPos();
        ImGui::Indent(px(16));
        const bool onLink = drawSpans(ui, page, block.spans.empty() ? untitled : block.spans, Font::Bold);
        ImGui::Unindent(px(16));
        const bool hovered = !onLink && isHovered({corner - ImVec2(px(9), px(6)), ImGui::GetItemRectMax()});
        if (hovered) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
        clicked = hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left);
        ImGui::RenderArrow(ImGui::GetWindowDrawList(), corner + ImVec2(-px(4), px(4)),
                           hovered ? palette().link : palette().muted, open ? ImGuiDir_Down : ImGuiDir_Right,
                           0.7F);
        if (open) drawBlocks(ui, chapter, page, block.children);
    };
    card(contents);

    // The answer comes into sight in the frames after the click: its height is known in the first, and
    // changes again where a scroll bar then narrows the column.
    const ImGuiID revealing = ImGui::GetID("revealing");
    const int framesLeft = storage.GetInt(revealing);
    if (framesLeft > 0) ui.requests.redraw = true;
    if (framesLeft > 0 && ImGui::GetItemRectMax().y > ImGui::GetCurrentWindow()->InnerRect.Max.y)
        ImGui::SetScrollHereY(1);
    if (!open && ui.course->reveal) clicked = true;
    if (clicked) ui.course->reveal = false;
    storage.SetInt(revealing, clicked && !open ? 4 : std::max(framesLeft - 1, 0));
    if (clicked) storage.SetBool(key, !open);
}

void drawList(const Ui& ui, const Chapter& chapter, const lesson::Page& page, const lesson::Block& list) {
    const auto markOf = [&](std::size_t index) {
        return list.firstNumber ? fmt::format("{}.", *list.firstNumber + index) : "•";
    };
    const float indent = widthOf(markOf(list.children.size())) + px(8);
    ImGui::BeginGroup();
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(3)});
    for (std::size_t index = 0; index < list.children.size(); ++index) {
        const WithId id(index);
        drawText(ImGui::GetCursorScreenPos() + ImVec2(0, px(1)), markOf(index), Font::Body, palette().muted);
        ImGui::Indent(indent);
        drawBlocks(ui, chapter, page, list.children[index].children);
        if (list.children[index].children.empty()) ImGui::NewLine();
        ImGui::Unindent(indent);
    }
    ImGui::PopStyleVar();
    ImGui::EndGroup();
}

void drawAside(const Ui& ui, const Chapter& chapter, const lesson::Page& page, const lesson::Block& aside) {
    ImGui::Indent(px(12));
    ImGui::BeginGroup();
    drawBlocks(ui, chapter, page, aside.children);
    ImGui::EndGroup();
    ImGui::Unindent(px(12));
    const float left = ImGui::GetItemRectMin().x - px(12);
    ImGui::GetWindowDrawList()->AddRectFilled({left, ImGui::GetItemRectMin().y},
                                              {left + px(3), ImGui::GetItemRectMax().y}, palette().border);
}

// Where the columns would be too narrow to read, each row is a card, with the headings as its labels.
void drawTable(const Ui& ui, const lesson::Page& page, const lesson::Block& table) {
    if (table.children.empty()) return;
    const std::vector<lesson::Block>& headings = table.children.front().children;
    const bool grid =
        !headings.empty() && roomLeft() >= px(90) * static_cast<float>(headings.size()) &&
        ImGui::BeginTable("table", static_cast<int>(headings.size()),
                          ImGuiTableFlags_BordersInnerH | ImGuiTableFlags_SizingStretchSame, {roomLeft(), 0});
    for (const lesson::Block& row : std::span(table.children).subspan(grid ? 0 : 1)) {
        const auto cells = [&] {
            for (std::size_t index = 0; index < std::min(row.children.size(), headings.size()); ++index) {
                if (grid)
                    ImGui::TableNextColumn();
                else
                    muted(lesson::plainText(headings[index].spans));
                drawSpans(ui, page, row.children[index].spans, Font::Body);
            }
        };
        if (grid) ImGui::TableNextRow();
        grid ? cells() : static_cast<void>(card(cells));
    }
    if (grid) ImGui::EndTable();
}

} // namespace

void drawBlocks(const Ui& ui, const Chapter& chapter, const lesson::Page& page,
                const std::vector<lesson::Block>& blocks) {
    using Kind = lesson::Block::Kind;
    for (std::size_t index = 0; index < blocks.size(); ++index) {
        const WithId id(index);
        const lesson::Block& block = blocks[index];
        switch (block.kind) {
        case Kind::Paragraph:
        case Kind::Cell: drawSpans(ui, page, block.spans, Font::Body); break;
        case Kind::Heading: drawSpans(ui, page, block.spans, Font::Bold); break;
        case Kind::Code: drawCodeBlock(ui, page, block); break;
        case Kind::Image: drawImageBlock(ui, chapter, block); break;
        case Kind::Rule: ImGui::Separator(); break;
        case Kind::Aside: drawAside(ui, chapter, page, block); break;
        case Kind::Fold: drawFold(ui, chapter, page, block); break;
        case Kind::List: drawList(ui, chapter, page, block); break;
        case Kind::Table: drawTable(ui, page, block); break;
        case Kind::Item:
        case Kind::Row: drawBlocks(ui, chapter, page, block.children); break;
        }
    }
}

} // namespace vkstages::ui
