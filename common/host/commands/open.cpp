// The window on a capture: the inspector's panels, and the picture that the program presented.
#include "base/error.hpp"
#include "base/files.hpp"
#include "host/commands/commands.hpp"
#include "host/recordings.hpp"
#include "host/window/display.hpp"
#include "host/window/screenshots.hpp"
#include "host/window/stored_settings.hpp"
#include "host/window/styling.hpp"
#include "import/image.hpp"
#include "ui/shell/capture_file.hpp"
#include "ui/widgets/theme.hpp"

namespace vkstages::host {
namespace {

Pixels pictureOf(const capture::Recording& recording, const std::filesystem::path& file) {
    if (recording.picture.empty()) return {};
    const std::string name = utf8Of(file) + ": its picture";
    if (importing::countPixels(recording.picture, name) > std::uint64_t{8192} * 8192)
        throw InputError(name + " is larger than any screen.");
    return importing::decodeImage(recording.picture, name);
}

class CaptureWindow {
public:
    explicit CaptureWindow(const Arguments& arguments)
        : display_(arguments), stored_(notices_), state_{.settings = stored_.settings()} {}

    void show(ui::View view, ui::CaptureFile file, const Pixels& picture) {
        const bool fits =
            std::max(picture.width, picture.height) <= display_.device().gpu().limits.maxImageDimension2D;
        if (!fits) file.notes.emplace_back("The picture is too large for this device to show.");
        state_.settings.panel = view.analysis->findings.empty() ? "resources" : "findings";
        for (;;) {
            try {
                if (fits && !picture.rgba.empty())
                    view.picture = presenter_.textures().upload("presented", picture);
                return run(view, file);
            } catch (const VulkanError& fault) {
                notices_.add(capture::Severity::Warning, display_.recover(fault));
                style_.reset();
            }
        }
    }

private:
    void run(ui::View& view, const ui::CaptureFile& file) {
        constexpr int framesToRest = 4; // ImGui takes a few to come to rest after an event
        for (int owed = framesToRest; !window_.closing();) {
            const bool minimised =
                window_.framebufferSize().width == 0 || window_.framebufferSize().height == 0;
            const Input::Events events = input_.wait(owed > 0 && !minimised ? 0 : 0.1);
            if (events.any || notices_.expire()) owed = framesToRest;
            if (owed == 0 || !presenter_.fit(window_.framebufferSize(), VK_PRESENT_MODE_FIFO_KHR)) continue;
            owed = std::max(owed - 1, draw(view, file, events) ? 1 : 0);
            display_.noteFrameDrawn();
            window_.setTitle(file.name + " - vkstages");
        }
    }

    // Returns whether another frame is wanted.
    bool draw(ui::View& view, const ui::CaptureFile& file, const Input::Events& events) {
        restyle(window_, state_, presenter_.textures(), style_);
        state_.fullScreen = window_.fullScreen();
        view.notices = notices_.all();
        ui::Requests requests;
        input_.beginUiFrame();
        ui::drawCaptureShell({view, state_, requests, presenter_.textures(), events.keys}, file);
        ImGui::Render();
        if (!ImGui::IsAnyMouseDown()) stored_.store(state_.settings);

        if (requests.dismissNotice) notices_.dismiss(*requests.dismissNotice);
        for (const ui::Notice& notice : requests.notices)
            notices_.add(notice.severity, notice.text);
        if (requests.quit) window_.close();
        if (requests.fullScreen) window_.setFullScreen(*requests.fullScreen);
        try {
            if (requests.screenshot) presenter_.askForScreenshot();
        } catch (const InputError& error) {
            notices_.error(error.what());
        }
        presenter_.draw(nullptr, ImGui::GetDrawData(), ui::palette().window);
        if (const std::optional<Pixels> screenshot = presenter_.takeScreenshot())
            saveScreenshot(*screenshot, "capture", notices_);
        return requests.redraw || requests.screenshot || presenter_.missedFrame();
    }

    Display display_;
    Window& window_ = display_.window();
    Input& input_ = display_.input();
    Presenter& presenter_ = display_.presenter();
    Notices notices_;
    StoredSettings stored_;
    ui::State state_;
    std::optional<Style> style_;
};

} // namespace

ExitStatus openCapture(const Arguments& arguments) {
    const capture::Recording recording = loadCaptureArgument(arguments);
    const Pixels picture = pictureOf(recording, arguments.capture);
    const ui::View view{
        .whyNoValidation = recording.capture.validated
                               ? ""
                               : "It was recorded without validation, so invalid calls may go unreported.",
        .capture = std::make_shared<capture::Capture>(recording.capture),
        .analysis = std::make_shared<analysis::Analysis>(analysis::analyse(recording.capture))};
    CaptureWindow(arguments).show(view,
                                  {utf8Of(arguments.capture.filename()),
                                   recording.program,
                                   recording.notes,
                                   {picture.width, picture.height}},
                                  picture);
    return ExitStatus::Done;
}

} // namespace vkstages::host
