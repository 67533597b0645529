#include "variants.hpp"

namespace vkstages {
namespace {

bool hasAnisotropy(VkPhysicalDevice device, std::string_view value) {
    VkPhysicalDeviceFeatures features{};
    vkGetPhysicalDeviceFeatures(device, &features);
    // A device with the feature must go up to 16 at least.
    return value == "1" || features.samplerAnisotropy;
}

std::vector<std::string> withScene(const std::string& variantFile, const std::string& fragmentShader) {
    return {variantFile,  "upload.cpp",   "sampler.cpp", "scene.cpp",
            "model.vert", fragmentShader, "shading.glsl"};
}

std::vector<Option> describeOptions() {
    return {
        {
            .key = "filter",
            .label = "Filter",
            .help = "The nearest texel of the nearest level, or a mix of neighbouring texels and levels.",
            .values = {"nearest", "linear"},
            .defaultValue = "linear",
        },
        {
            .key = "address-mode",
            .label = "Address mode",
            .help = "What lies beyond a texture's edge. The floor shows it best.",
            .values = {"repeat", "mirrored-repeat", "clamp-to-edge", "clamp-to-border"},
            .defaultValue = "repeat",
        },
        {
            .key = "mipmaps",
            .label = "Mipmaps",
            .help = "Whether each texture has a chain of smaller copies, for when it is seen from afar.",
            .values = {"off", "on"},
            .defaultValue = "on",
        },
        {
            .key = "anisotropy",
            .label = "Anisotropy",
            .help = "Keeps a texture sharp where it is seen at a slant, by reading more texels. 1 is off, "
                    "and so is any value here without mipmaps.",
            .values = {"1", "2", "4", "8", "16"},
            .defaultValue = "1",
            .available = hasAnisotropy,
        },
        {
            .key = "normal-map",
            .label = "Normal map",
            .help = "Whether the normal map tilts the normals that are lit.",
            .values = {"off", "on"},
            .defaultValue = "on",
            .live = true,
        },
        {
            .key = "floor",
            .label = "Floor",
            .help = "Adds a tiled floor, whose texture is repeated, far away and seen at a slant.",
            .values = {"off", "on"},
            .defaultValue = "off",
        },
        {
            .key = "show",
            .label = "Show",
            .help = "The lit picture, or one of the values that it is made from.",
            .values = {"lit", "albedo", "normals", "mip-level"},
            .defaultValue = "lit",
            .live = true,
        },
        {
            .key = "light-angle",
            .label = "Light angle",
            .help = "Moves the light round the model, in degrees from the front.",
            .kind = Option::Kind::Number,
            .min = -180,
            .max = 180,
            .defaultValue = "-45",
            .live = true,
        },
    };
}

StageInfo describeStage() {
    return {
        .id = "textures",
        .title = "Textures",
        .summary = "A lit model with a colour texture and a normal map: upload, mip chain, sampler.",
        .variants =
            {
                {
                    .id = "combined",
                    .summary = "Each descriptor holds an image and its sampler.",
                    .files = withScene("combined.cpp", "combined.frag"),
                    .create = createCombined,
                },
                {
                    .id = "separate",
                    .summary = "Sampled images and a shared sampler, which the shader puts together.",
                    .files = withScene("separate.cpp", "separate.frag"),
                    .create = createSeparate,
                },
            },
        .options = describeOptions(),
        .orbitCamera = true,
        .mistakes = describeMistakes(),
        .modelViewer = true,
    };
}

} // namespace
} // namespace vkstages

VKSTAGES_PLUGIN(vkstages::describeStage)
