#include "ui/state.hpp"

#include "analysis/analysis.hpp"

namespace vkstages::ui {

const std::vector<capture::Command>& Ui::commands() const {
    return (state.showSetup ? capture().setup : capture().frame).commands;
}

const analysis::Infos& Ui::infos() const {
    return analysis().infos;
}

const analysis::FrameAnalysis& Ui::timeline() const {
    return state.showSetup ? analysis().setup : analysis().frame;
}

void Ui::select(ObjectId object) const {
    const capture::Object* found = capture().find(object);
    state.selection.object = object;
    state.selection.objectName = found != nullptr ? found->name : "";
    state.selection.member.clear();
}

void Ui::selectCommand(std::size_t command, bool inSetup) const {
    state.showSetup = inSetup;
    state.selection.command = command;
    state.selection.call = command < commands().size() ? commands()[command].call : capture::CallId::Unknown;
    state.selection.barrier.reset();
    if (state.step) state.step = inSetup ? std::nullopt : std::optional(command);
}

void Ui::stepTo(std::size_t command) const {
    selectCommand(command, state.showSetup);
    if (state.showSetup) return; // it is over, and can only be read
    state.step = command;
    requests.paused = true;
}

void Ui::showPanel(std::string_view id) const {
    state.workspace = id == "lab" ? Workspace::Lab : Workspace::Stage;
    if (id == "code")
        state.sideTab = SideTab::Code;
    else if (id != "lab")
        state.settings.panel = id;
}

} // namespace vkstages::ui
