#include "layer/replay/frame_images.hpp"

#include "capture/call_table.hpp"
#include "capture/descriptors.hpp"
#include "capture/render_pass.hpp"
#include "capture/unknowns.hpp"

#include <algorithm>

namespace vkstages::layer {

bool isReplayed(const capture::Command& command) {
    // Queries and events keep what the frame left in them; a replay that stops early would leave labels
    // open; and the commands of secondary buffers follow in the frame, to be recorded in line.
    using enum capture::Category;
    constexpr capture::Category leftOut[]{Query, SetEvent, ResetEvent, Label, Execute};
    return command.isRecorded() && command.ran() && std::ranges::count(leftOut, categoryOf(command)) == 0;
}

bool canBeReplayed(const capture::Command& command) {
    return command.call != capture::CallId::Unknown && command.call != capture::CallId::vkCmdWaitEvents2 &&
           categoryOf(command) != capture::Category::OtherBind && isWhole(command.args);
}

FrameImages imagesOfFrame(const capture::Capture& capture) {
    using capture::ObjectId;
    FrameImages images;
    for (std::size_t index = 0; index < capture.frame.commands.size(); ++index) {
        const capture::Command& command = capture.frame.commands[index];
        if (!isReplayed(command)) continue;
        const auto use = [&](ObjectId id, bool changes, bool discards) {
            const capture::Object* object = capture.find(id);
            if (object == nullptr || !object->is("VkImage")) return;
            const bool single =
                object->info["mipLevels"].u32() == 1 && object->info["arrayLayers"].u32() == 1;
            images.try_emplace(id, FrameImage{.firstCommand = index, .discardedFirst = discards && single})
                .first->second.changed |= changes;
        };

        // `run` is a binding or a write.
        const auto useDescriptors = [&](const auto& run) {
            for (const capture::Descriptor& descriptor : run.descriptors)
                use(capture.info(descriptor.view)["image"].id(), run.type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
                    false);
        };

        if (const std::optional<capture::DescriptorPush> push = descriptorPushOf(command)) {
            std::ranges::for_each(push->writes, useDescriptors);
            continue;
        }
        if (capture::passStepOf(command) == capture::PassStep::Begin) {
            const capture::PassInstance begun = capture::passBegunBy(capture.objects, command);
            for (std::size_t attachment = 0; attachment < begun.images.size(); ++attachment)
                use(begun.images[attachment].image, true,
                    begun.pass.attachments[attachment].description.initialLayout ==
                        VK_IMAGE_LAYOUT_UNDEFINED);
        }
        for (const capture::Barrier& barrier : capture::barriersOf(capture.objects, command))
            use(barrier.range.image, true, barrier.oldLayout == VK_IMAGE_LAYOUT_UNDEFINED);
        capture::forEachObject(command.args, [&](ObjectId id) {
            use(id, true, false);
            use(capture.info(id)["image"].id(), true, false); // a view, in vkCmdBeginRendering
            if (command.submitted && command.submitted->sets.contains(id))
                std::ranges::for_each(*command.submitted->sets.at(id), useDescriptors);
        });
    }
    return images;
}

} // namespace vkstages::layer
