#include "soak/restless_user.hpp"

#include "base/files.hpp"
#include "ui/experiments/editable.hpp"
#include "ui/experiments/experiments_state.hpp"
#include "ui/panels/panels.hpp"

#include <fmt/format.h>

namespace vkstages::test {

RestlessUser::RestlessUser(host::Sandbox& sandbox, const PluginCopy& plugin, const XServer* server,
                           std::uint32_t seed)
    : sandbox_(sandbox), plugin_(plugin), server_(server), random_(seed) {}

const std::vector<RestlessUser::Action>& RestlessUser::actions() {
    static const std::vector<Action> all{{"switch", 10, &RestlessUser::switchStage},
                                         {"option", 12, &RestlessUser::setOption},
                                         {"mistake", 7, &RestlessUser::toggleMistake},
                                         {"edit", 4, &RestlessUser::editMember},
                                         {"drop", 1, &RestlessUser::dropCall},
                                         {"undo", 5, &RestlessUser::undo},
                                         {"step", 12, &RestlessUser::step},
                                         {"panel", 12, &RestlessUser::showPanel},
                                         {"key", 14, &RestlessUser::pressKey},
                                         {"camera", 3, &RestlessUser::moveCamera},
                                         {"pointer", 8, &RestlessUser::usePointer},
                                         {"resize", 6, &RestlessUser::resize},
                                         {"present mode", 1, &RestlessUser::changePresentMode},
                                         {"rebuild", 3, &RestlessUser::rebuildPlugin},
                                         {"shader", 2, &RestlessUser::saveShader}};
    return all;
}

std::string_view RestlessUser::choose() {
    std::vector<const Action*> lots;
    for (const Action& action : actions())
        lots.insert(lots.end(), action.weight, &action);
    next_ = oneOf(lots);
    return next_->name;
}

void RestlessUser::act() {
    sandbox_.turn([&](ui::Ui& ui) { (this->*next_->perform)(ui); });
}

void RestlessUser::switchStage(ui::Ui& ui) {
    ui.requests.stage = oneOf(ui.view.stages).id;
    ui.state.workspace = ui::Workspace::Stage;
}

void RestlessUser::setOption(ui::Ui& ui) {
    if (ui.view.options.empty()) return;
    const Option& option = oneOf(ui.view.options).option;
    std::string value =
        option.values.empty() ? std::to_string(between(option.min, option.max)) : oneOf(option.values);
    const int more = option.kind == Option::Kind::Colour ? 2 : option.kind == Option::Kind::Point ? 1 : 0;
    for (int part = 0; part < more; ++part)
        value += "," + std::to_string(between(option.min, option.max));
    ui.requests.options.emplace_back(option.key, value);
}

void RestlessUser::toggleMistake(ui::Ui& ui) {
    ui::Experiments& experiments = *ui.experiments;
    if (experiments.offered.empty() || experiments.quiz) return;
    const std::string& id = oneOf(experiments.offered).mistake->id;
    if (std::erase(experiments.breakage.mistakes, id) == 0) experiments.breakage.mistakes.push_back(id);
}

// Any that the panels offer, to any value that they offer.
void RestlessUser::editMember(ui::Ui& ui) {
    std::vector<std::pair<const capture::Value*, Edit>> offered;
    const auto offer = [&](const auto& subject, const capture::Value& root) {
        for (const std::string& path : ui::editablePaths(root))
            if (const std::optional<Edit> edit = ui::editOf(subject, path))
                offered.emplace_back(&root, *edit);
    };
    for (const auto& [id, object] : ui.capture().objects)
        offer(object, object.info);
    for (const capture::Command& command : ui.commands())
        offer(command, command.args);
    if (offered.empty() || ui.experiments->quiz) return;

    auto [root, edit] = oneOf(offered);
    // The edit's path starts at the call, and the root may be a create info within it.
    for (const std::string& path : ui::editablePaths(*root)) {
        const capture::Value& now = capture::memberAt(*root, path);
        const std::optional<ui::Editable> editable = ui::editableAt(*root, path, now);
        if (!edit.path.ends_with(path) || !editable) continue;
        const double number = editable->min + (editable->max - editable->min) * between(0, 1);
        if (now.kind() == capture::Value::Kind::Bool)
            edit.to = toText(capture::Value(!now.as<bool>()));
        else if (now.kind() == capture::Value::Kind::Flags)
            edit.to = toText(capture::Value::named(*now.type(), now.u64() ^ oneOf(editable->choices).u64()));
        else if (now.kind() == capture::Value::Kind::Constant)
            edit.to = toText(oneOf(editable->choices));
        else if (now.kind() == capture::Value::Kind::Float)
            edit.to = toText(capture::Value(static_cast<float>(number)));
        else
            edit.to = std::to_string(static_cast<std::uint64_t>(number));
        if (editable->bounded) edit.from = toText(now);
        ui.experiments->breakage.edits.push_back({edit, path});
        return;
    }
}

void RestlessUser::dropCall(ui::Ui& ui) {
    if (ui.commands().empty() || ui.experiments->quiz) return;
    if (const std::optional<Edit> edit = ui::dropOf(oneOf(ui.commands())))
        ui.experiments->breakage.edits.push_back({*edit, edit->call});
}

void RestlessUser::undo(ui::Ui& ui) {
    ui::undoExperiments(ui);
}

void RestlessUser::step(ui::Ui& ui) {
    if (!ui.commands().empty()) ui.stepTo(below(ui.commands().size()));
}

void RestlessUser::showPanel(ui::Ui& ui) {
    if (!ui.capture().objects.empty()) ui.select(oneOf(ui.capture().objects).first);
    ui.showPanel(oneOf(ui::panels()).id);
    ui.state.sideTab = below(6) == 0 ? ui::SideTab::Code : ui::SideTab::Lesson;
    ui.state.showSetup = below(8) == 0;
}

void RestlessUser::pressKey(ui::Ui& ui) {
    static const std::vector<ui::KeyPress> keys{
        {"space"}, {"space"},  {"pagedown"}, {"pagedown"}, {"pagedown"},    {"pageup"},      {"left"},
        {"right"}, {"escape"}, {"escape"},   {"escape"},   {"enter"},       {"down"},        {"r"},
        {"c"},     {"t"},      {"f1"},       {"f12"},      {"+", -1, true}, {"-", -1, true}, {"0", 0, true}};
    key_ = oneOf(keys);
    ui.keys = {&key_, 1};
}

void RestlessUser::moveCamera(ui::Ui& /*ui*/) {
    sandbox_.player().moveCamera({between(-1, 1), between(-1, 1)}, between(-8, 8));
}

// A click, a turn of the wheel or a drag, which the window sees in its next turns.
void RestlessUser::usePointer(ui::Ui& /*ui*/) {
    if (server_ == nullptr) return;
    const VkExtent2D size = sandbox_.window().size();
    std::vector<std::string> words;
    const auto move = [&] {
        words.insert(words.end(), {"mousemove", std::to_string(below(size.width))});
        words.push_back(std::to_string(below(size.height)));
    };
    move();
    const std::size_t kind = below(6);
    words.insert(words.end(), {"mousedown", kind == 0 ? "4" : kind == 1 ? "5" : "1"});
    if (kind == 2) move();
    words.insert(words.end(), {"mouseup", kind == 0 ? "4" : kind == 1 ? "5" : "1"});
    server_->xdotool(words);
}

void RestlessUser::resize(ui::Ui& /*ui*/) {
    constexpr VkExtent2D tiny[] = {{1, 1}, {1, 1}, {1, 500}, {700, 1}, {40, 30}};
    // Mostly small, since a software rasteriser's time goes by the pixel.
    constexpr VkExtent2D usable[] = {{333, 555}, {480, 320}, {512, 384}, {560, 315}, {640, 360},
                                     {641, 401}, {640, 480}, {800, 450}, {1280, 720}};
    sandbox_.window().resize(below(6) == 0 ? oneOf(tiny) : oneOf(usable));
}

void RestlessUser::changePresentMode(ui::Ui& ui) {
    constexpr VkPresentModeKHR modes[] = {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_IMMEDIATE_KHR,
                                          VK_PRESENT_MODE_MAILBOX_KHR};
    ui.requests.presentMode = oneOf(modes);
}

void RestlessUser::rebuildPlugin(ui::Ui& ui) {
    std::filesystem::last_write_time(plugin_.library(), std::filesystem::file_time_type::clock::now());
    if (below(2) == 0) ui.requests.stage = "flat";
}

// One in three does not compile.
void RestlessUser::saveShader(ui::Ui& ui) {
    const float red = between(0, 1);
    writeTextFile(plugin_.shader("colour.glsl"),
                  fmt::format("const vec3 colour = vec3({}, 1, 0){}\n", red, below(3) == 0 ? "" : ";"));
    ui.requests.stage = "flat";
}

} // namespace vkstages::test
