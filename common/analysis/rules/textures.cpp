// The textures that shaders sample.
#include "analysis/rules/rule.hpp"
#include "analysis/trace/accesses.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <set>

namespace vkstages::analysis {
namespace {

template <class Visit>
void forEachTexture(const Evidence& evidence, Visit visit) {
    for (const Draw& draw : evidence.frame.draws)
        for (const BoundSet& set : draw.sets)
            for (const BoundBinding& binding : set.bindings)
                if (binding.usedBy != 0 && usageOfDescriptor(binding.type) == VK_IMAGE_USAGE_SAMPLED_BIT)
                    for (const BoundDescriptor& bound : binding.descriptors)
                        if (bound.image != ObjectId::None) visit(draw, binding, bound);
}

bool isSrgb(VkFormat format) {
    const auto* described = capture::schema::findFormat(format);
    return described != nullptr && described->components[0].numeric == "SRGB";
}

bool isUnormColour(VkFormat format) {
    const auto* described = capture::schema::findFormat(format);
    return described != nullptr && described->components[0].numeric == "UNORM" &&
           described->components[0].bits == 8 && described->components[2].name != 0;
}

// A texture whose name in the shader says what it holds, and whose format does not suit that.
struct WrongEncoding {
    std::initializer_list<std::string_view> words;
    bool (*isWrong)(VkFormat);
    std::string_view harm;
    std::string_view cure;
};

void checkEncoding(const Evidence& evidence, Report& report, const WrongEncoding& wrong) {
    forEachTexture(evidence, [&](const Draw& draw, const BoundBinding& binding,
                                 const BoundDescriptor& bound) {
        const VkFormat format = evidence.infos.imageViews[bound.descriptor.view].format;
        // What was drawn here, and not loaded from a file, is in whatever encoding the program chose.
        if ((evidence.infos.images[bound.image].usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT) != 0 ||
            !nameHas(binding.shaderName, wrong.words) || !wrong.isWrong(format))
            return;
        if (Finding* finding = report.add({bound.image, bound.descriptor.view}, draw.command)) {
            finding->message =
                fmt::format("The shader calls {} '{}', and reads it as {}. {}", evidence.name(bound.image),
                            binding.shaderName, capture::nameOf("VkFormat", format), wrong.harm);
            finding->cure = wrong.cure;
        }
    });
}

void checkAlbedo(const Evidence& evidence, Report& report) {
    if (std::ranges::none_of(evidence.infos.swapchains.all,
                             [](const auto& entry) { return isSrgb(entry.second.format); }))
        return;
    checkEncoding(
        evidence, report,
        {.words = {"albedo", "diffuse", "basecolo", "base_colo"},
         .isWrong = isUnormColour,
         .harm = "If it holds sRGB colours, as most picture files do, and the shader does not decode them, "
                 "the sRGB backbuffer encodes them a second time and they look washed out.",
         .cure = "Give colour textures an SRGB format."});
}

void checkNormalMaps(const Evidence& evidence, Report& report) {
    checkEncoding(evidence, report,
                  {.words = {"normal"},
                   .isWrong = isSrgb,
                   .harm = "If it holds directions, the sRGB decoding bends them: 0.5 arrives as 0.21.",
                   .cure = "Give data textures a UNORM format."});
}

// Which of them goes with which image, only the shader's code says.
std::set<ObjectId> separateSamplersOf(const Draw& draw) {
    std::set<ObjectId> samplers;
    for (const BoundSet& set : draw.sets)
        for (const BoundBinding& binding : set.bindings)
            if (binding.usedBy != 0 && binding.type == VK_DESCRIPTOR_TYPE_SAMPLER)
                for (const BoundDescriptor& bound : binding.descriptors)
                    samplers.insert(bound.descriptor.sampler);
    return samplers;
}

void checkMipmaps(const Evidence& evidence, Report& report) {
    forEachTexture(evidence, [&](const Draw& draw, const BoundBinding& binding,
                                 const BoundDescriptor& bound) {
        const std::uint32_t levels = evidence.infos.imageViews[bound.descriptor.view].range.mipCount;
        if (levels < 2) return;
        const std::set<ObjectId> samplers = binding.type == VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE
                                                ? separateSamplersOf(draw)
                                                : std::set{bound.descriptor.sampler};
        if (samplers.empty() || std::ranges::any_of(samplers, [&](ObjectId sampler) {
                return evidence.infos.samplers[sampler].maxLod != 0;
            }))
            return;
        if (Finding* finding = report.add({*samplers.begin()}, draw.command)) {
            finding->objects.push_back(bound.image);
            finding->message = fmt::format(
                "{} has {} mip levels, but {} has a maxLod of 0, so only the largest is ever read. Distant "
                "surfaces shimmer.",
                evidence.name(bound.image), levels, evidence.name(*samplers.begin()));
            finding->cure = "Set maxLod to VK_LOD_CLAMP_NONE.";
        }
    });
}

} // namespace

std::vector<Rule> textureRules() {
    using enum RuleId;
    using enum Severity;
    return {
        {.rule = MaxLodZero,
         .id = "max-lod-zero",
         .severity = Warning,
         .title = "Mipmaps are never used",
         .ofSetup = true,
         .check = checkMipmaps},
        {.rule = AlbedoUnorm,
         .id = "albedo-unorm",
         .severity = Note,
         .title = "Colour texture read as UNORM",
         .ofSetup = true,
         .check = checkAlbedo},
        {.rule = NormalMapSrgb,
         .id = "normal-map-srgb",
         .severity = Note,
         .title = "Normal map read as sRGB",
         .ofSetup = true,
         .check = checkNormalMaps},
    };
}

} // namespace vkstages::analysis
