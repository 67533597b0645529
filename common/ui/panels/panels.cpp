#include "ui/panels/panels.hpp"

#include "ui/course/course.hpp"
#include "ui/shell/capture_file.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::ui {

void drawResources(const Ui& ui);
void drawImagePanel(const Ui& ui);
void drawMemory(const Ui& ui);
void drawDevice(const Ui& ui);
void drawPipeline(const Ui& ui);
void drawDescriptors(const Ui& ui);
void drawUniforms(const Ui& ui);
void drawDrawsPanel(const Ui& ui);
void drawLayouts(const Ui& ui);
void drawBarriers(const Ui& ui);
void drawDependencies(const Ui& ui);
void drawSync(const Ui& ui);
void drawCommand(const Ui& ui);
void drawFindings(const Ui& ui);
void drawExperiments(const Ui& ui);

namespace {

constexpr Panel allPanels[] = {
    {"resources", "Objects", "Resources",
     "Every object that is alive, with its create info, its memory and what uses it.", drawResources},
    {"image", "Objects", "Image", "Inside any image, down to the samples of one pixel.", drawImagePanel},
    {"memory", "Objects", "Memory", "Heaps, memory types and allocations.", drawMemory},
    {"device", "Objects", "Device", "Devices, queue families, the swapchain and the limits.", drawDevice},

    {"pipeline", "Drawing", "Pipeline", "From vertex input to blending, and the render pass.", drawPipeline},
    {"descriptors", "Drawing", "Descriptors", "How the shaders reach their buffers and images.",
     drawDescriptors},
    {"uniforms", "Drawing", "Uniforms", "Each block as the shader reads it, beside its C++ struct.",
     drawUniforms},
    {"draws", "Drawing", "Draws", "What is bound for each draw, and how much of it reaches the screen.",
     drawDrawsPanel},

    {"layouts", "Order", "Layouts", "Each change of an image's layout, and who makes it.", drawLayouts},
    {"barriers", "Order", "Barriers", "Every barrier and subpass dependency, with its masks.", drawBarriers},
    {"dependencies", "Order", "Dependencies", "Each read and write, and what orders them.", drawDependencies},
    {"sync", "Order", "Sync", "Frames in flight, with their fences and semaphores.", drawSync},

    {"command", "Calls", "Calls", "The frame's calls, with their arguments.", drawCommand},

    {"findings", "Findings", "Findings", "What the analysis and the validation layer object to.",
     drawFindings},
    {"experiments", "Findings", "Experiments", "What is broken on purpose, with its cause and its cure.",
     drawExperiments},
};

bool isOffered(const Ui& ui, const Panel& panel) {
    return !showsFile(ui) || (panel.id != "image" && panel.id != "experiments");
}

const Panel& chosenPanel(const Ui& ui) {
    const Panel* found = std::ranges::find(allPanels, ui.state.settings.panel, &Panel::id);
    return found != std::end(allPanels) && isOffered(ui, *found) ? *found : allPanels[0];
}

void drawGroupTabs(const Ui& ui, const Panel& chosen) {
    // Coming back to a group opens the panel that was open in it.
    static std::map<std::string_view, std::string_view> lastOpen;
    lastOpen[chosen.group] = chosen.id;
    for (std::size_t index = 0; index < std::size(allPanels); ++index) {
        const Panel& panel = allPanels[index];
        if (index > 0 && allPanels[index - 1].group == panel.group) continue;
        const WithId id(index);
        if (index > 0) sameLineIfFits(buttonWidth(panel.group));
        if (tab("group", panel.group, panel.group == chosen.group))
            ui.showPanel(lastOpen.try_emplace(panel.group, panel.id).first->second);
    }
}

void drawPanelTabs(const Ui& ui, const Panel& chosen) {
    const auto listed = [&](const Panel& panel) {
        return panel.group == chosen.group && isOffered(ui, panel);
    };
    if (std::ranges::count_if(allPanels, listed) < 2) return;
    std::size_t shown = 0;
    for (const Panel& panel : allPanels) {
        if (!listed(panel)) continue;
        const WithId id(shown);
        if (shown++ > 0) sameLineIfFits(buttonWidth(panel.title));
        if (button("panel", panel.title, &panel == &chosen)) ui.showPanel(panel.id);
        if (&panel != &chosen) tooltip(panel.purpose); // once chosen, it would cover the panel
    }
}

} // namespace

std::span<const Panel> panels() {
    return allPanels;
}

void drawInspector(const Ui& ui) {
    const Panel& chosen = chosenPanel(ui);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(4), px(6)});
    drawGroupTabs(ui, chosen);
    drawPanelTabs(ui, chosen);
    ImGui::PopStyleVar();
    ImGui::Dummy({0, 0});

    const WithId id(static_cast<std::size_t>(&chosen - allPanels));
    if (ImGui::BeginChild("contents")) {
        // Each step of a lesson finds its panel at the top.
        const int visit = ui.course != nullptr ? static_cast<int>(ui.course->visit) : 0;
        if (std::exchange(*ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("visit")), visit) != visit)
            ImGui::SetScrollY(0);
        chosen.draw(ui);
    }
    ImGui::EndChild();
}

} // namespace vkstages::ui
