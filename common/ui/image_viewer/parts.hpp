#pragma once

#include "ui/image_viewer/stepping.hpp"

// The pieces of the Image panel, which share Stepping::viewer.
namespace vkstages::ui {

// Follows the selection, finds the image again after a rebuild, and keeps the mip and the layer in range.
// Returns false where the stage has no image.
bool settleViewer(const Ui& ui);
void viewImage(const Ui& ui, ObjectId image);
analysis::Look viewerLook(const Ui& ui, const Sight& sight);

void drawImageChooser(const Ui& ui); // thumbnails
void drawViewerControls(const Ui& ui, const Sight& sight);
void drawCanvas(const Ui& ui, const ImRect& box, const Sight& sight); // pans and zooms
void drawPixelReadout(const Ui& ui, const Sight& sight);
float pixelReadoutHeight(const Ui& ui);

// The texel at a place that is given as a part of the image's size.
std::array<std::uint32_t, 2> texelUnder(const capture::Texels& texels, ImVec2 place);
std::string valueText(const capture::Channel& channel, double value);
ImU32 inkOn(ImU32 fill);

// Empty where this device's are not the standard ones.
std::vector<std::array<float, 2>> samplePositions(const Ui& ui, std::uint32_t samples);

} // namespace vkstages::ui
