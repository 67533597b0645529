// The host's side of edits and stopped calls.
#include "layer/edits/editing.hpp"
#include "layer/session.hpp"

#include <algorithm>

namespace vkstages::layer {
namespace {

// `command` is the start of a pass or a subpass, or a command within one.
bool writesAttachment(const capture::PassInstance& open, const Command& command, ObjectId image) {
    if (open.subpass >= open.pass.subpasses.size()) return false;
    const bool draws = isDraw(command) || command.call == CallId::vkCmdClearAttachments;
    return std::ranges::any_of(open.pass.subpasses[open.subpass], [&](const auto& reference) {
        const VkAttachmentLoadOp load = open.pass.attachments[reference.attachment].description.loadOp;
        return open.images[reference.attachment].image == image &&
               (draws || load == VK_ATTACHMENT_LOAD_OP_CLEAR ||
                reference.role == capture::RenderPass::Role::Resolve);
    });
}

} // namespace

bool Session::writesTo(VkCommandBuffer commands, VkImage image) const {
    const std::lock_guard lock(device_->mutex);
    const ObjectTable& objects = device_->objects;
    const ObjectId id = objects.idOf(VK_OBJECT_TYPE_IMAGE, capture::rawOf(image));
    const auto recording =
        device_->recordings.find(objects.idOf(VK_OBJECT_TYPE_COMMAND_BUFFER, capture::rawOf(commands)));
    if (recording == device_->recordings.end()) return false;
    capture::LayoutTracker tracker(objects.all(), {});
    return std::ranges::any_of(recording->second, [&](const Command& command) {
        if (!command.ran()) return false;
        tracker.apply(command);
        return command.args["dstImage"].id() == id || command.args["image"].id() == id ||
               command.call == CallId::vkCmdExecuteCommands ||
               (tracker.pass() && writesAttachment(*tracker.pass(), command, id));
    });
}

void Session::setEdits(Scope stage, std::vector<Edit> edits) const {
    const std::lock_guard lock(device_->mutex);
    if (!device_->editing) device_->editing = std::make_shared<Editing>();
    device_->editing->runs[stage].edits = std::move(edits);
}

std::vector<capture::Change> Session::changes(Scope stage) const {
    const std::lock_guard lock(device_->mutex);
    std::vector<capture::Change> changes;
    for (const auto& [index, change] : device_->editing->runs.at(stage).changes)
        changes.push_back(change);
    return changes;
}

void Session::enter(Scope stage, Moment moment, std::uint32_t slot, VkImage backbuffer) const {
    const std::lock_guard lock(device_->mutex);
    Run& run = device_->editing->runs.at(stage);
    run.moment = moment;
    run.counts.clear();
    if (moment == Moment::Resize) device_->timeline.beginResize(stage);
    if (moment != Moment::Frame) return;
    device_->editing->frame = OpenFrame{stage, slot, backbuffer};
    // The frame loop has begun its command buffer again, before the frame was the stage's.
    std::erase_if(run.gaps, [&](const auto& gaps) { return device_->objects.scopeOf(gaps.first) != stage; });
}

std::span<std::byte> Session::mappedBytes(Scope stage, std::string_view buffer) const {
    const std::lock_guard lock(device_->mutex);
    const std::span<const std::byte> bytes = device_->buffers.mappingOf(findByName(*device_, stage, buffer));
    return {const_cast<std::byte*>(bytes.data()), bytes.size()}; // a mapping is always writable
}

bool Session::refuse(const capture::Message& message) {
    Call* call = callInProgress();
    // A race cannot hang a GPU, and the student should see the picture that it really gives.
    if (call == nullptr || !call->refusable || call->device.lost ||
        message.severity != capture::Severity::Error || message.id.starts_with("SYNC-HAZARD"))
        return false;
    call->stopped = Stop::Invalid;
    return true;
}

} // namespace vkstages::layer
