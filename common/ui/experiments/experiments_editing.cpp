// The buttons that edit a member or leave a call out, wherever a panel shows one.
#include "analysis/text/glossary/glossary.hpp"
#include "ui/experiments/editable.hpp"
#include "ui/experiments/experiments_state.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {
using capture::Value;

// An object's create info or a command's arguments.
struct EditSubject {
    const Value& root;
    std::string name;
    std::function<std::optional<Edit>(std::string_view path)> editOf;
};

bool offersEditing(const Ui& ui) {
    // In a quiz, the way back to a member's first value would give the answer away.
    return ui.experiments != nullptr && !ui.experiments->quiz;
}

bool haveSameTarget(const Edit& one, const Edit& other) {
    return one.call == other.call && one.path == other.path &&
           (!one.moment || !other.moment || one.moment == other.moment) &&
           (!one.nth || !other.nth || one.nth == other.nth);
}

// Disabled, with the reason, where edits are not safe.
bool editLink(const Ui& ui, std::string_view label, bool active, std::string_view help) {
    const std::string& whyNot = ui.experiments->whyNoEdits;
    sameLineIfFits(widthOf(label));
    if (!whyNot.empty()) {
        text(label, Font::Body, palette().muted);
        tooltip(whyNot);
        return false;
    }
    const bool clicked = clickableText(label, Font::Body, active ? palette().warning : palette().link);
    tooltip(help);
    return clicked;
}

std::optional<Value> chooseConstant(const Editable& editable, const Value& now) {
    const bool flags = now.kind() == Value::Kind::Flags;
    std::optional<Value> chosen;
    for (const Value& choice : editable.choices) {
        bool on = flags ? (now.u64() & choice.u64()) != 0 : now == choice;
        if (flags ? ImGui::Checkbox(shortName(choice).c_str(), &on)
                  : ImGui::Selectable(shortName(choice).c_str(), on))
            chosen = flags ? Value::named(*now.type(), now.u64() ^ choice.u64()) : choice;
        tooltip(analysis::explain(toText(choice)));
    }
    return chosen;
}

// Each change rebuilds the stage, so a number counts once the slider is let go.
std::optional<Value> chooseNumber(const Editable& editable, const Value& now) {
    static double dragged = 0;
    if (!ImGui::IsAnyItemActive()) dragged = now.as<double>();
    const bool whole = now.kind() != Value::Kind::Float;
    ImGui::SetNextItemWidth(px(260));
    ImGui::SliderScalar("##number", ImGuiDataType_Double, &dragged, &editable.min, &editable.max,
                        whole ? "%.0f" : "%.2f", ImGuiSliderFlags_AlwaysClamp);
    const bool done = ImGui::IsItemDeactivatedAfterEdit();
    text("Ctrl + click to type.", Font::Body, palette().muted);
    if (editable.bounded) text("No higher: the GPU could reach past the end.", Font::Body, palette().muted);
    if (!done) return std::nullopt;
    return whole ? Value(static_cast<std::uint64_t>(std::llround(dragged)))
                 : Value(static_cast<float>(dragged));
}

void editMember(const Ui& ui, const EditSubject& subject, const std::string& path, std::string_view label) {
    std::optional<Edit> edit = subject.editOf(path);
    if (!edit) return;
    Experiments& experiments = *ui.experiments;
    const auto change = std::ranges::find_if(
        experiments.changes, [&](const capture::Change& made) { return haveSameTarget(made.edit, *edit); });
    const bool changed = change != experiments.changes.end();
    const Value& now = capture::memberAt(subject.root, path);
    const Value& original = changed ? change->before : now;
    const std::optional<Editable> editable = ui::editableAt(subject.root, path, original);
    if (!editable) return;

    std::optional<Value> chosen;
    ImGui::PushID(path.c_str()); // Vulkan's own names
    if (editLink(ui, changed ? "edited" : label, changed,
                 changed ? "The stage says " + toText(original) + "." : "Change it, and see what happens.")) {
        if (now.kind() == Value::Kind::Bool)
            chosen = !now.as<bool>();
        else
            ImGui::OpenPopup("edit");
    }
    if (ImGui::BeginPopup("edit")) {
        chosen = now.type() != nullptr ? chooseConstant(*editable, now) : chooseNumber(*editable, now);
        if (changed && button("back", "As the stage has it")) chosen = original;
        ImGui::EndPopup();
    }
    ImGui::PopID();
    if (!chosen) return;

    Breakage& breakage = experiments.breakage;
    std::erase_if(breakage.edits, [&](const OwnEdit& own) { return haveSameTarget(own.edit, *edit); });
    breakage.suspended = false;
    if (*chosen == original) return;
    if (editable->bounded) edit->from = toText(original);
    edit->to = toText(*chosen);
    breakage.edits.push_back({*edit, subject.name + ": " + path.substr(path.rfind('.') + 1)});
}

// A small struct that is shown on one line gets a button for each member.
void editMembers(const Ui& ui, const EditSubject& subject, std::string_view path) {
    const Value& member = capture::memberAt(subject.root, path);
    if (member.fields().empty()) editMember(ui, subject, std::string(path), "edit");
    for (const capture::Field& field : member.fields())
        editMember(ui, subject, fmt::format("{}.{}", path, field.name), field.name);
}

} // namespace

void editButton(const Ui& ui, const capture::Object& object, std::string_view path) {
    if (!offersEditing(ui)) return;
    editMembers(
        ui,
        {object.info, displayName(object), [&](std::string_view member) { return editOf(object, member); }},
        path);
}

void editButton(const Ui& ui, const capture::Command& command, std::string_view path) {
    if (!offersEditing(ui)) return;
    editMembers(ui,
                {command.args, std::string(command.name()),
                 [&](std::string_view member) { return editOf(command, member); }},
                path);
}

void switchOffButton(const Ui& ui, const capture::Command& command) {
    const std::optional<Edit> drop = offersEditing(ui) ? dropOf(command) : std::nullopt;
    if (!drop || !editLink(ui, "switch off", false, "Leave this call out, and see what happens.")) return;
    Breakage& breakage = ui.experiments->breakage;
    const OwnEdit own{*drop, fmt::format("{} left out", command.name())};
    if (std::ranges::count(breakage.edits, own) == 0) breakage.edits.push_back(own);
    breakage.suspended = false;
    // The calls behind it move up.
    ui.state.selection.command = ui.state.selection.barrier = ui.state.step = std::nullopt;
}

} // namespace vkstages::ui
