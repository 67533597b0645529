#pragma once

#include "layer/object_table.hpp"

namespace vkstages::layer {

// What the CPU put into buffers, as far as it can be known without reading the device's memory back.
// Only a buffer's start is kept: 1 MiB of one that shaders read as a block, 64 KiB of any other.
class BufferContents {
public:
    explicit BufferContents(ObjectTable& objects) : objects_(objects) {}

    void bound(ObjectId buffer, ObjectId memory) { buffersIn_[memory].insert(buffer); }
    void mapped(ObjectId memory, VkDeviceSize offset, std::span<const std::byte> bytes);
    void unmapping(ObjectId memory);      // the last chance to look
    void addressed(const Object& buffer); // it has its address
    void destroyed(ObjectId id);

    // Null where they are not known. The same pointer for as long as they stay the same.
    std::shared_ptr<const capture::Bytes> contentsOf(ObjectId buffer);

    std::span<const std::byte> mappingOf(ObjectId buffer); // empty unless all of it is mapped

    // The living buffers that words near the start of these bytes point into.
    std::vector<ObjectId> addressedIn(std::span<const std::byte> bytes) const;

    // Follows a submitted copy, and forgets a buffer that another command writes. What shaders write is for
    // the analysis to say. Returns the buffer that the command writes, if any.
    ObjectId execute(const Command& command);

private:
    struct Mapping {
        VkDeviceSize offset;
        std::span<const std::byte> bytes;
    };

    void write(const Object& buffer, VkDeviceSize offset, std::span<const std::byte> bytes);

    ObjectTable& objects_;
    std::map<VkDeviceAddress, std::pair<ObjectId, VkDeviceSize>> addresses_; // with each one's size
    std::unordered_map<ObjectId, Mapping> mappings_;
    std::unordered_map<ObjectId, std::set<ObjectId>> buffersIn_;
    std::unordered_map<ObjectId, std::shared_ptr<const capture::Bytes>> known_;
};

} // namespace vkstages::layer
