#pragma once

#include "host/window/sandbox.hpp"
#include "support/display.hpp"
#include "support/plugin_copy.hpp"

#include <random>

namespace vkstages::test {

// Does at random whatever a user can do to the window. `plugin` is a stage of theirs that they edit and
// rebuild. With no X server, the pointer is left alone.
class RestlessUser {
public:
    RestlessUser(host::Sandbox& sandbox, const PluginCopy& plugin, const XServer* server, std::uint32_t seed);

    std::string_view choose(); // the next action's name
    void act();                // does it, in one turn of the window's loop
    std::size_t below(std::size_t count) { return random_() % count; } // the same with every library

private:
    struct Action {
        std::string_view name;
        std::size_t weight;
        void (RestlessUser::*perform)(ui::Ui&);
    };
    static const std::vector<Action>& actions();

    template <class Items>
    const auto& oneOf(const Items& items) {
        return *std::next(std::begin(items), static_cast<std::ptrdiff_t>(below(std::size(items))));
    }
    float between(float low, float high) { return low + (high - low) * static_cast<float>(below(101)) / 100; }

    void switchStage(ui::Ui& ui);
    void setOption(ui::Ui& ui);
    void toggleMistake(ui::Ui& ui);
    void editMember(ui::Ui& ui);
    void dropCall(ui::Ui& ui);
    void undo(ui::Ui& ui);
    void step(ui::Ui& ui);
    void showPanel(ui::Ui& ui);
    void pressKey(ui::Ui& ui);
    void moveCamera(ui::Ui& ui);
    void usePointer(ui::Ui& ui);
    void resize(ui::Ui& ui);
    void changePresentMode(ui::Ui& ui);
    void rebuildPlugin(ui::Ui& ui);
    void saveShader(ui::Ui& ui);

    host::Sandbox& sandbox_;
    const PluginCopy& plugin_;
    const XServer* server_;
    std::mt19937 random_;
    const Action* next_ = nullptr;
    ui::KeyPress key_;
};

} // namespace vkstages::test
