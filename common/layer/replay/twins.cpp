#include "layer/replay/twins.hpp"

#include "layer/own_memory.hpp"
#include "layer/replay/readable_images.hpp"

#include <algorithm>

namespace vkstages::layer {
namespace {

// A stage that makes new objects or rewrites its sets in every frame must not make the twins pile up.
constexpr std::size_t mostTwinsKept = 256;

ObjectId twinKeyOf(const Capture& capture, ObjectId image) {
    const Object* object = capture.find(image);
    return object != nullptr && object->parent != ObjectId::None ? object->parent : image;
}

// The capture lists a write that was stopped, but the driver never had it, and must not get it from a replay.
bool lastWriteRan(const Capture& capture, ObjectId set, std::uint32_t binding) {
    bool ran = true;
    const auto follow = [&](const capture::Frame& frame) {
        for (const Command& command : frame.commands)
            for (const Value& write : command.args["pDescriptorWrites"].items())
                if (write["dstSet"].id() == set && write["dstBinding"].u32() == binding) ran = command.ran();
    };
    follow(capture.setup);
    for (const auto& frame : capture.earlier)
        follow(*frame);
    follow(capture.frame);
    return ran;
}

} // namespace

void Twins::cover(const Capture& capture, const std::set<ObjectId>& images) {
    const bool stale = std::ranges::any_of(
        images_, [&](const auto& entry) { return original(entry.first) == RawHandle::Null; });
    if (stale || others_.size() + sets_.size() > mostTwinsKept) {
        dropOthers();
        images_.clear();
        ownImages_.clear();
    }
    for (const ObjectId image : images) {
        if (imageFor(capture, image) != nullptr) continue;
        dropOthers(); // they may lead to the original
        images_.emplace(twinKeyOf(capture, image), makeImage(capture.info(image)));
    }
}

void Twins::dropOthers() {
    others_.clear();
    sets_.clear();
    ownOthers_.clear();
}

Twins::Image Twins::makeImage(const Value& createInfo) {
    capture::Decoded decoded(capture::schema::type("VkImageCreateInfo"), createInfo,
                             [](ObjectId) { return RawHandle::Null; });
    auto& info = decoded.as<VkImageCreateInfo>();
    info.initialLayout = VK_IMAGE_LAYOUT_UNDEFINED;
    info.usage &= ~VkImageUsageFlags{VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT};
    const auto tryAdding = [&](VkImageUsageFlags usage, VkImageCreateFlags flags) {
        VkImageCreateInfo wider = info;
        wider.usage |= usage;
        wider.flags |= flags;
        if (canCreate(device_, wider)) info = wider;
    };
    tryAdding(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT, 0);
    // Only a shader can read samples; through a UNORM view, it gets those of sRGB exactly as they are stored.
    if (info.samples != VK_SAMPLE_COUNT_1_BIT)
        tryAdding(VK_IMAGE_USAGE_SAMPLED_BIT, VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT);

    const Dispatch& vk = device_.next;
    VkImage image = ownImages_.make(vk.vkCreateImage, vk.vkDestroyImage, info);
    VkDeviceMemory memory = VK_NULL_HANDLE;
    const VkResult result = giveMemory(device_, image, memory);
    ownImages_.adopt(memory, vk.vkFreeMemory);
    require(result);
    return {image, info.usage};
}

const Twins::Image* Twins::imageFor(const Capture& capture, ObjectId image) const {
    const auto found = images_.find(twinKeyOf(capture, image));
    return found == images_.end() ? nullptr : &found->second;
}

bool Twins::leadsToTwin(const Capture& capture, ObjectId view) const {
    return imageFor(capture, capture.info(view)["image"].id()) != nullptr;
}

RawHandle Twins::original(ObjectId id) const {
    const std::lock_guard lock(device_.mutex);
    return device_.objects.handleOf(id);
}

template <class Info, class Handle>
RawHandle Twins::remade(const Capture& capture, ObjectId id, const Value& info,
                        OwnObjects::Create<Info, Handle> create, OwnObjects::Destroy<Handle> destroy) {
    if (const auto found = others_.find(id); found != others_.end()) return found->second;
    capture::Decoded decoded(*capture.info(id).type(), info, [&](ObjectId part) {
        // A framebuffer may outlive the render pass that it was made for.
        const Object* object = capture.find(part);
        return object != nullptr && object->is("VkRenderPass") ? storingPass(capture, part)
                                                               : handleFor(capture, part);
    });
    const Handle handle = ownOthers_.make(create, destroy, decoded.as<Info>());
    return others_[id] = capture::rawOf(handle);
}

RawHandle Twins::storingPass(const Capture& capture, ObjectId renderPass) {
    const Value& info = capture.info(renderPass);
    const Value store = Value::named("VkAttachmentStoreOp", VK_ATTACHMENT_STORE_OP_STORE);
    std::vector<Value> attachments;
    for (const Value& attachment : info["pAttachments"].items())
        attachments.push_back(attachment.with("storeOp", store).with("stencilStoreOp", store));
    const Value storing = info.with("pAttachments", attachments);
    const Dispatch& vk = device_.next;
    if (info.type()->name == "VkRenderPassCreateInfo")
        return remade(capture, renderPass, storing, vk.vkCreateRenderPass, vk.vkDestroyRenderPass);
    return remade(capture, renderPass, storing, vk.vkCreateRenderPass2, vk.vkDestroyRenderPass);
}

RawHandle Twins::handleFor(const Capture& capture, ObjectId id, const capture::Submitted* submitted) {
    const Object* object = capture.find(id);
    const RawHandle own = original(id);
    if (object == nullptr || own == RawHandle::Null)
        throw ReplayError("The frame cannot be replayed, as " + capture.nameOf(id) +
                          " has been destroyed since.");

    const Dispatch& vk = device_.next;
    if (const Image* twin = object->is("VkImage") ? imageFor(capture, id) : nullptr)
        return capture::rawOf(twin->handle);
    if (object->is("VkImageView") && leadsToTwin(capture, id))
        return remade(capture, id, object->info, vk.vkCreateImageView, vk.vkDestroyImageView);
    if (object->is("VkFramebuffer"))
        return remade(capture, id, object->info, vk.vkCreateFramebuffer, vk.vkDestroyFramebuffer);
    if (submitted != nullptr && submitted->sets.contains(id))
        for (const capture::DescriptorBinding& binding : *submitted->sets.at(id))
            for (const capture::Descriptor& descriptor : binding.descriptors)
                if (leadsToTwin(capture, descriptor.view))
                    return setFor(capture, *object, submitted->sets.at(id));
    return own;
}

RawHandle Twins::setFor(const Capture& capture, const Object& set,
                        const std::shared_ptr<const capture::SetContents>& contents) {
    if (const auto found = sets_.find(contents); found != sets_.end()) return found->second;
    const Dispatch& vk = device_.next;
    std::vector<VkDescriptorPoolSize> sizes;
    for (const capture::DescriptorBinding& binding : *contents)
        if (!binding.descriptors.empty())
            sizes.push_back({binding.type, static_cast<std::uint32_t>(binding.descriptors.size())});
    // A set may outlive its layout, so that is made again too.
    const ObjectId layout = set.info["layout"].id();
    VkDescriptorSet twin =
        ownOthers_.makeSet(capture::handleOf<VkDescriptorSetLayout>(
                               remade(capture, layout, capture.info(layout), vk.vkCreateDescriptorSetLayout,
                                      vk.vkDestroyDescriptorSetLayout)),
                           sizes);

    const auto gone = [&](ObjectId id) { return id != ObjectId::None && original(id) == RawHandle::Null; };
    for (const capture::DescriptorBinding& binding : *contents) {
        if (!lastWriteRan(capture, set.id, binding.binding)) continue;
        for (std::uint32_t element = 0; element < binding.descriptors.size(); ++element) {
            const capture::Descriptor& descriptor = binding.descriptors[element];
            if (!descriptor.written || gone(descriptor.view) || gone(descriptor.buffer) ||
                gone(descriptor.sampler) ||
                (binding.immutableSamplers && binding.type == VK_DESCRIPTOR_TYPE_SAMPLER))
                continue;
            const RawHandle view =
                descriptor.view == ObjectId::None ? RawHandle::Null : handleFor(capture, descriptor.view);
            // The descriptor's type says which of the three is read.
            const VkDescriptorImageInfo image{capture::handleOf<VkSampler>(original(descriptor.sampler)),
                                              capture::handleOf<VkImageView>(view), descriptor.layout};
            const VkDescriptorBufferInfo buffer{capture::handleOf<VkBuffer>(original(descriptor.buffer)),
                                                descriptor.offset, descriptor.range};
            auto* const texels = capture::handleOf<VkBufferView>(view);
            const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                             .dstSet = twin,
                                             .dstBinding = binding.binding,
                                             .dstArrayElement = element,
                                             .descriptorCount = 1,
                                             .descriptorType = binding.type,
                                             .pImageInfo = &image,
                                             .pBufferInfo = &buffer,
                                             .pTexelBufferView = &texels};
            vk.vkUpdateDescriptorSets(device_.handle, 1, &write, 0, nullptr);
        }
    }
    return sets_[contents] = capture::rawOf(twin);
}

} // namespace vkstages::layer
