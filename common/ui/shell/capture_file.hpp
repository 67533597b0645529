#pragma once

#include "ui/state.hpp"

// The window on a capture from a file. No stage runs there, so nothing can be changed or replayed.
namespace vkstages::ui {

struct CaptureFile {
    std::string name;
    std::string program;
    std::vector<std::string> notes;
    VkExtent2D pictureSize{}; // of View::picture
};

inline bool showsFile(const Ui& ui) {
    return ui.view.file != nullptr;
}

void drawCaptureBar(const Ui& ui);
void drawCapturePicture(const Ui& ui);

} // namespace vkstages::ui
