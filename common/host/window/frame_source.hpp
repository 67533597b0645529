#pragma once

#include "capture/texels.hpp"
#include "host/window/analysed_frame.hpp"
#include "host/window/answer.hpp"
#include "host/window/feature.hpp"
#include "host/window/presenter.hpp"

namespace vkstages::host {

// Where the window's frames come from: a stage in this process, or a capture file. The window's loop and its
// general features know a source by this interface alone. No method may wait for another process.
class FrameSource {
public:
    virtual ~FrameSource() = default;

    struct Name {
        std::string id;    // for the names of screenshots
        std::string title; // for the window's
    };
    virtual Name name() const = 0;
    // What the window can do only with this source. They are destroyed before it.
    virtual Features makeFeatures() { return {}; }

    // The frame.

    struct Playback {
        bool paused = false;
        bool settled = false;        // frame() will stay the same frame until something is changed
        bool takesQuestions = false; // in this turn
        std::uint64_t changes = 0;   // counts what has made earlier answers useless, such as a new size
    };
    virtual const AnalysedFrame& frame() const = 0; // an empty one where there is none
    virtual Playback playback() const = 0;
    virtual void setPaused(bool /*paused*/) {}
    // A few times a second even while nothing is drawn: takes in the frames and answers that have arrived.
    // Returns whether there is something new to show.
    virtual bool poll() { return false; }

    // Questions about frame(). Each may be answered at once, in a later `poll`, or never.

    // One answer for each part, as it is after that command.
    virtual std::vector<Answer<capture::ImageContents>>
    readImages(std::size_t command, std::span<const capture::ImagePart> parts) = 0;
    // Findings rest on the draws' statistics, so they come in frame(), which is analysed again.
    struct Measured {};
    virtual Answer<Measured> measureDraws() = 0;

    // The picture.

    // One turn's UI, and the room that it has left for the picture.
    struct Scene {
        const ImDrawData* ui = nullptr;
        ImU32 background = 0;
        VkExtent2D pictureSize{};
        bool pictureInSight = true;
        bool scrolling = false;
    };
    virtual void describe(ui::View& view) = 0;         // the picture, and whether validation saw the frame
    virtual bool wantsToDraw() const { return false; } // even with no input
    // Presents the scene. A source that draws on the window's device adds its own frame.
    virtual void draw(Presenter& presenter, const Scene& scene) {
        presenter.draw(nullptr, scene.ui, scene.background);
    }

    // After a fault, before and after the window's device is made again. The first lets go of all that is on
    // the old one, and returns a sentence where the user loses something by that.
    virtual std::optional<std::string> leaveDevice(const VulkanError& /*fault*/) { return std::nullopt; }
    virtual void afterNewDevice(const VulkanError& /*fault*/) {}
};

} // namespace vkstages::host
