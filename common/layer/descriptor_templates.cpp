// Descriptor update templates, as the writes that they stand for.
#include "layer/descriptor_sets.hpp"
#include "layer/handlers.hpp"

namespace vkstages::layer {
namespace {

// The member of VkWriteDescriptorSet that this type of descriptor uses, and the type of its items.
std::pair<const char*, const capture::schema::Type*> arrayOfWrite(VkDescriptorType type) {
    switch (type) {
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
        return {"pTexelBufferView", &capture::schema::type("VkBufferView")};
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC:
        return {"pBufferInfo", &capture::schema::type("VkDescriptorBufferInfo")};
    default: break;
    }
    if (type <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT)
        return {"pImageInfo", &capture::schema::type("VkDescriptorImageInfo")};
    return {nullptr, nullptr};
}

} // namespace

VkResult onUpdateWithTemplate(Call& call) {
    call.down();
    ObjectTable& objects = call.device.objects;
    const std::lock_guard lock(call.device.mutex);
    const Value arguments = call.encoded();
    const auto* data =
        static_cast<const std::byte*>(call.as<args::vkUpdateDescriptorSetWithTemplate>().pData);
    const Value& info = capture::infoOf(objects.all(), arguments["descriptorUpdateTemplate"].id());

    std::vector<Value> writes;
    for (const Value& entry : info["pDescriptorUpdateEntries"].items()) {
        Value& write = writes.emplace_back(entry.with("dstSet", arguments["descriptorSet"]));
        const auto [array, type] = arrayOfWrite(entry["descriptorType"].as<VkDescriptorType>());
        if (array == nullptr) continue;
        std::vector<Value> items;
        items.reserve(entry["descriptorCount"].u32());
        for (std::size_t index = 0; index < entry["descriptorCount"].u32(); ++index)
            items.push_back(capture::encode(
                *type, data + entry["offset"].u64() + index * entry["stride"].u64(), objects.ids()));
        write = write.with(array, items);
    }
    updateSets(objects, Value::record({{"pDescriptorWrites", writes}}));
    return VK_SUCCESS;
}

} // namespace vkstages::layer
