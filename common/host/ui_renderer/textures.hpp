#pragma once

#include "host/gpu/transfers.hpp"
#include "stage/image.hpp"
#include "stage/stage.hpp"
#include "ui/state.hpp"

#include <bit>

namespace vkstages::host {

// The images that the UI draws from: the font atlas, the stage's picture, and the panels' own.
class UiTextures final : public ui::Textures {
public:
    struct Texture {
        Image image;
        Owned<VkDescriptorPool> pool;
        VkDescriptorSet set = VK_NULL_HANDLE;
        VkFormat format = VK_FORMAT_UNDEFINED;
        VkExtent2D extent{};
        VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED; // SHADER_READ_ONLY_OPTIMAL once it has contents
        bool opaque = false;
    };

    UiTextures(const Gpu& gpu, VkDescriptorSetLayout setLayout, bool srgbTarget);

    ImTextureID upload(const std::string& name, const Pixels& pixels) override;
    void uploadFonts(); // ImGui's atlas

    ImTextureID picture() { return idOf(textures_["picture"]); }
    // Copies the corner of an image that is in TRANSFER_SRC_OPTIMAL.
    void copyPicture(VkCommandBuffer commands, VkImage source, VkFormat format, VkExtent2D extent);

    // Records the uploads so far, and those that ImGui's atlas needs, and frees what the last frame in this
    // slot held on to.
    void beginFrame(VkCommandBuffer commands, std::uint32_t slot);

    // An id is a pointer before ImGui 1.91.4, and a number since.
    static const Texture& of(ImTextureID id) { return *std::bit_cast<const Texture*>(id); }
    static ImTextureID idOf(const Texture& texture) { return std::bit_cast<ImTextureID>(&texture); }

private:
    struct Upload {
        Texture* texture;
        MappedBuffer staging;
    };
    struct Leftovers {
        std::vector<Texture> textures;
        std::vector<Upload> uploads;
    };

    void reshape(Texture& texture, VkFormat format, VkExtent2D extent, VkSampler sampler);
    ImTextureID stage(Texture& texture, std::span<const std::byte> rgba);
    ImTextureID stageAtlas(const std::string& name, const unsigned char* rgba, int width, int height);
    void dropUploads(const Texture& texture);

    const Gpu& gpu_;
    VkDescriptorSetLayout setLayout_;
    bool srgbTarget_;
    Owned<VkSampler> nearest_;
    Owned<VkSampler> linear_;
    std::map<std::string, Texture> textures_; // a node's address is the texture's id
    std::optional<VulkanError> failure_;      // of `upload`, kept for `beginFrame`: ImGui cannot be unwound
    Leftovers pending_;
    std::array<Leftovers, framesInFlight> inFlight_;
};

} // namespace vkstages::host
