// The offsets and the pools behind descriptors.
#include "analysis/commands/shader_fit.hpp"
#include "analysis/rules/rule.hpp"
#include "analysis/trace/draws.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
namespace {

void checkOffset(const Evidence& evidence, Report& report, std::size_t command, VkDescriptorType type,
                 std::uint64_t offset, std::string_view what, std::vector<ObjectId> objects) {
    const bool uniform = withoutDynamic(type) == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    const char* limit = uniform ? "minUniformBufferOffsetAlignment" : "minStorageBufferOffsetAlignment";
    const std::uint64_t alignment =
        uniform ? evidence.infos.device.uniformAlignment : evidence.infos.device.storageAlignment;
    if (alignment == 0 || offset % alignment == 0) return;
    const ObjectId buffer = objects.front();
    if (Finding* finding = report.add(std::move(objects), command)) {
        finding->message = fmt::format("The {} {} into {} is no multiple of this device's {}, which is {}. "
                                       "The GPU cannot start a block there.",
                                       what, offset, evidence.name(buffer), limit, alignment);
        finding->cure = fmt::format(
            "Round the distance between blocks up to {}. It differs among devices, up to 256, so ask for it.",
            limit);
        finding->code = fmt::format(
            "const VkDeviceSize alignment = limits.{};\n"
            "const VkDeviceSize stride = (sizeof(Block) + alignment - 1) / alignment * alignment;",
            limit);
    }
}

// One of a bind's dynamic offsets, with the descriptor that it moves.
struct DynamicOffset {
    std::size_t command;
    std::uint64_t offset;
    VkDescriptorType type;
    const capture::Descriptor& descriptor;
    std::vector<ObjectId> objects; // the buffer, the set and its layout
};

template <class Visit>
void forEachDynamicOffset(const Evidence& evidence, Visit visit) {
    for (std::size_t index = 0; index < evidence.frame.steps.size(); ++index) {
        const auto* bind = evidence.frame.steps[index].as<cmd::BindSets>();
        if (bind == nullptr || bind->dynamicOffsets.empty()) continue;
        std::span<const std::uint32_t> offsets = bind->dynamicOffsets;
        for (const ObjectId set : bind->sets) {
            const capture::SetContents* contents =
                contentsOfSet(evidence.capture, evidence.commands[index], set);
            if (contents == nullptr) break;
            for (const capture::DescriptorBinding& binding : *contents)
                for (const capture::Descriptor& descriptor : binding.descriptors) {
                    if (binding.type == withoutDynamic(binding.type) || offsets.empty()) break;
                    visit(DynamicOffset{index,
                                        offsets.front(),
                                        binding.type,
                                        descriptor,
                                        {descriptor.buffer, set, evidence.infos.sets[set].layout}});
                    offsets = offsets.subspan(1);
                }
        }
    }
}

void checkAlignment(const Evidence& evidence, Report& report) {
    for (std::size_t index = 0; index < evidence.frame.steps.size(); ++index)
        if (const auto* update = evidence.frame.steps[index].as<cmd::UpdateSets>())
            for (const cmd::UpdateSets::Write& write : update->writes)
                for (const BufferPlace& place : write.buffers)
                    checkOffset(evidence, report, index, write.type, place.offset, "descriptor's offset",
                                {place.buffer, write.set});
    forEachDynamicOffset(evidence, [&](const DynamicOffset& moved) {
        checkOffset(evidence, report, moved.command, moved.type, moved.offset, "dynamic offset",
                    moved.objects);
    });
}

void checkDynamicRanges(const Evidence& evidence, Report& report) {
    forEachDynamicOffset(evidence, [&](const DynamicOffset& moved) {
        const capture::Descriptor& descriptor = moved.descriptor;
        const std::uint64_t size = evidence.infos.buffers[descriptor.buffer].size;
        const std::uint64_t room = size - std::min(descriptor.offset, size);
        if (size == 0 || moved.offset + std::min(descriptor.range, room) <= room) return;
        Finding* finding = report.add(moved.objects, moved.command);
        if (finding == nullptr) return;
        finding->message = fmt::format(
            "With the dynamic offset {}, the descriptor's {} run past the end of {}, which has {}.",
            moved.offset, counted(std::min(descriptor.range, room), "byte"), evidence.name(descriptor.buffer),
            size);
        finding->cure = "Give a dynamic descriptor the range of one block, not VK_WHOLE_SIZE, and make the "
                        "buffer large enough for every offset.";
    });
}

void checkPools(const Evidence& evidence, Report& report) {
    for (const PoolUse& pool : evidence.analysis.pools) {
        std::vector<std::string> shortages;
        if (pool.sets > pool.maxSets)
            shortages.push_back(
                fmt::format("{} where maxSets is {}", counted(pool.sets, "set"), pool.maxSets));
        for (const PoolUse::Size& size : pool.sizes)
            if (size.used > size.capacity)
                shortages.push_back(
                    fmt::format("{} of type {} where it has room for {}", counted(size.used, "descriptor"),
                                capture::nameOf("VkDescriptorType", size.type), size.capacity));
        if (shortages.empty() || std::ranges::any_of(evidence.capture.objects, [&](const auto& entry) {
                return entry.second.parent == pool.pool &&
                       evidence.infos.setLayouts[evidence.infos.sets[entry.first].layout].hasBindingFlags;
            }))
            continue;
        if (Finding* finding = report.add({pool.pool})) {
            finding->message = fmt::format("{} was asked for {}. Some drivers allow that; others fail the "
                                           "allocation with VK_ERROR_OUT_OF_POOL_MEMORY.",
                                           evidence.name(pool.pool), listed(shortages));
            finding->cure = "Size the pool for all its sets together: descriptorCount is the descriptors of "
                            "one set times the number of sets.";
        }
    }
}

} // namespace

std::vector<Rule> descriptorRules() {
    using enum RuleId;
    using enum Severity;
    return {
        {.rule = MisalignedOffset,
         .id = "misaligned-offset",
         .severity = Error,
         .title = "Offset is not aligned",
         .vuids = {327, 328, 1971, 1972},
         .ofSetup = true,
         .check = checkAlignment},
        {.rule = RangeOutsideBuffer,
         .id = "range-outside-buffer",
         .severity = Error,
         .title = "Range runs past the buffer",
         .causes = {MisalignedOffset},
         .vuids = {1979, 6715},
         .ofSetup = true,
         .check = checkDynamicRanges},
        {.rule = PoolTooSmall,
         .id = "pool-too-small",
         .severity = Warning,
         .title = "Descriptor pool too small",
         .vuids = {306, 307, 7895, 7896},
         .otherIds = {"WARNING-VkDescriptorSetAllocateInfo-descriptorCount",
                      "WARNING-CoreValidation-AllocateDescriptorSets-WrongType"},
         .check = checkPools},
    };
}

} // namespace vkstages::analysis
