// A widget for each option, from its declaration.
#include "base/text.hpp"
#include "ui/shell/model_import.hpp"
#include "ui/shell/shell.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <cmath>

namespace vkstages::ui {
namespace {

std::optional<std::string> choiceButtons(const OptionControl& control) {
    std::optional<std::string> chosen;
    std::size_t index = 0;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(3), px(4)});
    for (const std::string& value : control.option.values) {
        const WithId id(index);
        if (index++ > 0) sameLineIfFits(buttonWidth(value));
        if (button("value", value, value == control.value)) chosen = value;
    }
    ImGui::PopStyleVar();
    return chosen;
}

std::optional<std::string> choiceWidget(const OptionControl& control) {
    const std::vector<std::string>& values = control.option.values;
    if (values.size() == 2 && std::ranges::count(values, "on") == 1 &&
        std::ranges::count(values, "off") == 1) {
        bool on = control.value == "on";
        return ImGui::Checkbox("##on", &on) ? std::optional(on ? "on" : "off") : std::nullopt;
    }
    float needed = 0;
    for (const std::string& value : values)
        needed += buttonWidth(value) + px(3);
    if (needed <= roomLeft()) return choiceButtons(control);

    std::optional<std::string> chosen;
    ImGui::SetNextItemWidth(roomLeft());
    if (!ImGui::BeginCombo("##choice", control.value.c_str())) return chosen;
    for (std::size_t index = 0; index < values.size(); ++index) {
        const WithId id(index);
        if (listRow("value", values[index], {}, values[index] == control.value)) chosen = values[index];
    }
    if (chosen) ImGui::CloseCurrentPopup();
    ImGui::EndCombo();
    return chosen;
}

std::optional<std::string> numberWidget(const OptionControl& control) {
    const Option& option = control.option;
    std::vector<float> numbers = parseNumbers(control.value);
    ImGui::SetNextItemWidth(roomLeft());
    // The picker's own swatch would show linear values as if they were sRGB, so these are sliders too.
    const bool colour = option.kind == Option::Kind::Colour;
    const float min = colour ? 0 : option.min;
    const float max = colour ? 1 : option.max;
    if (!ImGui::SliderScalarN("##numbers", ImGuiDataType_Float, numbers.data(),
                              static_cast<int>(numbers.size()), &min, &max, "%.2f",
                              ImGuiSliderFlags_AlwaysClamp))
        return std::nullopt;
    for (float& number : numbers)
        number = ImClamp(number, min, max); // rounding to two places may have left the range
    return formatNumbers(numbers);
}

} // namespace

void drawOptions(const Ui& ui) {
    float labelWidth = 0;
    for (const OptionControl& control : ui.view.options)
        labelWidth = ImMax(labelWidth, widthOf(control.option.label) + px(8));
    labelWidth = ImMin(labelWidth, roomLeft() * 0.42F);

    std::size_t index = 0;
    for (const OptionControl& control : ui.view.options) {
        const WithId id(index);
        const Option& option = control.option;
        std::optional<std::string> changed;
        if (index++ == 0) {
            changed = choiceButtons(control);
            muted(ui.view.variantSummary);
        } else {
            const float left = ImGui::GetCursorPosX();
            ImGui::AlignTextToFramePadding();
            text(fitted(option.label, labelWidth - px(4)));
            if (ImGui::IsItemHovered())
                showTooltip("--set " + option.key + "=" + control.value, option.label + ". " + option.help);
            ImGui::SameLine();
            ImGui::SetCursorPosX(left + labelWidth);
            changed = option.kind == Option::Kind::Choice ? choiceWidget(control) : numberWidget(control);
        }
        if (changed) ui.requests.options.emplace_back(option.key, *changed);
    }
    drawModelControls(ui);
}

} // namespace vkstages::ui
