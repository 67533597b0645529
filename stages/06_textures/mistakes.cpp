// Mistakes to switch on. Each is an edit to the calls of the correct code beside this file.

#include "variants.hpp"

namespace vkstages {

std::vector<Mistake> describeMistakes() {
    return {
        {
            .id = "albedo-unorm",
            .title = "A colour texture read as UNORM",
            .kind = Mistake::Kind::Legal,
            .symptom = "The colours are washed out.",
            .cause = "The texels are sRGB-encoded. As UNORM they are never decoded, and are then encoded "
                     "again for the screen.",
            .cure = "Give colour textures an SRGB format.",
            .hints = {"The lighting is right, but the colours are not.", "What does a byte of 128 stand for?",
                      "Read the formats of the textures."},
            .edits = {{.call = "vkCreateImage",
                       .path = "pCreateInfo.format",
                       .from = "VK_FORMAT_R8G8B8A8_SRGB",
                       .to = "VK_FORMAT_R8G8B8A8_UNORM"},
                      {.call = "vkCreateImageView",
                       .path = "pCreateInfo.format",
                       .from = "VK_FORMAT_R8G8B8A8_SRGB",
                       .to = "VK_FORMAT_R8G8B8A8_UNORM"}},
        },
        {
            .id = "normal-map-srgb",
            .title = "A normal map read as sRGB",
            .kind = Mistake::Kind::Legal,
            .symptom = "The lighting is bent to one side.",
            .cause = "The texels are directions, not colours. Decoding them as sRGB turns 0.5 into 0.21, "
                     "which tilts every normal.",
            .cure = "Give normal maps, and other data, a format that is not SRGB: here, UNORM.",
            .hints = {"The colours are right, but the lighting is not.", "Set Show to normals.",
                      "Read the formats of the textures."},
            .options = {{"normal-map", "on"}},
            .edits = {{.call = "vkCreateImage",
                       .path = "pCreateInfo.format",
                       .from = "VK_FORMAT_R8G8B8A8_UNORM",
                       .to = "VK_FORMAT_R8G8B8A8_SRGB"},
                      {.call = "vkCreateImageView",
                       .path = "pCreateInfo.format",
                       .from = "VK_FORMAT_R8G8B8A8_UNORM",
                       .to = "VK_FORMAT_R8G8B8A8_SRGB"}},
        },
        {
            .id = "max-lod-zero",
            .title = "maxLod left at 0",
            .kind = Mistake::Kind::Legal,
            .symptom = "The far floor shimmers, although it has mipmaps.",
            .cause = "The sampler clamps the level of detail to maxLod, so only level 0 is ever read.",
            .cure = "Set maxLod to VK_LOD_CLAMP_NONE.",
            .hints = {"Look at the far floor.", "The images do have their mip levels.",
                      "Read the sampler's create info."},
            .options = {{"floor", "on"}, {"mipmaps", "on"}, {"anisotropy", "1"}},
            .edits = {{.call = "vkCreateSampler", .path = "pCreateInfo.maxLod", .to = "0"}},
        },
    };
}

} // namespace vkstages
