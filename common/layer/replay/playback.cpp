#include "layer/replay/playback.hpp"

#include "capture/raw_memory.hpp"
#include "capture/texels.hpp"
#include "layer/call.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::layer {
namespace {

ReplayCache& cacheFor(Device& device, const Capture& capture) {
    const std::vector<Command>& commands = capture.frame.commands;
    const auto submit =
        std::ranges::find_if(commands, [](const Command& command) { return command.submitted != nullptr; });
    std::unique_lock lock(device.mutex);
    if (submit == commands.end() || device.timeline.lastPresented() != capture.frame.number)
        throw ReplayError("Only the frame that was presented last can be replayed.");
    auto* const queue = capture::handleOf<VkQueue>(device.objects.handleOf(submit->queue));
    lock.unlock();
    if (!device.replayCache)
        device.replayCache = std::make_shared<ReplayCache>(
            device, queue, capture.info(submit->queue)["queueFamilyIndex"].u32());
    return *device.replayCache;
}

std::vector<VkImageLayout> layoutsIn(const capture::LayoutTracker& tracker, ObjectId image,
                                     const Value& info) {
    std::vector<VkImageLayout> layouts;
    for (std::uint32_t mip = 0; mip < info["mipLevels"].u32(); ++mip)
        for (std::uint32_t layer = 0; layer < info["arrayLayers"].u32(); ++layer)
            layouts.push_back(tracker.layoutOf(image, mip, layer));
    return layouts;
}

// No barrier leads back to the two first layouts, and what starts from UNDEFINED accepts any.
VkImageLayout reachable(VkImageLayout layout) {
    return layout == VK_IMAGE_LAYOUT_UNDEFINED || layout == VK_IMAGE_LAYOUT_PREINITIALIZED
               ? VK_IMAGE_LAYOUT_GENERAL
               : layout;
}

bool canHoldMark(const Value& info) {
    const std::optional<capture::TexelFormat> format = capture::texelFormatOf(info["format"].as<VkFormat>());
    return format && format->channels.size() == 4 && format->channels[3].bits >= 8 &&
           (format->channels[3].numeric == capture::Numeric::Unorm ||
            format->channels[3].numeric == capture::Numeric::Sfloat);
}

// The commands of secondary buffers are replayed in line.
Value withInlineContents(const Command& command) {
    const Value& args = command.args;
    if (const Value& info = args["pRenderingInfo"]; !info.isNull())
        return args.with(
            "pRenderingInfo",
            info.with("flags",
                      info["flags"].u32() & ~VkFlags{VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT}));
    if (capture::passStepOf(command) == capture::PassStep::None) return args;
    const Value inLine = Value::named("VkSubpassContents", VK_SUBPASS_CONTENTS_INLINE);
    const Value& second = args["pSubpassBeginInfo"];
    return second.isNull() ? args.with("contents", inLine)
                           : args.with("pSubpassBeginInfo", second.with("contents", inLine));
}

} // namespace

Playback::Playback(Device& device, const Capture& capture, const std::set<ObjectId>& watched)
    : device_(device), capture_(capture), cache_(cacheFor(device, capture)), scratch_(device),
      commands_(cache_.begin()), images_(imagesOfFrame(capture)),
      tracker_(capture.objects, capture.frame.layoutsBefore) {
    for (const ObjectId image : watched) {
        FrameImage& use = images_.try_emplace(image, FrameImage{.firstCommand = SIZE_MAX}).first->second;
        // Samples are read from a twin, and a swapchain's own images are not ours until they are acquired.
        use.changed |=
            capture.info(image)["samples"].u32() > 1 || capture.find(image)->parent != ObjectId::None;
    }
    std::set<ObjectId> changed;
    for (const auto& [image, use] : images_) {
        // With nothing to copy out, the whole frame is played, and such an attachment ends as the frame left
        // it: in the same layout, and with nothing in it. It needs no twin, and it is often the largest
        // image.
        const bool scratch =
            watched.empty() && use.discardedFirst &&
            (capture.info(image)["usage"].u32() & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) != 0;
        if (use.changed && !scratch) changed.insert(image);
    }
    cache_.twins().cover(capture, changed);

    separate();
    for (const auto& [image, use] : images_)
        if (cache_.twins().imageFor(capture, image) != nullptr) prepareTwin(image, watched.contains(image));
}

// Gives the twin the layouts that the frame started with, and what the original holds now.
void Playback::prepareTwin(ObjectId image, bool watched) {
    const FrameImage& use = images_.at(image);
    const Held twin = held(image);
    const Held original = originalOf(image);
    // A watched image may be copied out before the frame discards it.
    const bool seeded =
        (watched || !use.discardedFirst) && (original.usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) != 0;
    if (!seeded) blank_.insert(image);
    if (!seeded && use.firstCommand == SIZE_MAX) return; // it may be sharing the backbuffer's twin
    if (!seeded && watched && canHoldMark(capture_.info(image))) premarked_.insert(image);

    const std::vector<VkImageLayout> undefined(twin.layouts.size(), VK_IMAGE_LAYOUT_UNDEFINED);
    if (!seeded && !premarked_.contains(image))
        return changeLayouts(image, twin.handle, undefined, twin.layouts);

    const std::vector<VkImageLayout> writable(undefined.size(), VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    changeLayouts(image, twin.handle, undefined, writable);
    constexpr VkImageSubresourceRange whole{VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0,
                                            VK_REMAINING_ARRAY_LAYERS};
    if (seeded)
        copyOriginal(image, original, twin.handle);
    else
        device_.next.vkCmdClearColorImage(commands_, twin.handle, writable[0], &capture::unwrittenMark, 1,
                                          &whole);
    changeLayouts(image, twin.handle, writable, twin.layouts);
}

void Playback::copyOriginal(ObjectId image, const Held& original, VkImage twin) const {
    const Value& info = capture_.info(image);
    std::vector<VkImageCopy> regions;
    for (std::uint32_t mip = 0; mip < info["mipLevels"].u32(); ++mip) {
        const VkImageSubresourceLayers level{capture::aspectsOf(info["format"].as<VkFormat>()), mip, 0,
                                             info["arrayLayers"].u32()};
        regions.push_back(
            {.srcSubresource = level, .dstSubresource = level, .extent = capture::extentOfMip(info, mip)});
    }
    borrow(image, original, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, [&] {
        device_.next.vkCmdCopyImage(commands_, original.handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, twin,
                                    VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                    static_cast<std::uint32_t>(regions.size()), regions.data());
    });
}

Playback::Held Playback::originalOf(ObjectId image) const {
    const Object& object = *capture_.find(image);
    const std::lock_guard lock(device_.mutex);
    Held original{.handle = capture::handleOf<VkImage>(device_.objects.handleOf(image)),
                  .usage = object.info["usage"].u32(),
                  .layouts = layoutsIn(device_.timeline.tracker(), image, object.info)};
    if (device_.madeReadable.contains(image)) original.usage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    // An image that is still PREINITIALIZED could not be put back.
    if (original.handle == VK_NULL_HANDLE || !object.memory || object.parent != ObjectId::None ||
        std::ranges::count(original.layouts, VK_IMAGE_LAYOUT_PREINITIALIZED) != 0)
        original.usage = 0;
    return original;
}

Playback::Held Playback::held(ObjectId image) const {
    const Twins::Image* twin = cache_.twins().imageFor(capture_, image);
    if (twin == nullptr) return originalOf(image);
    return {twin->handle, twin->usage, layoutsIn(tracker_, image, capture_.info(image)),
            !blank_.contains(image), premarked_.contains(image)};
}

void Playback::play(std::size_t index, bool storeAll) {
    const Command& command = capture_.frame.commands[index];
    if (!isReplayed(command)) return;
    if (!canBeReplayed(command)) throw ReplayError(std::string(command.name()) + " cannot be replayed.");
    // In place of the semaphores and the waits between two batches.
    if (const std::pair batch{command.submitted.get(), command.batch}; std::exchange(batch_, batch) != batch)
        separate();

    // An event that the host has reset since would be waited for without end. Its barriers are kept.
    const bool waits = command.call == CallId::vkCmdWaitEvents;
    if (waits && tracker_.pass()) return;
    const CallId id = waits ? CallId::vkCmdPipelineBarrier : command.call;
    // By the program's own name where that is the same call, since validation goes by the name.
    const capture::schema::Call& own = *capture::schema::findCall(command.calledAs);
    const capture::schema::Call& call = own.id == id ? own : capture::schema::call(id);
    const Value arguments = withInlineContents(command);

    Twins& twins = cache_.twins();
    capture::Decoded decoded(*call.arguments, arguments, [&](ObjectId object) {
        const RawHandle handle = twins.handleFor(capture_, object, command.submitted.get());
        return storeAll && capture_.find(object)->is("VkRenderPass") ? twins.storingPass(capture_, object)
                                                                     : handle;
    });
    capture::store(decoded.data(), commands_);
    invokerOf(call)(device_.next, decoded.data());

    tracker_.apply(command);
    std::erase_if(blank_, [&](ObjectId image) { return images_.at(image).firstCommand == index; });
}

void Playback::finish() {
    separate();
    cache_.submitAndWait();
}

void Playback::borrow(ObjectId image, const Held& held, VkImageLayout layout,
                      const std::function<void()>& work) const {
    const std::vector<VkImageLayout> borrowed(held.layouts.size(), layout);
    changeLayouts(image, held.handle, held.layouts, borrowed);
    work();
    changeLayouts(image, held.handle, borrowed, held.layouts);
}

void Playback::overwrite(ObjectId image, VkImageLayout layout, const std::function<void()>& work) {
    Held twin = held(image);
    borrow(image, twin, layout, work);
    std::ranges::transform(twin.layouts, twin.layouts.begin(), reachable);
    tracker_.layouts()[image] = std::move(twin.layouts);
    blank_.erase(image);
}

bool Playback::changesAnyOf(const std::set<ObjectId>& images) const {
    return std::ranges::any_of(images, [&](ObjectId image) { return images_.at(image).changed; });
}

void Playback::changeLayouts(ObjectId image, VkImage handle, std::span<const VkImageLayout> from,
                             std::span<const VkImageLayout> to) const {
    const Value& info = capture_.info(image);
    const std::uint32_t layers = info["arrayLayers"].u32();
    std::vector<VkImageMemoryBarrier> transitions;
    for (std::uint32_t index = 0; index < from.size(); ++index)
        if (from[index] != VK_IMAGE_LAYOUT_UNDEFINED || to[index] != VK_IMAGE_LAYOUT_UNDEFINED)
            transitions.push_back({.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                   .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                   .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                   .oldLayout = from[index],
                                   .newLayout = reachable(to[index]),
                                   .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                   .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                   .image = handle,
                                   .subresourceRange = {capture::aspectsOf(info["format"].as<VkFormat>()),
                                                        index / layers, 1, index % layers, 1}});
    separate(transitions);
}

// Waits for everything and holds back everything, the host's reads included.
void Playback::separate(std::span<const VkImageMemoryBarrier> transitions) const {
    const VkMemoryBarrier all{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                              .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                              .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    device_.next.vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                      VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                                      &all, 0, nullptr, static_cast<std::uint32_t>(transitions.size()),
                                      transitions.data());
}

} // namespace vkstages::layer
