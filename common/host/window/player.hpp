#pragma once

#include "host/arguments.hpp"
#include "host/window/inspection.hpp"
#include "host/window/notices.hpp"
#include "host/window/presenter.hpp"
#include "host/window/shelf.hpp"

namespace vkstages::host {

// Which stage runs, with which options, camera and time. Changes are asked for at any moment and made in
// `update`. Where one fails, a notice says why and what ran before goes on.
class Player {
public:
    Player(const Device& device, Notices& notices);

    void choose(const std::shared_ptr<const Plugin>& plugin); // with the options that it had last
    void setOptions(OptionValues options);
    void rebuild() { rebuild_ = true; } // something that the stage is made from has changed
    // Called on each recipe just before a stage is made from it.
    void onRecipe(std::function<void(StageRecipe&)> amend) { amendments_.push_back(std::move(amend)); }

    void stop(const std::string& reason); // until a stage is chosen
    void leaveDevice();                   // which is about to go; the stage starts again on the next one

    void setPaused(bool paused);
    void setTime(double seconds) { time_ = seconds; }
    void moveCamera(ImVec2 drag, float wheel);
    void resetCamera();

    void update(const Presenter& presenter, VkExtent2D picture);
    bool wantsFrame() const;
    // Whether its frames take so long that a panel could not be scrolled between them.
    bool isSlow() const { return slow_ && !inspection_.restarted(); }
    // Draws the stage where it wants a frame, and the UI where there is one.
    void draw(Presenter& presenter, bool pictureInSight, const ImDrawData* ui, ImU32 background);

    const std::optional<OptionValues>& options() const { return wanted_; } // of the chosen stage
    RunningStage* stage() const { return stage_.get(); }                   // null where none runs
    const std::string& whyStopped() const { return whyStopped_; }
    float time() const { return static_cast<float>(time_); }
    const Orbit& orbit() const { return orbit_; }
    bool paused() const { return paused_; }
    Inspection& inspection() { return inspection_; }
    const Inspection& inspection() const { return inspection_; }

private:
    void start(const Presenter& presenter, VkExtent2D picture);

    const Device& device_;
    Notices& notices_;
    std::vector<std::function<void(StageRecipe&)>> amendments_;

    std::optional<OptionValues> wanted_;
    std::map<std::string, OptionValues> lastOptions_; // by stage id
    bool rebuild_ = false;
    Shelf shelf_;
    std::unique_ptr<RunningStage> stage_;
    bool slow_ = false; // its last frame
    std::uint64_t swapchainGeneration_ = 0;
    std::string whyStopped_;
    Inspection inspection_;

    bool paused_ = false;
    double time_ = 0;
    std::optional<std::chrono::steady_clock::time_point> lastFrame_;
    Orbit orbit_;
};

} // namespace vkstages::host
