#pragma once

#include <cstdint>
#include <vulkan/vulkan_core.h>

// Between `vkstages record` and the layer in the program that it starts.
namespace vkstages::layer::recorder {

// Environment variables. The first switches the recorder on.
inline constexpr const char* folderVariable = "VKSTAGES_RECORD_FOLDER";
inline constexpr const char* frameVariable = "VKSTAGES_RECORD_FRAME";
inline constexpr const char* keepRunningVariable = "VKSTAGES_RECORD_KEEP_RUNNING";

// Files in that folder, each written atomically.
inline constexpr const char* seenFile = "seen.json";         // a capture of what was seen so far
inline constexpr const char* pictureFile = "picture.texels"; // a PictureHeader, then the texels
inline constexpr const char* reachedFile = "reached";        // seen.json has the frame that was asked for
inline constexpr const char* doneFile = "done";              // nothing more will be written
inline constexpr const char* stopFile = "stop";   // from `record`, which is about to end the program
inline constexpr const char* savedFile = "saved"; // the answer: seen.json is up to date

struct PictureHeader {
    VkFormat format = VK_FORMAT_UNDEFINED;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t premarked = 0; // as in capture::Texels
};

} // namespace vkstages::layer::recorder
