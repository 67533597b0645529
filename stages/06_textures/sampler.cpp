// A sampler says how to read. It names no image, so this one serves all of them.

#include "sampler.hpp"

#include "stage/formats.hpp"

namespace vkstages {
namespace {

VkSamplerAddressMode addressModeOf(std::string_view choice) {
    if (choice == "mirrored-repeat") return VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT;
    if (choice == "clamp-to-edge") return VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    if (choice == "clamp-to-border") return VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
    return VK_SAMPLER_ADDRESS_MODE_REPEAT;
}

} // namespace

Owned<VkSampler> createMaterialSampler(const Gpu& gpu, const Options& options) {
    const bool linear = options.choice("filter") == "linear";
    const VkSamplerAddressMode addressMode = addressModeOf(options.choice("address-mode"));
    // Only with mipmaps: an older llvmpipe reads every texel under a pixel, which without them can take
    // minutes.
    const float wanted = options.isOn("mipmaps") ? options.number("anisotropy") : 1;
    const float anisotropy = chooseAnisotropy(gpu.features, gpu.limits, wanted);

    // [region sampler]
    const VkSamplerCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .minFilter = linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .mipmapMode = linear ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = addressMode,
        .addressModeV = addressMode,
        .addressModeW = addressMode,
        .anisotropyEnable = anisotropy > 1,
        .maxAnisotropy = anisotropy,
        .maxLod = VK_LOD_CLAMP_NONE, // 0 would allow only level 0
        .borderColor = VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK,
    };
    // [/region]
    Owned<VkSampler> sampler;
    VK_CHECK(vkCreateSampler(gpu.device, &info, nullptr, sampler.named(gpu, "material sampler")));
    return sampler;
}

} // namespace vkstages
