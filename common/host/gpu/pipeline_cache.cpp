#include "host/gpu/pipeline_cache.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "host/log.hpp"
#include "platform/system.hpp"

#include <cstring>
#include <fmt/format.h>
#include <mutex>

namespace vkstages::host {
namespace {

// The file is the driver's data followed by a checksum, since drivers trust what they are given.
using Checksum = std::uint64_t;

Checksum checksumOf(std::span<const std::byte> data) {
    Checksum sum = 0xcbf29ce484222325; // FNV-1a, which unlike std::hash is the same in every build
    for (const std::byte byte : data)
        sum = (sum ^ std::to_integer<Checksum>(byte)) * 0x100000001b3;
    return sum;
}

// A file that cannot be read can seldom be written, and the window may go through several devices.
void warnOfCacheOnce(const std::string& message) {
    static std::once_flag warned;
    std::call_once(warned, log, message);
}

std::filesystem::path cacheFileOf(const Gpu& gpu) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(gpu.physicalDevice, &properties);
    return platform::cacheFolder() /
           fmt::format("pipelines-{:x}-{:x}-{:x}.bin", properties.vendorID, properties.deviceID,
                       checksumOf(std::as_bytes(std::span(properties.pipelineCacheUUID))));
}

std::vector<std::byte> readCacheFile(const std::filesystem::path& file) {
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) return {};
    try {
        std::vector<std::byte> data = readFile(file, 256 * mebibyte);
        if (data.size() >= sizeof(Checksum)) {
            Checksum stored = 0;
            std::memcpy(&stored, &data[data.size() - sizeof stored], sizeof stored);
            data.resize(data.size() - sizeof stored);
            if (stored == checksumOf(data)) return data;
        }
        warnOfCacheOnce(utf8Of(file) + ": the pipeline cache is damaged, and starts empty.");
    } catch (const InputError& error) {
        warnOfCacheOnce(std::string(error.what()) + " The pipeline cache starts empty.");
    }
    return {};
}

} // namespace

Owned<VkPipelineCache> loadPipelineCache(const Gpu& gpu) {
    const std::vector<std::byte> data = readCacheFile(cacheFileOf(gpu));
    const VkPipelineCacheCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO,
                                         .initialDataSize = data.size(),
                                         .pInitialData = data.data()};
    Owned<VkPipelineCache> cache;
    VK_CHECK(vkCreatePipelineCache(gpu.device, &info, nullptr, cache.named(gpu, "pipeline cache")));
    return cache;
}

void savePipelineCache(const Gpu& gpu) noexcept {
    try {
        std::size_t size = 0;
        VK_CHECK(vkGetPipelineCacheData(gpu.device, gpu.pipelineCache, &size, nullptr));
        std::vector<std::byte> data(size + sizeof(Checksum));
        VK_CHECK(vkGetPipelineCacheData(gpu.device, gpu.pipelineCache, &size, data.data()));
        const Checksum sum = checksumOf(std::span(data).first(size));
        std::memcpy(&data[size], &sum, sizeof sum);
        std::filesystem::create_directories(platform::cacheFolder());
        writeFile(cacheFileOf(gpu), std::span(data).first(size + sizeof sum));
    } catch (const std::exception& error) {
        warnOfCacheOnce(std::string("the pipeline cache is not kept: ") + error.what());
    }
}

} // namespace vkstages::host
