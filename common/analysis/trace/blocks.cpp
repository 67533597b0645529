// The shaders' blocks, each with the bytes that a draw gives it.
#include "analysis/trace/draws.hpp"

#include <algorithm>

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
    const std::vector<BoundBinding>& bindings = draw.sets[block.set]->bindings;
    const auto binding = std::ranges::find(bindings, block.binding, &BoundBinding::binding);
    if (binding == bindings.end() || binding->descriptors.empty()) return {};
    const BoundDescriptor& bound = binding->descriptors.front();
    BlockBytes behind{bound.descriptor.buffer, bound.descriptor.offset + bound.dynamicOffset};
    if (!command.submitted) return behind;
    const auto known = command.submitted->buffers.find(behind.buffer);
    if (known != command.submitted->buffers.end() && known->second && behind.offset < known->second->size())
        behind.bytes =
            std::span(*known->second)
                .subspan(behind.offset, std::min<VkDeviceSize>(bound.descriptor.range,
                                                               known->second->size() - behind.offset));
    return behind;
}

const DataType* cppStructFor(const capture::Capture& capture, const shader::Block& block) {
    const auto found = std::ranges::find(capture.cppStructs, block.type.name, &DataType::name);
    return found == capture.cppStructs.end() ? nullptr : &*found;
}

} // namespace

std::vector<BoundBlock> boundBlocks(const capture::Capture& capture, std::vector<Draw>& draws) {
    std::vector<BoundBlock> blocks;
    // By set, binding, buffer and offset; a push has the command in place of an offset.
    std::map<std::tuple<shader::BlockKind, std::uint32_t, std::uint32_t, ObjectId, std::uint64_t>,
             std::vector<std::size_t>>
        known;
    std::map<ObjectId, Shaders> shaders;
    StateTracker tracker(capture);
    std::size_t applied = 0;

    for (Draw& draw : draws) {
        for (; applied <= draw.command; ++applied)
            tracker.apply(capture.frame.commands[applied], applied);
        const bool firstOfPipeline = !shaders.contains(draw.pipeline);
        if (firstOfPipeline) shaders[draw.pipeline] = shadersOf(capture, draw.pipeline);

        for (const auto& shader : shaders[draw.pipeline])
            for (const shader::Block& block : shader->blocks) {
                const bool pushed = block.kind == shader::BlockKind::PushConstant;
                const BlockBytes behind =
                    pushed ? BlockBytes{.bytes = tracker.state().pushConstants}
                           : bytesBehind(block, draw, capture.frame.commands[draw.command]);
                std::vector<std::size_t>& alike = known[{block.kind, block.set, block.binding, behind.buffer,
                                                         pushed ? tracker.state().lastPush : behind.offset}];
                auto same = std::ranges::find_if(alike, [&](std::size_t index) {
                    return blocks[index].comparison.block.type == block.type;
                });
                if (same == alike.end()) {
                    if (blocks.size() >= mostBlocks && !firstOfPipeline) continue;
                    same = alike.insert(same, blocks.size());
                    blocks.push_back({alignment::compare(block, cppStructFor(capture, block), behind.bytes),
                                      block.kind, block.set, block.binding, 0, behind.buffer, behind.offset,
                                      draw.command});
                }
                blocks[*same].stages |= shader->stage;
                blocks[*same].comparison.block.used |= block.used;
                if (std::ranges::find(draw.blocks, *same) == draw.blocks.end()) draw.blocks.push_back(*same);
            }
    }
    return blocks;
}

} // namespace vkstages::analysis
