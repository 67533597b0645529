#include "capture/layout_tracker.hpp"

namespace vkstages::capture {

std::vector<Transition> LayoutTracker::apply(const Command& command) {
    if (const std::vector<Barrier> onHost = hostTransitionsOf(*objects_, command); !onHost.empty())
        return cross(onHost, Transition::Cause::Host);
    switch (passStepOf(command)) {
    case PassStep::Begin: return beginPass(passBegunBy(*objects_, command));
    case PassStep::Next: return nextSubpass();
    case PassStep::End: return endPass();
    case PassStep::None: break;
    }
    return cross(barriersOf(*objects_, command));
}

std::vector<Transition> LayoutTracker::beginPass(const PassInstance& pass) {
    pass_ = pass;
    attachmentLayouts_.clear();
    for (const RenderPass::Attachment& attachment : pass_->pass.attachments)
        attachmentLayouts_.push_back(attachment.description.initialLayout);
    return enterSubpass();
}

std::vector<Transition> LayoutTracker::nextSubpass() {
    if (!pass_) return {};
    ++pass_->subpass;
    return enterSubpass();
}

std::vector<Transition> LayoutTracker::endPass() {
    std::vector<Transition> made;
    for (std::uint32_t index = 0; pass_ && index < attachmentLayouts_.size(); ++index)
        make({.cause = Transition::Cause::FinalLayout,
              .range = pass_->images[index],
              .from = attachmentLayouts_[index],
              .to = pass_->pass.attachments[index].description.finalLayout,
              .index = index},
             made);
    pass_.reset();
    return made;
}

std::vector<Transition> LayoutTracker::cross(std::span<const Barrier> barriers, Transition::Cause cause) {
    std::vector<Transition> made;
    for (std::uint32_t index = 0; const Barrier& barrier : barriers)
        make({.cause = cause,
              .range = barrier.range,
              .from = barrier.oldLayout,
              .to = barrier.newLayout,
              .index = index++},
             made);
    return made;
}

std::vector<Transition> LayoutTracker::enterSubpass() {
    std::vector<Transition> made;
    if (pass_->subpass >= pass_->pass.subpasses.size()) return made;
    for (const RenderPass::Reference& reference : pass_->pass.subpasses[pass_->subpass]) {
        const bool first = pass_->pass.attachments[reference.attachment].firstSubpass == pass_->subpass;
        make({.cause = first ? Transition::Cause::InitialLayout : Transition::Cause::Subpass,
              .range = pass_->images[reference.attachment],
              .from = attachmentLayouts_[reference.attachment],
              .to = reference.layout,
              .index = reference.attachment},
             made);
        attachmentLayouts_[reference.attachment] = reference.layout;
    }
    return made;
}

void LayoutTracker::make(Transition transition, std::vector<Transition>& made) {
    const ImageRange& range = transition.range;
    if (transition.from == transition.to || range.mipCount == 0 || range.layerCount == 0) return;
    const auto info = infoAs<VkImageCreateInfo>(*objects_, range.image);
    const std::size_t layers = info.arrayLayers();
    std::vector<VkImageLayout>& layouts = layouts_[range.image];
    layouts.resize(info.mipLevels() * layers, info.initialLayout());

    transition.was = transition.from;
    for (std::size_t mip = range.baseMip; mip < range.baseMip + range.mipCount; ++mip)
        for (std::size_t layer = range.baseLayer; layer < range.baseLayer + range.layerCount; ++layer) {
            VkImageLayout& layout = layouts[mip * layers + layer];
            if (transition.was == transition.from) transition.was = layout;
            layout = transition.to;
        }
    made.push_back(transition);
}

VkImageLayout LayoutTracker::layoutOf(ObjectId image, std::uint32_t mip, std::uint32_t layer) const {
    const auto info = infoAs<VkImageCreateInfo>(*objects_, image);
    const std::size_t index = std::size_t{mip} * info.arrayLayers() + layer;
    const auto found = layouts_.find(image);
    if (found != layouts_.end() && index < found->second.size()) return found->second[index];
    return info.initialLayout();
}

} // namespace vkstages::capture
