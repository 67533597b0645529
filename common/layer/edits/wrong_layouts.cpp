// An image's layout at the start of a command buffer is known only at the submit. Validation from SDK 1.4.321
// on reports a wrong one, but lets the submit through, so the guard follows the layouts itself.
// A stage has Vulkan 1.1, so there are no "2" forms, no dynamic rendering and no pushed descriptors here.
#include "capture/call_table.hpp"
#include "layer/edits/editing.hpp"

#include <fmt/format.h>
#include <utility>

namespace vkstages::layer {
namespace {
using capture::ImageRange;
using capture::Typed;

// A descriptor sees one aspect of a depth image, so the specification lets its read-only layouts match.
VkImageLayout asDescriptorSees(VkImageLayout layout, VkImageAspectFlags aspects) {
    const bool readOnly = layout == (aspects == VK_IMAGE_ASPECT_DEPTH_BIT
                                         ? VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL
                                         : VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL);
    return readOnly ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL : layout;
}

// Goes through command buffers as the device would, up to the first command that names a wrong layout.
class Rehearsal {
public:
    explicit Rehearsal(const Device& device)
        : device_(device), objects_(device.objects.all()), tracker_(device.timeline.tracker()) {}

    void run(ObjectId commandBuffer);
    const std::optional<std::string>& fault() const { return fault_; }

private:
    struct Bound {
        ObjectId pipeline{};
        std::map<std::uint32_t, ObjectId> sets;
    };

    void step(const Command& command);
    void bind(const Command& command);
    void checkTransfer(const Command& command);
    void checkDescriptors(const Bound& bound);
    std::optional<VkImageLayout> otherLayout(const ImageRange& range, VkImageLayout named,
                                             bool ofDescriptor) const;
    void expect(const ImageRange& range, VkImageLayout named);

    template <class Copy>
    void checkBetweenImages(Typed<Copy> copy) {
        for (const auto region : copy.pRegions()) {
            expect(rangeOf(objects_, copy.srcImage(), region.srcSubresource()), copy.srcImageLayout());
            expect(rangeOf(objects_, copy.dstImage(), region.dstSubresource()), copy.dstImageLayout());
        }
    }

    template <class Clear>
    void checkClear(Typed<Clear> clear) {
        for (const auto range : clear.pRanges())
            expect(rangeOf(objects_, clear.image(), range), clear.imageLayout());
    }

    const Device& device_;
    const capture::Objects& objects_;
    capture::LayoutTracker tracker_;
    std::map<VkPipelineBindPoint, Bound> bound_;
    bool drawChecked_ = false; // and neither a binding nor a layout has changed since
    std::optional<std::string> fault_;
};

void Rehearsal::run(ObjectId commandBuffer) {
    const auto recording = device_.recordings.find(commandBuffer);
    if (recording == device_.recordings.end()) return; // the host's
    bound_.clear();
    for (const Command& command : recording->second) {
        if (fault_) return;
        if (!command.ran()) continue;
        step(command);
        if (fault_) fault_->insert(0, std::string(command.name()) + ": ");
    }
}

void Rehearsal::step(const Command& command) {
    using enum capture::Category;
    switch (categoryOf(command)) {
    case Draw:
        if (!std::exchange(drawChecked_, true)) checkDescriptors(bound_[VK_PIPELINE_BIND_POINT_GRAPHICS]);
        return;
    case Dispatch: checkDescriptors(bound_[VK_PIPELINE_BIND_POINT_COMPUTE]); return;
    case Transfer: checkTransfer(command); return;
    case Bind: bind(command); break;
    case Barrier:
        for (const capture::Barrier& barrier : barriersOf(objects_, command)) {
            expect(barrier.range, barrier.oldLayout);
            tracker_.cross({&barrier, 1});
        }
        break;
    case BeginPass: {
        const capture::PassInstance begun = passBegunBy(objects_, command);
        for (std::size_t index = 0; index < begun.pass.attachments.size(); ++index)
            expect(begun.images[index], begun.pass.attachments[index].description.initialLayout);
        tracker_.beginPass(begun);
        break;
    }
    case NextSubpass:
    case EndPass: tracker_.apply(command); break;
    case Execute:
        for (const ObjectId secondary : Typed<args::vkCmdExecuteCommands>(command.args).pCommandBuffers())
            run(secondary);
        break;
    default: return;
    }
    drawChecked_ = false;
}

void Rehearsal::bind(const Command& command) {
    if (const Typed<args::vkCmdBindPipeline> pipeline(command.args); pipeline)
        bound_[pipeline.pipelineBindPoint()].pipeline = pipeline.pipeline();
    const Typed<args::vkCmdBindDescriptorSets> sets(command.args);
    for (std::uint32_t number = sets.firstSet(); const ObjectId set : sets.pDescriptorSets())
        bound_[sets.pipelineBindPoint()].sets[number++] = set;
}

// The reader of any other call than this one is empty.
void Rehearsal::checkTransfer(const Command& command) {
    checkBetweenImages(Typed<args::vkCmdCopyImage>(command.args));
    checkBetweenImages(Typed<args::vkCmdBlitImage>(command.args));
    checkBetweenImages(Typed<args::vkCmdResolveImage>(command.args));
    checkClear(Typed<args::vkCmdClearColorImage>(command.args));
    checkClear(Typed<args::vkCmdClearDepthStencilImage>(command.args));
    const Typed<args::vkCmdCopyBufferToImage> upload(command.args);
    for (const auto region : upload.pRegions())
        expect(rangeOf(objects_, upload.dstImage(), region.imageSubresource()), upload.dstImageLayout());
    const Typed<args::vkCmdCopyImageToBuffer> download(command.args);
    for (const auto region : download.pRegions())
        expect(rangeOf(objects_, download.srcImage(), region.imageSubresource()), download.srcImageLayout());
}

// A set may hold images that this pipeline does not use, in any layout.
void Rehearsal::checkDescriptors(const Bound& bound) {
    for (const auto& [number, id] : bound.sets) {
        const auto set = objects_.find(id);
        if (set == objects_.end() || !set->second.descriptors) continue;
        for (const capture::DescriptorBinding& binding : *set->second.descriptors)
            for (const capture::Descriptor& descriptor : binding.descriptors) {
                if (descriptor.layout == VK_IMAGE_LAYOUT_UNDEFINED) continue; // no image
                const ImageRange range = rangeOfView(objects_, descriptor.view);
                if (otherLayout(range, descriptor.layout, true) &&
                    usesBinding(objects_, bound.pipeline, number, binding.binding))
                    expect(range, descriptor.layout);
            }
    }
}

std::optional<VkImageLayout> Rehearsal::otherLayout(const ImageRange& range, VkImageLayout named,
                                                    bool ofDescriptor) const {
    if (named == VK_IMAGE_LAYOUT_UNDEFINED) return std::nullopt; // which stands for any
    // The tracker does not follow an attachment that is one slice of a 3D image.
    if ((capture::infoAs<VkImageCreateInfo>(objects_, range.image).flags() &
         VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT) != 0)
        return std::nullopt;
    const auto seen = [&](VkImageLayout layout) {
        return ofDescriptor ? asDescriptorSees(layout, range.aspects) : layout;
    };
    for (std::uint32_t mip = range.baseMip; mip < range.baseMip + range.mipCount; ++mip)
        for (std::uint32_t layer = range.baseLayer; layer < range.baseLayer + range.layerCount; ++layer)
            if (const VkImageLayout real = tracker_.layoutOf(range.image, mip, layer);
                seen(real) != seen(named))
                return real;
    return std::nullopt;
}

void Rehearsal::expect(const ImageRange& range, VkImageLayout named) {
    if (const std::optional<VkImageLayout> real = otherLayout(range, named, false); real && !fault_)
        fault_ =
            fmt::format("'{}' must be in {}, but is in {}", displayName(objects_.at(range.image)),
                        capture::nameOf("VkImageLayout", named), capture::nameOf("VkImageLayout", *real));
}

} // namespace

std::optional<std::string> wrongLayoutIn(const Call& submit) {
    const auto& arguments = submit.as<args::vkQueueSubmit>();
    Rehearsal rehearsal(submit.device);
    for (const VkSubmitInfo& batch : std::span(arguments.pSubmits, arguments.submitCount))
        for (VkCommandBuffer commands : std::span(batch.pCommandBuffers, batch.commandBufferCount))
            rehearsal.run(
                submit.device.objects.idOf(VK_OBJECT_TYPE_COMMAND_BUFFER, capture::rawOf(commands)));
    return rehearsal.fault();
}

} // namespace vkstages::layer
