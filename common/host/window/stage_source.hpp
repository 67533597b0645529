#pragma once

#include "host/window/frame_source.hpp"
#include "host/window/player.hpp"
#include "host/window/workbench.hpp"

namespace vkstages::host {

// A stage that runs in this process, on the window's own device. It answers at once, by a replay.
class StageSource final : public FrameSource {
public:
    StageSource(Workbench& bench, Catalogue& catalogue, const OptionValues& first);

    Player& player() { return player_; }

    Name name() const override;
    Features makeFeatures() override;

    const AnalysedFrame& frame() const override { return player_.inspection().frame(); }
    Playback playback() const override;
    void setPaused(bool paused) override { player_.setPaused(paused); }

    std::vector<Answer<capture::ImageContents>>
    readImages(std::size_t command, std::span<const capture::ImagePart> parts) override;
    Answer<Measured> measureDraws() override;

    void describe(ui::View& view) override;
    bool wantsToDraw() const override { return player_.wantsFrame(); }
    void draw(Presenter& presenter, const Scene& scene) override;

    std::optional<std::string> leaveDevice(const VulkanError& fault) override;
    void afterNewDevice(const VulkanError& fault) override;

private:
    Workbench& bench_;
    Catalogue& catalogue_;
    Player player_;
    bool justCaptured_ = false; // frame() is the one that this turn drew
};

} // namespace vkstages::host
