#pragma once

#include "analysis/commands/pipeline.hpp"
#include "capture/render_pass.hpp"

// The objects' create infos as types, with what the analysis needs of each.
namespace vkstages::analysis {

struct ImageInfo {
    VkImageType type = VK_IMAGE_TYPE_2D;
    VkFormat format = VK_FORMAT_UNDEFINED;
    VkExtent3D extent{};
    std::uint32_t mipLevels = 0;
    std::uint32_t arrayLayers = 0;
    std::uint32_t samples = 0;
    VkImageUsageFlags usage = 0;
    VkImageUsageFlags stencilUsage = 0; // where that is given apart
    bool optimal = false;               // its tiling: the CPU cannot write it
    bool sharesMemory = false;          // with another image, or another process
};

struct ImageViewInfo {
    VkFormat format = VK_FORMAT_UNDEFINED;
    capture::ImageRange range;
};

struct BufferInfo {
    VkDeviceSize size = 0;
    VkBufferUsageFlags usage = 0;
    std::optional<VkDeviceAddress> address;
    bool mapped = false;
};

struct BufferViewInfo {
    ObjectId buffer{};
    VkDeviceSize offset = 0;
    VkDeviceSize range = 0;
};

struct SamplerInfo {
    float maxLod = VK_LOD_CLAMP_NONE;
};

struct MemoryInfo {
    VkDeviceSize size = 0;
    std::uint32_t type = 0;
};

struct SwapchainInfo {
    VkFormat format = VK_FORMAT_UNDEFINED;
    std::vector<ObjectId> images;
};

struct SetLayoutInfo {
    struct Binding {
        std::uint32_t binding = 0;
        VkDescriptorType type = VK_DESCRIPTOR_TYPE_SAMPLER;
        std::uint32_t count = 0;
        VkShaderStageFlags stages = 0;

        bool operator==(const Binding&) const = default;
    };
    std::vector<Binding> bindings; // by binding number
    // With these, a binding may be left partly unwritten, or have a length chosen at allocation.
    bool hasBindingFlags = false;
    std::optional<capture::SetContents> beforePush; // of a layout for push descriptors
};

struct SetInfo {
    ObjectId layout{};
};

struct PoolInfo {
    std::uint32_t maxSets = 0;
    std::vector<VkDescriptorPoolSize> sizes;
};

struct PipelineLayoutInfo {
    std::vector<ObjectId> setLayouts;
    std::vector<VkPushConstantRange> pushRanges;
};

struct DeviceInfo {
    std::string name;
    VkDeviceSize uniformAlignment = 0; // minUniformBufferOffsetAlignment
    VkDeviceSize storageAlignment = 0;
    std::vector<VkMemoryType> memoryTypes;
    std::vector<VkMemoryHeap> memoryHeaps;

    VkMemoryPropertyFlags flagsOfType(std::uint32_t type) const {
        return type < memoryTypes.size() ? memoryTypes[type].propertyFlags : 0;
    }
};

// The objects of one type, in order of creation.
template <class Info>
struct InfoTable {
    std::map<ObjectId, Info> all;

    bool has(ObjectId id) const { return all.contains(id); }
    // Any other id gives an empty one, since a faulty program may name anything.
    const Info& operator[](ObjectId id) const {
        static const Info none;
        const auto found = all.find(id);
        return found == all.end() ? none : found->second;
    }
};

struct Infos {
    DeviceInfo device;
    InfoTable<ImageInfo> images;
    InfoTable<ImageViewInfo> imageViews;
    InfoTable<BufferInfo> buffers;
    InfoTable<BufferViewInfo> bufferViews;
    InfoTable<SamplerInfo> samplers;
    InfoTable<MemoryInfo> memory;
    InfoTable<SwapchainInfo> swapchains;
    InfoTable<SetLayoutInfo> setLayouts;
    InfoTable<SetInfo> sets;
    InfoTable<PoolInfo> pools;
    InfoTable<PipelineLayoutInfo> pipelineLayouts;
    InfoTable<Pipeline> pipelines;
    InfoTable<capture::RenderPass> renderPasses;
};

Infos infosOf(const capture::Capture& capture);

} // namespace vkstages::analysis
