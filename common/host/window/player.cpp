#include "host/window/player.hpp"

#include "host/log.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

namespace vkstages::host {

Player::Player(const Device& device, Notices& notices) : device_(device), notices_(notices) {}

void Player::choose(const std::shared_ptr<const Plugin>& plugin) {
    if (wanted_ && wanted_->plugin() == plugin) {
        rebuild_ = rebuild_ || !stage_;
        return;
    }
    const auto last = lastOptions_.find(plugin->info.id);
    setOptions(last != lastOptions_.end() ? last->second.carriedOverTo(plugin)
                                          : OptionValues(plugin, device_.gpu().physicalDevice));
}

void Player::setOptions(OptionValues options) {
    if (stage_ && options.differsOnlyInLiveOptions(stage_->recipe().options)) {
        stage_->setLiveOptions(options);
        lastOptions_.insert_or_assign(stage_->info().id, options);
    } else {
        rebuild_ = true;
    }
    wanted_ = std::move(options);
    inspection_.touch();
}

void Player::setPaused(bool paused) {
    paused_ = paused;
    lastFrame_.reset();
}

void Player::moveCamera(ImVec2 drag, float wheel) {
    if (drag.x == 0 && drag.y == 0 && wheel == 0) return;
    constexpr float radiansPerPicture = 3.5F;
    orbit_.yaw -= drag.x * radiansPerPicture;
    orbit_.pitch = std::clamp(orbit_.pitch + drag.y * radiansPerPicture, -2.0F, 1.5F);
    orbit_.distance = std::clamp(orbit_.distance * std::pow(0.9F, wheel), 0.2F, 6.0F);
    inspection_.touch();
}

void Player::resetCamera() {
    orbit_ = {};
    inspection_.touch();
}

void Player::start(const Presenter& presenter, VkExtent2D picture) {
    device_.waitIdle();
    StageRecipe recipe{*wanted_};
    for (const auto& amend : amendments_)
        amend(recipe);
    inspection_.restart();
    const bool leaving = stage_ && stage_->info().id != wanted_->plugin()->info.id;
    // Before the next one allocates. Should that fail, `update` gives this one its size back.
    const bool packed = leaving && Shelf::pack(*stage_, presenter.stageTarget());
    std::unique_ptr<RunningStage> started;
    try {
        started = shelf_.take(recipe);
        if (started)
            started->resize(presenter.stageTarget(), picture);
        else
            started =
                std::make_unique<RunningStage>(device_, std::move(recipe), presenter.stageTarget(), picture);
    } catch (const StageError& error) {
        if (stage_) {
            notices_.error(error.what());
            wanted_ = stage_->recipe().options;
        } else {
            stop(error.what());
        }
        return;
    }
    if (leaving) orbit_ = {};
    if (packed)
        shelf_.put(std::move(stage_));
    else if (stage_)
        if (const std::vector<std::string> leaked = stage_->stop(); !leaked.empty())
            notices_.add(capture::Severity::Warning, leakMessage(stage_->info(), leaked));
    stage_ = std::move(started);
    lastOptions_.insert_or_assign(stage_->info().id, *wanted_);
    swapchainGeneration_ = presenter.generation();
    whyStopped_.clear();
}

void Player::stop(const std::string& reason) {
    log(reason);
    whyStopped_ = asSentence(reason);
    leaveDevice();
    rebuild_ = false;
}

void Player::leaveDevice() {
    rebuild_ = rebuild_ || whyStopped_.empty();
    shelf_ = {};
    stage_.reset();
    inspection_.clear();
}

void Player::update(const Presenter& presenter, VkExtent2D picture) {
    const VkExtent2D most = presenter.stageTarget().extent();
    picture = {std::clamp(picture.width, 1U, most.width), std::clamp(picture.height, 1U, most.height)};
    if (rebuild_ && wanted_) start(presenter, picture);
    rebuild_ = false; // only now: where the device failed under it, the start is still owed
    if (!stage_) return;

    const VkExtent2D old = stage_->extent();
    if (swapchainGeneration_ == presenter.generation() && old.width == picture.width &&
        old.height == picture.height)
        return;
    device_.waitIdle();
    swapchainGeneration_ = presenter.generation();
    inspection_.restart();
    try {
        stage_->resize(presenter.stageTarget(), picture);
    } catch (const StageError& error) {
        // It is half resized. A fresh start may succeed, as where memory was short.
        stage_.reset();
        start(presenter, picture);
        if (stage_)
            notices_.add(capture::Severity::Warning,
                         std::string(error.what()) + " It has been started again.");
    }
}

bool Player::wantsFrame() const {
    return stage_ && (!paused_ || !inspection_.settled());
}

void Player::draw(Presenter& presenter, bool pictureInSight, const ImDrawData* ui, ImU32 background) {
    if (!stage_ || !pictureInSight || (ui != nullptr && !wantsFrame())) {
        if (ui != nullptr) presenter.draw(nullptr, ui, background);
        lastFrame_.reset();
        return;
    }
    const auto now = std::chrono::steady_clock::now();
    // After a stall, such as a drag of the window, the picture goes on from where it was.
    if (!paused_ && lastFrame_)
        time_ += std::min(std::chrono::duration<double>(now - *lastFrame_).count(), 0.5);
    lastFrame_ = now;

    // In a pause, the frames that are not inspected are a millisecond late. So the uniforms still change from
    // frame to frame, and a race over them is still seen.
    const auto timeOf = [&](const Frame& frame) {
        return static_cast<float>(time_ + (paused_ ? 0.001 * frame.slot : 0));
    };
    std::optional<std::string> failure;
    std::exception_ptr lost; // kept until the frame is over: older validation crashes on one left half done
    const Presenter::StageWork work{stage_->acquireWaitStage(), stage_->extent(), [&](const Frame& frame) {
                                        try {
                                            stage_->record(frame, timeOf(frame), orbit_);
                                        } catch (const StageError& error) {
                                            failure = error.what();
                                        } catch (const VulkanError&) {
                                            lost = std::current_exception();
                                        }
                                    }};
    const std::optional<Frame> drawn = presenter.draw(&work, ui, background);
    slow_ = std::chrono::steady_clock::now() - now > std::chrono::milliseconds(100);
    if (lost) std::rethrow_exception(lost);
    if (failure)
        stop(*failure);
    else if (drawn)
        inspection_.afterFrame(*stage_, *drawn, paused_);
}

} // namespace vkstages::host
