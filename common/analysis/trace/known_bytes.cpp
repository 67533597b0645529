#include "analysis/trace/known_bytes.hpp"

#include "capture/raw_memory.hpp"

#include <algorithm>

namespace vkstages::analysis {
namespace {

constexpr std::size_t mostAddresses = 64; // of one draw. A list may go round in a circle.

// Among the buffers of that submit, since a destroyed buffer's address is given out again.
BufferPlace placeOfAddress(const Infos& infos, const capture::Submitted& submitted, VkDeviceAddress address) {
    for (const ObjectId id : submitted.addressed)
        if (const BufferInfo& buffer = infos.buffers[id];
            buffer.address && address - *buffer.address < buffer.size)
            return {id, address - *buffer.address};
    return {};
}

} // namespace

void KnownBytes::follow(const Step& step) {
    blind_ = blind_ || !step.isModelled();
    const bool copiesWritten =
        step.is<cmd::Transfer>() && std::ranges::any_of(step.accesses, [&](const Access& access) {
            return !access.write && writtenByShader(access.object);
        });
    for (const Access& access : step.accesses)
        if (access.write && !access.isImage() && (access.kind == Access::Kind::Descriptor || copiesWritten))
            written_.insert(access.object);
}

std::span<const std::byte> KnownBytes::at(const Infos& infos, const capture::Command& command,
                                          BufferPlace place) const {
    if (!command.submitted) return {};
    const auto found = command.submitted->buffers.find(place.buffer);
    if (found == command.submitted->buffers.end() || !found->second || place.offset >= found->second->size())
        return {};
    // Through a mapping, the layer looks again at each submit.
    if (const BufferInfo& buffer = infos.buffers[place.buffer];
        !buffer.mapped && (writtenByShader(place.buffer) ||
                           (blind_ && (buffer.usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) != 0)))
        return {};
    return std::span(*found->second).subspan(place.offset);
}

BlockBytes bytesBehind(const Infos& infos, const KnownBytes& known, const capture::Command& command,
                       const BoundState& state, const Draw& draw, const shader::Block& block) {
    if (block.kind == shader::BlockKind::PushConstant) return {.bytes = state.pushConstants};
    const BoundBinding* binding =
        block.set < draw.sets.size() ? draw.sets[block.set].find(block.binding) : nullptr;
    if (binding == nullptr || binding->descriptors.empty()) return {};
    const BoundDescriptor& bound = binding->descriptors.front();
    const BufferPlace place{bound.descriptor.buffer, bound.descriptor.offset + bound.dynamicOffset};
    const std::span<const std::byte> bytes = known.at(infos, command, place);
    return {place, bytes.first(std::min<VkDeviceSize>(bound.descriptor.range, bytes.size()))};
}

void followAddresses(const Infos& infos, const KnownBytes& known, const capture::Command& command,
                     const BoundState& state, Draw& draw) {
    draw.addresses.clear();
    if (!command.submitted || command.submitted->addressed.empty()) return;
    const auto add = [&](const shader::Reflection& shader, const shader::Block& holder,
                         const BlockBytes& behind) {
        for (const shader::Pointer& pointer : holder.pointers) {
            if (pointer.offset + sizeof(VkDeviceAddress) > behind.bytes.size()) continue;
            const AddressLink link{
                &shader,
                &holder,
                &pointer,
                &shader.pointees[pointer.pointee],
                behind.place,
                placeOfAddress(infos, *command.submitted,
                               capture::load<VkDeviceAddress>(&behind.bytes[pointer.offset]))};
            if (link.to.buffer != ObjectId::None && draw.addresses.size() < mostAddresses &&
                std::ranges::count(draw.addresses, link) == 0)
                draw.addresses.push_back(link);
        }
    };
    for (const auto& shader : infos.pipelines[draw.pipeline].shaders)
        for (const shader::Block& block : shader->blocks)
            if (block.used && !block.pointers.empty())
                add(*shader, block, bytesBehind(infos, known, command, state, draw, block));
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile
    for (std::size_t next = 0; next < draw.addresses.size(); ++next)
        if (const AddressLink link = draw.addresses[next]; link.pointee->read)
            add(*link.shader, link.pointee->block, {link.to, known.at(infos, command, link.to)});
}

} // namespace vkstages::analysis
