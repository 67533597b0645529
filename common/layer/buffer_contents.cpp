#include "layer/buffer_contents.hpp"
#include "capture/raw_memory.hpp"

#include <algorithm>
#include <cstring>

namespace vkstages::layer {
namespace {

VkDeviceSize keptSizeOf(const Object& buffer) {
    constexpr VkBufferUsageFlags blocks = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT |
                                          VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                          VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
    return std::min<VkDeviceSize>(buffer.info["size"].u64(),
                                  (buffer.info["usage"].u32() & blocks) != 0 ? 1 << 20 : 1 << 16);
}

} // namespace

void BufferContents::mapped(ObjectId memory, VkDeviceSize offset, std::span<const std::byte> bytes) {
    mappings_[memory] = {offset, bytes};
}

void BufferContents::unmapping(ObjectId memory) {
    if (const auto buffers = buffersIn_.find(memory); buffers != buffersIn_.end())
        for (const ObjectId buffer : buffers->second)
            contentsOf(buffer);
    mappings_.erase(memory);
}

void BufferContents::addressed(const Object& buffer) {
    addresses_[buffer.address.value_or(0)] = {buffer.id, buffer.info["size"].u64()};
}

std::vector<ObjectId> BufferContents::addressedIn(std::span<const std::byte> bytes) const {
    const std::size_t searched = addresses_.empty() ? 0 : std::min<std::size_t>(bytes.size(), 4096);
    std::vector<ObjectId> buffers;
    for (std::size_t at = 0; at + sizeof(VkDeviceAddress) <= searched; at += 4) {
        const auto address = capture::load<VkDeviceAddress>(&bytes[at]);
        if (const auto found = addresses_.upper_bound(address);
            found != addresses_.begin() &&
            address - std::prev(found)->first < std::prev(found)->second.second)
            buffers.push_back(std::prev(found)->second.first);
    }
    return buffers;
}

void BufferContents::destroyed(ObjectId id) {
    mappings_.erase(id);
    buffersIn_.erase(id);
    known_.erase(id);
    const Object* object = objects_.find(id);
    if (object == nullptr || !object->memory) return;
    if (const auto found = addresses_.find(object->address.value_or(0));
        found != addresses_.end() && found->second.first == id)
        addresses_.erase(found);
    if (const auto buffers = buffersIn_.find(object->memory->memory); buffers != buffersIn_.end())
        buffers->second.erase(id);
}

std::shared_ptr<const capture::Bytes> BufferContents::contentsOf(ObjectId buffer) {
    const Object* object = objects_.find(buffer);
    if (object == nullptr || !object->memory) return nullptr;
    if (const auto found = mappings_.find(object->memory->memory); found != mappings_.end()) {
        const Mapping& mapping = found->second;
        const VkDeviceSize first = std::max(mapping.offset, object->memory->offset);
        if (first - mapping.offset < mapping.bytes.size())
            write(*object, first - object->memory->offset, mapping.bytes.subspan(first - mapping.offset));
    }
    const auto found = known_.find(buffer);
    return found == known_.end() ? nullptr : found->second;
}

std::span<const std::byte> BufferContents::mappingOf(ObjectId buffer) {
    const Object* object = objects_.find(buffer);
    if (object == nullptr || !object->memory) return {};
    const auto found = mappings_.find(object->memory->memory);
    if (found == mappings_.end() || object->memory->offset < found->second.offset) return {};
    const VkDeviceSize start = object->memory->offset - found->second.offset;
    const VkDeviceSize size = object->info["size"].u64();
    if (start + size > found->second.bytes.size()) return {};
    return found->second.bytes.subspan(start, size);
}

void BufferContents::write(const Object& buffer, VkDeviceSize offset, std::span<const std::byte> bytes) {
    const auto found = known_.find(buffer.id);
    const std::span<const std::byte> old =
        found == known_.end() ? std::span<const std::byte>() : *found->second;
    const VkDeviceSize kept = keptSizeOf(buffer);
    // What is known is a prefix: bytes past a gap cannot be kept without making up those in between.
    if (offset >= kept || offset > old.size() || bytes.empty()) return;
    bytes = bytes.first(std::min<VkDeviceSize>(bytes.size(), kept - offset));
    if (offset + bytes.size() <= old.size() && std::memcmp(&old[offset], bytes.data(), bytes.size()) == 0)
        return;

    auto contents = std::make_shared<capture::Bytes>(old.begin(), old.end());
    contents->resize(std::max<std::size_t>(old.size(), offset + bytes.size()));
    std::memcpy(contents->data() + offset, bytes.data(), bytes.size());
    known_[buffer.id] = std::move(contents);
}

ObjectId BufferContents::execute(const Command& command) {
    const bool inInfo =
        command.call == CallId::vkCmdCopyBuffer2 || command.call == CallId::vkCmdCopyImageToBuffer2;
    const Value& args = inInfo ? command.args.fields().front().value : command.args;
    const Object* target = objects_.find(args["dstBuffer"].id());
    if (target == nullptr) return ObjectId::None;

    if (command.call == CallId::vkCmdUpdateBuffer) {
        write(*target, args["dstOffset"].u64(), args["pData"].bytes());
        return target->id;
    }
    const std::shared_ptr<const capture::Bytes> source = contentsOf(args["srcBuffer"].id());
    if (!source) {
        known_.erase(target->id);
        return target->id;
    }
    for (const Value& region : args["pRegions"].items()) {
        const VkDeviceSize from = std::min<VkDeviceSize>(region["srcOffset"].u64(), source->size());
        const VkDeviceSize size = std::min(region["size"].u64(), source->size() - from);
        const VkDeviceSize to = region["dstOffset"].u64();
        write(*target, to, std::span(*source).subspan(from, size));
        // Where the source was known only in part, what the target held past that part is stale.
        const auto known = known_.find(target->id);
        if (size < region["size"].u64() && known != known_.end() && known->second->size() > to + size)
            known->second =
                std::make_shared<capture::Bytes>(known->second->data(), known->second->data() + to + size);
    }
    return target->id;
}

} // namespace vkstages::layer
