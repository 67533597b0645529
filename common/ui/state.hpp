#pragma once

// Between the host and the window's contents. In each frame the host fills a View, the UI draws it and
// changes its own State, and the host then carries out the Requests. The UI makes no Vulkan call.
//
// A feature with more to exchange has a struct of its own, in its own header, that both sides read and
// write; here it is only declared, so that changing it does not rebuild every panel.

#include "capture/capture.hpp"
#include "stage/options.hpp"
#include "ui/imgui.hpp"

namespace vkstages {
struct Pixels;
}
namespace vkstages::analysis {
struct Analysis;
struct FrameAnalysis;
struct Infos;
} // namespace vkstages::analysis

namespace vkstages::ui {

using capture::ObjectId;

struct StageLabel {
    std::string id;
    std::string title;
    std::string summary;
};

struct OptionControl {
    Option option; // with only the values that the device offers
    std::string value;
};

struct Notice {
    capture::Severity severity = capture::Severity::Error;
    std::string text;
};

// Pictures of the UI's own, drawn texel for texel with no filtering.
class Textures {
public:
    // Replaces the one of that name, and keeps its id. The pixels are sRGB.
    virtual ImTextureID upload(const std::string& name, const Pixels& pixels) = 0;

protected:
    ~Textures() = default;
};

struct CaptureFile;

struct View {
    const CaptureFile* file = nullptr; // where the frame is from one

    std::vector<StageLabel> stages;
    std::optional<std::size_t> stage; // the chosen one
    std::string variantSummary;
    std::vector<OptionControl> options; // those that apply to the variant, "variant" first
    bool orbitCamera = false;
    bool paused = false;

    ImTextureID picture = {};    // null where no stage runs
    std::string whyNoPicture;    // in that case
    std::string whyNoValidation; // empty where it is on
    std::vector<Notice> notices;

    // One recent frame, replaced a few times a second. Never null; empty where no stage runs.
    std::shared_ptr<const capture::Capture> capture;
    std::shared_ptr<const analysis::Analysis> analysis;
};

// The stage is chosen before the options are set, so that one frame can ask for both.
struct Requests {
    std::optional<std::string> stage; // by id
    bool defaultOptions = false;
    std::vector<std::pair<std::string, std::string>> options;
    std::optional<bool> paused;
    std::optional<VkPresentModeKHR> presentMode;
    std::optional<bool> fullScreen;
    bool screenshot = false;
    bool quit = false;
    bool resetCamera = false;
    ImVec2 orbit{}; // dragged, in picture heights
    float zoom = 0; // wheel steps
    std::optional<std::size_t> dismissNotice;
    std::vector<Notice> notices;
    std::optional<VkExtent2D> pictureSize; // in pixels; nothing while the picture is out of sight
    bool redraw = false;                   // draw again soon, even in a pause with no input
};

// What is remembered between runs.
struct Settings {
    bool light = false;
    float zoom = 1;
    float left = 0.25F;   // of the window's width
    float right = 0.35F;  // the same
    float bottom = 0.24F; // of its height
    std::string panel = "resources";
    std::string language; // empty for the system's

    bool operator==(const Settings&) const = default;
};

// Shared by all panels.
struct Selection {
    ObjectId object{};
    // Objects are made afresh when the stage is rebuilt, and are then found again by this.
    // To select by name, set it and clear `object`.
    std::string objectName;
    std::optional<std::size_t> command; // of the timeline that is shown
    capture::CallId call{};             // of that command, by which it is found again in another frame
    std::optional<std::size_t> barrier; // among the barriers of that timeline
    std::string member;                 // of a create info, which a lesson points at
};

enum class Workspace { Stage, Lab };
enum class SideTab { Lesson, Code };

struct State {
    Settings settings;
    Workspace workspace = Workspace::Stage;
    SideTab sideTab = SideTab::Lesson;
    Selection selection;
    bool showSetup = false;          // the timeline has the one-time uploads, not the frame
    std::optional<std::size_t> step; // in a pause: everything is shown as it is after this command
    int revealing = 0;               // for this many frames, panels scroll to what is selected
    bool fullScreen = false;
    bool presenting = false; // large type
    bool showKeys = false;
};

struct KeyPress {
    std::string name; // "space", "left", "pagedown", "f1", or what the key types on this keyboard: "t", "+"
    int digit = -1;   // on the number row or the keypad, whatever the layout makes of that key
    bool ctrl = false;
    bool shift = false;
};

struct Stepping;    // read-back images and the draws' statistics
struct Experiments; // mistakes and edits
struct Course;      // lessons, source files and shader edits
struct Machine;     // devices, surface and swapchain
struct ModelImport; // loading a model
class Lab;

// What every drawing function is handed.
struct Ui {
    const View& view;
    State& state;
    Requests& requests;
    Textures& textures;
    std::span<const KeyPress> keys; // pressed since the last frame, and not typed into a text field

    Stepping* stepping = nullptr;
    Experiments* experiments = nullptr;
    Course* course = nullptr;
    Machine* machine = nullptr;
    ModelImport* modelImport = nullptr;
    Lab* lab = nullptr; // only while it is the workspace

    const capture::Capture& capture() const { return *view.capture; }
    const analysis::Analysis& analysis() const { return *view.analysis; }
    const analysis::Infos& infos() const;
    // The frame or the set-up, whichever the timeline shows.
    const std::vector<capture::Command>& commands() const;
    const analysis::FrameAnalysis& timeline() const;

    void select(ObjectId object) const;
    void selectCommand(std::size_t command, bool inSetup) const; // moves the step too, while stepping
    void stepTo(std::size_t command) const;                      // pauses
    void showPanel(std::string_view id) const;
};

} // namespace vkstages::ui
