#include "ui/widgets/vulkan_widgets.hpp"

#include "analysis/analysis.hpp"
#include "analysis/text/glossary/glossary.hpp"
#include "base/text.hpp"
#include "capture/schema.hpp"
#include "ui/experiments/experiments.hpp"
#include "ui/widgets/reveal.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
using capture::Value;
namespace {

std::size_t sharedPrefixLength(const capture::schema::Type& type) {
    static std::map<std::string_view, std::size_t> known;
    const auto [entry, isNew] = known.try_emplace(type.name, 0);
    if (!isNew || type.constants.size() < 2) return entry->second;
    // Extensions name some constants in their own way, so the first two set the pattern.
    const std::string_view first = type.constants[0].name;
    const auto differs =
        static_cast<std::size_t>(std::ranges::mismatch(first, type.constants[1].name).in1 - first.begin());
    std::size_t length = first.rfind('_', differs - 1) + 1;
    // The two may share a word of their own too, as TRANSFER_SRC and TRANSFER_DST do.
    for (const std::string name = lowerAscii(type.name); length > std::size("VK_");) {
        const std::size_t word = first.rfind('_', length - 2) + 1;
        if (name.find(lowerAscii(first.substr(word, length - 1 - word))) != name.npos) break;
        length = word;
    }
    // "2D" or "4_BIT" would say too little.
    if (first[length] >= '0' && first[length] <= '9') length = first.find('_') + 1;
    return entry->second = length;
}

std::string_view withoutPrefix(const capture::schema::Type& type, std::string_view name) {
    if (type.constants.empty()) return name;
    const std::string_view prefix = type.constants.front().name.substr(0, sharedPrefixLength(type));
    return name.starts_with(prefix) ? name.substr(prefix.size()) : name;
}

void explainOnHover(const std::string& name) {
    if (!ImGui::IsItemHovered()) return;
    showTooltip(name, analysis::explain(name));
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) ImGui::SetClipboardText(name.c_str());
}

bool isLeaf(const Value& value) {
    return value.kind() != Value::Kind::List && value.kind() != Value::Kind::Record;
}

bool isPlainNumber(const Value& value) {
    return value.kind() == Value::Kind::Unsigned || value.kind() == Value::Kind::Signed ||
           value.kind() == Value::Kind::Float;
}

// Extents, offsets and colours read best on one line.
bool fitsOnALine(const Value& value) {
    return value.items().size() <= 4 && value.fields().size() <= 3 &&
           std::ranges::all_of(value.items(), isPlainNumber) &&
           std::ranges::all_of(value.fields(), isPlainNumber, &capture::Field::value);
}

// The names that Vulkan gives to "all ones", by the member that holds it.
std::string leafText(std::string_view member, const Value& value) {
    constexpr std::pair<std::string_view, std::string_view> allOnes[] = {
        {"Subpass", "VK_SUBPASS_EXTERNAL"},
        {"FamilyIndex", "VK_QUEUE_FAMILY_IGNORED"},
        {"attachment", "VK_ATTACHMENT_UNUSED"},
        {"levelCount", "VK_REMAINING_MIP_LEVELS"},
        {"layerCount", "VK_REMAINING_ARRAY_LAYERS"}};
    if (value.kind() == Value::Kind::Unsigned && value.u64() == UINT64_MAX)
        return member == "size" || member == "range" ? "VK_WHOLE_SIZE" : "UINT64_MAX";
    if (value.kind() == Value::Kind::Unsigned && value.u64() == UINT32_MAX)
        for (const auto& [ending, name] : allOnes)
            if (member.ends_with(ending)) return std::string(name);
    return toText(value);
}

// Where in a tree a value is, and what to draw after each member.
struct TreePlace {
    std::string path;
    const std::function<void(std::string_view path)>& afterMember;

    TreePlace operator+(const std::string& step) const {
        return {path + (path.empty() || step.starts_with('[') ? "" : ".") + step, afterMember};
    }
};

void valueRows(const Ui& ui, const Value& record, const TreePlace& place);

void valueRow(const Ui& ui, const std::string& name, const Value& value, const TreePlace& place) {
    if (!isLeaf(value) && !fitsOnALine(value)) {
        // A list of one is shown as that one.
        const bool single = value.items().size() == 1;
        if (single) valueRow(ui, name + "[0]", value[0], place + "[0]");
        if (single || !fold("fold", name, false, Font::Body)) return;
        ImGui::Indent();
        ImGui::PushID("inside");
        valueRows(ui, value, place);
        ImGui::PopID();
        ImGui::Unindent();
        return;
    }
    const bool named = value.kind() == Value::Kind::Constant || value.kind() == Value::Kind::Flags;
    const bool linked = value.id() != ObjectId::None;
    const std::string shown = linked  ? ui.capture().nameOf(value.id())
                              : named ? shortName(value)
                                      : leafText(name, value);
    const float column = ImGui::GetCursorPosX() + roomLeft() * 0.4F;
    text(fitted(name, roomLeft()), Font::Body, palette().muted);
    tooltip(analysis::explain(name));
    ImGui::SameLine();
    const float width =
        widthOf(std::string_view(shown).substr(0, shown.find(" | ")), linked ? Font::Body : Font::Mono);
    if (width > roomLeft()) {
        ImGui::NewLine();
        ImGui::SetCursorPosX(ImGui::GetCursorPosX() + px(14));
    } else {
        const float here = ImGui::GetCursorPosX();
        ImGui::SetCursorPosX(ImClamp(column, here, here + roomLeft() - width));
    }
    ImGui::BeginGroup();
    if (linked)
        objectLink(ui, value.id());
    else if (named)
        constants(value);
    else
        paragraph(shown, Font::Mono);
    if (place.afterMember) place.afterMember(place.path);
    ImGui::EndGroup();
    markMember(ui, name);
}

void valueRows(const Ui& ui, const Value& record, const TreePlace& place) {
    std::size_t index = 0;
    for (const capture::Field& member : record.fields()) {
        const WithId id(index++);
        const std::string name(member.name);
        valueRow(ui, name, member.value, place + name);
    }
    for (const Value& item : record.items()) {
        const WithId id(index);
        const std::string name = fmt::format("[{}]", index++);
        valueRow(ui, name, item, place + name);
    }
}

} // namespace

void objectLink(const Ui& ui, ObjectId object) {
    const capture::Object* found = ui.capture().find(object);
    const std::string name = ui.capture().nameOf(object);
    if (found == nullptr) {
        muted(name);
        return;
    }
    const bool selected = ui.state.selection.object == object;
    if (const ImVec2 at = ImGui::GetCursorScreenPos(); selected)
        ImGui::GetWindowDrawList()->AddRectFilled(
            at - ImVec2(px(2), 0),
            at + ImVec2(ImMin(widthOf(name), roomLeft()) + px(2), ImGui::GetTextLineHeight()),
            palette().selection, px(3));
    if (clickableText(name, Font::Body, palette().link)) {
        if (selected) ui.showPanel("resources");
        ui.select(object);
    }
    if (ImGui::IsItemHovered())
        showTooltip(found->type,
                    fmt::format("{}{}", found->alive ? "" : "Destroyed since. ",
                                selected ? "Click again to open it." : analysis::explain(found->type)));
}

void objectLinkAfter(const Ui& ui, ObjectId object) {
    sameLineIfFits(widthOf(ui.capture().nameOf(object)));
    objectLink(ui, object);
}

bool isFaulty(const Ui& ui, ObjectId object) {
    return std::ranges::any_of(ui.analysis().findings, [&](const analysis::Finding& finding) {
        return finding.severity != capture::Severity::Note &&
               std::ranges::count(finding.objects, object) != 0;
    });
}

void findingLink(const Ui& ui, const analysis::Finding& finding) {
    if (clickableText("⚠ " + finding.title, Font::Bold, colourOf(finding.severity))) ui.showPanel("findings");
}

void commandLink(const Ui& ui, std::size_t command, bool inSetup) {
    const std::vector<capture::Command>& commands =
        (inSetup ? ui.capture().setup : ui.capture().frame).commands;
    if (command >= commands.size()) return;
    if (clickableText(fmt::format("{} {}", command, commands[command].calledAs), Font::Mono, palette().link))
        ui.selectCommand(command, inSetup);
    tooltip(analysis::explain(commands[command].name()));
}

std::string shortName(const Value& constant) {
    std::vector<std::string> names = capture::constantNames(constant);
    for (std::string& name : names)
        name = std::string(withoutPrefix(*constant.type(), name));
    return names.empty() ? "0" : join(names, " | ");
}

void constants(const Value& value) {
    const std::vector<std::string> names = capture::constantNames(value);
    if (names.empty()) text("0", Font::Mono, palette().muted);
    for (const std::string& name : names) {
        const std::string shown =
            std::string(withoutPrefix(*value.type(), name)) + (&name != &names.back() ? " |" : "");
        if (&name != names.data()) sameLineIfFits(widthOf(shown, Font::Mono));
        paragraph(shown, Font::Mono, palette().constant);
        explainOnHover(name);
    }
}

void constants(capture::TypeName type, std::uint64_t value) {
    constants(Value::named(type, value));
}

void layoutChip(VkImageLayout layout) {
    const Value value = Value::named("VkImageLayout", layout);
    chip(shortName(value), colourOf(layout));
    explainOnHover(toText(value));
}

void layoutChange(VkImageLayout from, VkImageLayout to) {
    layoutChip(from);
    after("→");
    sameLineIfFits(widthOf(shortName(Value::named("VkImageLayout", to)), Font::Mono) + px(10));
    layoutChip(to);
}

void memberRow(const Ui& ui, ObjectId object, const std::string& path, const Value& value) {
    const auto addButton = [&](std::string_view member) {
        if (const capture::Object* found = ui.capture().find(object)) editButton(ui, *found, member);
    };
    valueRow(ui, path.substr(path.rfind('.') + 1), value, {path, addButton});
}

void codeToCopy(std::string_view title, const std::string& code) {
    if (code.empty() || !fold("code", title, false, Font::Body)) return;
    if (button("copy", "Copy")) ImGui::SetClipboardText(code.c_str());
    const auto lines = static_cast<float>(std::ranges::count(code, '\n') + 1);
    const ImVec2 size{roomLeft(), lines * sizeOf(Font::Mono) + ImGui::GetStyle().ScrollbarSize + px(4)};
    if (ImGui::BeginChild("lines", size, 0, ImGuiWindowFlags_HorizontalScrollbar)) text(code, Font::Mono);
    ImGui::EndChild();
}

void valueTree(const Ui& ui, const Value& record) {
    valueRows(ui, record, {"", {}});
}

void editableTree(const Ui& ui, const capture::Object& object) {
    valueRows(ui, object.info, {"", [&](std::string_view path) { editButton(ui, object, path); }});
}

void editableTree(const Ui& ui, const capture::Command& command) {
    valueRows(ui, command.args, {"", [&](std::string_view path) { editButton(ui, command, path); }});
}

} // namespace vkstages::ui
