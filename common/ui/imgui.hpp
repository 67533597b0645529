#pragma once

// ImGui with its vector arithmetic, which older versions keep in the internal header.
#include <imgui.h>
#include <imgui_internal.h>

// From 1.92 on, ImGui draws each glyph into its atlas when it is first needed, at any size and density.
#define VKSTAGES_GLYPHS_ON_DEMAND (IMGUI_VERSION_NUM >= 19200)
