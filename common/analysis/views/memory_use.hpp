#pragma once

#include "analysis/commands/infos.hpp"

namespace vkstages::analysis {

struct Allocation {
    ObjectId memory{};
    VkDeviceSize size = 0;
    std::uint32_t type = 0;
    std::vector<ObjectId> resources; // the living images and buffers that are bound to it
};

struct HeapUse {
    VkDeviceSize size = 0;
    VkMemoryHeapFlags flags = 0;
    std::vector<std::uint32_t> types;
    std::vector<Allocation> allocations; // the largest first
    VkDeviceSize allocated = 0;
};

std::vector<HeapUse> heapsOf(const capture::Capture& capture, const Infos& infos);

struct TypeFit {
    enum class Verdict { Chosen, Fits, NotAllowed, NotMappable };

    Verdict verdict = Verdict::Fits;
    std::string reason;
};

// For each memory type of the device: whether this image or buffer could live there, and why.
std::vector<TypeFit> typesFitting(const capture::Capture& capture, const Infos& infos,
                                  const capture::Object& resource);

} // namespace vkstages::analysis
