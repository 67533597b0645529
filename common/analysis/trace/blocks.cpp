// The shaders' blocks, each with the bytes that a draw gives it.
#include "analysis/trace/draws.hpp"

#include <algorithm>
#include <set>

namespace vkstages::analysis {
namespace {

constexpr std::size_t mostBlocks = 256;

struct BlockBytes {
    ObjectId buffer{};
    VkDeviceSize offset = 0;
    std::span<const std::byte> bytes;
};

BlockBytes bytesBehind(const shader::Block& block, const Draw& draw, const capture::Command& command) {
    if (block.set >= draw.sets.size()) return {};
    const BoundBinding* binding = draw.sets[block.set].find(block.binding);
    if (binding == nullptr || binding->descriptors.empty()) return {};
    const BoundDescriptor& bound = binding->descriptors.front();
    BlockBytes behind{bound.descriptor.buffer, bound.descriptor.offset + bound.dynamicOffset};
    const std::span<const std::byte> known = knownBytesOf(command, {behind.buffer, behind.offset});
    behind.bytes = known.first(std::min<VkDeviceSize>(bound.descriptor.range, known.size()));
    return behind;
}

const DataType* cppStructFor(const capture::Capture& capture, const shader::Block& block) {
    const auto found = std::ranges::find(capture.cppStructs, block.type.name, &DataType::name);
    return found == capture.cppStructs.end() ? nullptr : &*found;
}

} // namespace

std::vector<BoundBlock> boundBlocks(const capture::Capture& capture, const Infos& infos, Trace& trace) {
    std::vector<BoundBlock> blocks;
    // By set, binding, buffer and offset; a push has the command in place of an offset.
    std::multimap<std::tuple<shader::BlockKind, std::uint32_t, std::uint32_t, ObjectId, std::uint64_t>,
                  std::size_t>
        known;
    std::set<ObjectId> pipelines;
    forEachDraw(infos, trace, [&](Draw& draw, const BoundState& state) {
        const bool firstOfPipeline = pipelines.insert(draw.pipeline).second;
        for (const auto& shader : infos.pipelines[draw.pipeline].shaders)
            for (const shader::Block& block : shader->blocks) {
                const bool pushed = block.kind == shader::BlockKind::PushConstant;
                const BlockBytes behind =
                    pushed ? BlockBytes{.bytes = state.pushConstants}
                           : bytesBehind(block, draw, capture.frame.commands[draw.command]);
                const std::tuple key{block.kind, block.set, block.binding, behind.buffer,
                                     std::uint64_t{pushed ? state.lastPush : behind.offset}};
                const auto [alike, end] = known.equal_range(key);
                auto same = std::find_if(alike, end, [&](const auto& entry) {
                    return blocks[entry.second].comparison.block.type == block.type;
                });
                if (same == end) {
                    if (blocks.size() >= mostBlocks && !firstOfPipeline) continue;
                    same = known.emplace(key, blocks.size());
                    blocks.push_back(
                        {.comparison = alignment::compare(block, cppStructFor(capture, block), behind.bytes),
                         .kind = block.kind,
                         .set = block.set,
                         .binding = block.binding,
                         .buffer = behind.buffer,
                         .offset = behind.offset,
                         .command = draw.command});
                }
                const std::size_t index = same->second;
                blocks[index].stages |= shader->stage;
                blocks[index].comparison.block.used |= block.used;
                if (std::ranges::count(draw.blocks, index) == 0) draw.blocks.push_back(index);
            }
    });
    return blocks;
}

} // namespace vkstages::analysis
