#include "host/ui_renderer/textures.hpp"

#include <cstring>
#include <utility>

namespace vkstages::host {
namespace {

// ImGui pads a glyph only on its right and below. REPEAT lends that padding to the glyphs at the atlas's left
// and top, whose edges would otherwise be bolder than elsewhere.
Owned<VkSampler> createFontSampler(const Gpu& gpu) {
    const VkSamplerCreateInfo info{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                   .magFilter = VK_FILTER_LINEAR,
                                   .minFilter = VK_FILTER_LINEAR,
                                   .addressModeU = VK_SAMPLER_ADDRESS_MODE_REPEAT,
                                   .addressModeV = VK_SAMPLER_ADDRESS_MODE_REPEAT};
    Owned<VkSampler> sampler;
    VK_CHECK(vkCreateSampler(gpu.device, &info, nullptr, sampler.named(gpu, "ui font sampler")));
    return sampler;
}

} // namespace

UiTextures::UiTextures(const Gpu& gpu, VkDescriptorSetLayout setLayout, bool srgbTarget)
    : gpu_(gpu), setLayout_(setLayout), srgbTarget_(srgbTarget),
      nearest_(createScreenSampler(gpu, VK_FILTER_NEAREST, "ui sampler")), linear_(createFontSampler(gpu)) {}

void UiTextures::reshape(Texture& texture, VkFormat format, VkExtent2D extent, VkSampler sampler) {
    // A newer picture replaces one that has not been uploaded yet.
    dropUploads(texture);
    if (texture.format == format && texture.extent.width == extent.width &&
        texture.extent.height == extent.height)
        return;

    Texture made{.image = createImage(
                     gpu_, {format, extent, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT},
                     "ui texture"),
                 .format = format,
                 .extent = extent};
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1};
    const VkDescriptorPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                          .maxSets = 1,
                                          .poolSizeCount = 1,
                                          .pPoolSizes = &size};
    VK_CHECK(vkCreateDescriptorPool(gpu_.device, &pool, nullptr, made.pool.named(gpu_, "ui pool")));
    const VkDescriptorSetAllocateInfo set{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, made.pool,
                                          1, &setLayout_};
    VK_CHECK(vkAllocateDescriptorSets(gpu_.device, &set, &made.set));
    const VkDescriptorImageInfo image{sampler, made.image.view, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = made.set,
                                     .descriptorCount = 1,
                                     .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                     .pImageInfo = &image};
    vkUpdateDescriptorSets(gpu_.device, 1, &write, 0, nullptr);
    pending_.textures.push_back(std::exchange(texture, std::move(made)));
}

void UiTextures::dropUploads(const Texture& texture) {
    std::erase_if(pending_.uploads, [&](const Upload& upload) { return upload.texture == &texture; });
}

ImTextureID UiTextures::stage(Texture& texture, std::span<const std::byte> rgba) {
    MappedBuffer staging(gpu_, rgba.size(), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, "ui staging");
    std::memcpy(staging.bytes().data(), rgba.data(), rgba.size());
    pending_.uploads.push_back({&texture, std::move(staging)});
    return idOf(texture);
}

ImTextureID UiTextures::upload(const std::string& name, const Pixels& pixels) {
    Texture& texture = textures_["panel " + name];
    if (pixels.rgba.empty()) return idOf(texture);
    try {
        // Decoded as it is read only where it is encoded again as it is written.
        reshape(texture, srgbTarget_ ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
                {pixels.width, pixels.height}, nearest_);
        stage(texture, std::as_bytes(std::span(pixels.rgba)));
    } catch (const VulkanError& error) {
        failure_ = error;
    }
    return idOf(texture);
}

ImTextureID UiTextures::stageAtlas(const std::string& name, const unsigned char* rgba, int width,
                                   int height) {
    const VkExtent2D extent{static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
    Texture& texture = textures_[name];
    reshape(texture, VK_FORMAT_R8G8B8A8_UNORM, extent, linear_);
    return stage(texture, std::as_bytes(std::span(rgba, std::size_t{4} * extent.width * extent.height)));
}

#if VKSTAGES_GLYPHS_ON_DEMAND

// New glyphs are rare, so the whole atlas is uploaded. One that grows is a new texture beside the old one.
void UiTextures::uploadFonts() {
    for (ImTextureData* atlas : ImGui::GetIO().Fonts->TexList) {
        const std::string name = "fonts " + std::to_string(atlas->UniqueID);
        if (atlas->Status == ImTextureStatus_WantDestroy || atlas->Pixels == nullptr) {
            if (const auto old = textures_.find(name); old != textures_.end()) {
                dropUploads(old->second);
                pending_.textures.push_back(std::move(old->second));
                textures_.erase(old);
            }
            atlas->SetTexID(ImTextureID_Invalid);
            if (atlas->Status == ImTextureStatus_WantDestroy) atlas->SetStatus(ImTextureStatus_Destroyed);
        } else if (atlas->Status != ImTextureStatus_OK || !textures_.contains(name)) { // or the device is new
            atlas->SetTexID(stageAtlas(name, atlas->Pixels, atlas->Width, atlas->Height));
            atlas->SetStatus(ImTextureStatus_OK);
        }
    }
}

#else

void UiTextures::uploadFonts() {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    unsigned char* rgba = nullptr;
    int width = 0;
    int height = 0;
    atlas.GetTexDataAsRGBA32(&rgba, &width, &height);
    atlas.SetTexID(stageAtlas("fonts", rgba, width, height));
    atlas.ClearTexData();
    atlas.ClearInputData(); // its copies of the font files
}

#endif

void UiTextures::copyPicture(VkCommandBuffer commands, VkImage source, VkFormat format, VkExtent2D extent) {
    Texture& texture = textures_["picture"];
    reshape(texture, format, extent, nearest_);
    texture.opaque = true;
    const VkImageCopy region{.srcSubresource = colorLevel(0),
                             .dstSubresource = colorLevel(0),
                             .extent = {extent.width, extent.height, 1}};
    transition(commands, texture.image.handle, VK_IMAGE_LAYOUT_UNDEFINED,
               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyImage(commands, source, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, texture.image.handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    transition(commands, texture.image.handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
               texture.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
}

void UiTextures::beginFrame(VkCommandBuffer commands, std::uint32_t slot) {
    if (failure_) throw VulkanError(*failure_);
    if constexpr (VKSTAGES_GLYPHS_ON_DEMAND) uploadFonts();
    for (const Upload& upload : pending_.uploads) {
        Texture& texture = *upload.texture;
        const VkBufferImageCopy region{.imageSubresource = colorLevel(0),
                                       .imageExtent = {texture.extent.width, texture.extent.height, 1}};
        transition(commands, texture.image.handle, VK_IMAGE_LAYOUT_UNDEFINED,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        vkCmdCopyBufferToImage(commands, upload.staging.handle(), texture.image.handle,
                               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
        transition(commands, texture.image.handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                   texture.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    }
    inFlight_.at(slot) = std::exchange(pending_, {});
}

} // namespace vkstages::host
