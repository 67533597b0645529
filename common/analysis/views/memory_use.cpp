#include "analysis/views/memory_use.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {

std::vector<HeapUse> heapsOf(const capture::Capture& capture, const Infos& infos) {
    const std::vector<VkMemoryType>& types = infos.device.memoryTypes;
    std::vector<HeapUse> heaps;
    heaps.reserve(infos.device.memoryHeaps.size());
    for (const VkMemoryHeap& heap : infos.device.memoryHeaps)
        heaps.push_back({.size = heap.size, .flags = heap.flags});
    for (std::uint32_t type = 0; type < types.size(); ++type)
        if (const std::uint32_t heap = types[type].heapIndex; heap < heaps.size())
            heaps[heap].types.push_back(type);

    std::map<ObjectId, std::vector<ObjectId>> residents;
    for (const auto& [id, object] : capture.objects)
        if (object.alive && object.memory) residents[object.memory->memory].push_back(id);
    for (const auto& [id, object] : capture.objects) {
        if (!object.alive || !object.is("VkDeviceMemory")) continue;
        const Allocation allocation{id, infos.memory[id].size, infos.memory[id].type, residents[id]};
        if (allocation.type >= types.size()) continue;
        const std::uint32_t heap = types[allocation.type].heapIndex;
        if (heap >= heaps.size()) continue;
        heaps[heap].allocations.push_back(allocation);
        heaps[heap].allocated += allocation.size;
    }
    for (HeapUse& heap : heaps)
        std::ranges::stable_sort(heap.allocations, std::greater(), &Allocation::size);
    return heaps;
}

std::vector<TypeFit> typesFitting(const capture::Capture& capture, const Infos& infos,
                                  const capture::Object& resource) {
    using Verdict = TypeFit::Verdict;
    std::vector<TypeFit> fits;
    if (!resource.requirements) return fits;
    const capture::Object* memory = resource.memory ? capture.find(resource.memory->memory) : nullptr;
    const bool mapped = memory != nullptr && memory->mapped;

    for (const VkMemoryType& type : infos.device.memoryTypes) {
        const std::size_t index = fits.size();
        const bool mappable = (type.propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0;
        if (index >= 32 || (resource.requirements->memoryTypeBits >> index & 1) == 0) {
            fits.push_back({Verdict::NotAllowed, fmt::format("Bit {} of memoryTypeBits is clear.", index)});
        } else if (mapped && !mappable) {
            fits.push_back(
                {Verdict::NotMappable,
                 fmt::format("Bit {} is set, but the CPU could not map it: it is not HOST_VISIBLE.", index)});
        } else {
            const bool chosen = memory != nullptr && infos.memory[memory->id].type == index;
            fits.push_back({chosen ? Verdict::Chosen : Verdict::Fits,
                            fmt::format("Bit {} of memoryTypeBits is set{}.", index,
                                        mapped ? ", and HOST_VISIBLE lets the CPU map it" : "")});
        }
    }
    return fits;
}

} // namespace vkstages::analysis
