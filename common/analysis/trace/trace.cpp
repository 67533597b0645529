#include "analysis/trace/trace.hpp"

#include "analysis/trace/draws.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::analysis {
using capture::PassStep;
using capture::Value;

namespace {

void addSwapchainAccesses(const capture::Capture& capture, const capture::Command& command, Step& step) {
    const auto add = [&](Access access, const Value& swapchain, const Value& index) {
        access.object = capture::swapchainImage(capture.objects, swapchain.id(), index.u32());
        access.range = wholeImage(capture, access.object);
        access.through = {swapchain.id()};
        step.accesses.push_back(access);
    };
    const Value& args = command.args;
    if (isAcquire(command) && (command.result == VK_SUCCESS || command.result == VK_SUBOPTIMAL_KHR))
        add({.kind = Access::Kind::Acquire, .how = "acquired"},
            (args["pAcquireInfo"].isNull() ? args : args["pAcquireInfo"])["swapchain"], args["pImageIndex"]);
    const Value& present = args["pPresentInfo"];
    for (std::size_t index = 0; index < present["pSwapchains"].items().size(); ++index)
        add({.kind = Access::Kind::Present, .how = "presented", .layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR},
            present["pSwapchains"][index], present["pImageIndices"][index]);
}

void addTransitions(Step& step) {
    for (std::uint32_t index = 0; index < step.transitions.size(); ++index) {
        const capture::Transition& transition = step.transitions[index];
        step.accesses.push_back({.kind = Access::Kind::Transition,
                                 .how = "layout transition",
                                 .object = transition.range.image,
                                 .write = true,
                                 .discards = transition.from == VK_IMAGE_LAYOUT_UNDEFINED,
                                 .range = transition.range,
                                 .layout = transition.from,
                                 .index = index});
    }
}

// No call shows a write through a mapping. Bytes that differ from one submit to the next do.
class HostWrites {
public:
    void add(const capture::Capture& capture, const capture::Command& submit, Step& step) {
        if (!submit.submitted) return;
        for (const auto& [buffer, bytes] : submit.submitted->buffers) {
            const std::shared_ptr<const capture::Bytes> before = std::exchange(known_[buffer], bytes);
            if (!before || !bytes || before == bytes || !onlyHostWrites(capture, buffer)) continue;
            // One write for each run of changes: a buffer may hold a part for each frame in flight, and those
            // in between were not touched. Runs less than a vec4 apart are one.
            const std::size_t size = std::min(before->size(), bytes->size());
            for (std::size_t first = 0; first < size; ++first) {
                if ((*before)[first] == (*bytes)[first]) continue;
                std::size_t last = first;
                for (std::size_t at = first; at < size && at <= last + 16; ++at)
                    if ((*before)[at] != (*bytes)[at]) last = at;
                step.accesses.push_back({.kind = Access::Kind::Host,
                                         .how = "written by the CPU",
                                         .object = buffer,
                                         .stages = VK_PIPELINE_STAGE_2_HOST_BIT,
                                         .access = VK_ACCESS_2_HOST_WRITE_BIT,
                                         .write = true,
                                         .offset = first,
                                         .size = last + 1 - first});
                first = last;
            }
        }
    }

    void forget() { known_.clear(); }

private:
    static bool onlyHostWrites(const capture::Capture& capture, ObjectId buffer) {
        constexpr VkFlags deviceWrites = VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                         VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                         VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
        return (capture.info(buffer)["usage"].u32() & deviceWrites) == 0;
    }

    std::map<ObjectId, std::shared_ptr<const capture::Bytes>> known_;
};

Trace traceOf(const capture::Capture& capture, const capture::Frame& frame, Pipelines& pipelines,
              HostWrites& host) {
    Trace trace{.frame = &frame};
    trace.steps.resize(frame.commands.size());
    StateTracker tracker(capture);
    capture::LayoutTracker layouts(capture.objects, frame.layoutsBefore);
    DrawMaker draws(capture);
    const BoundState& state = tracker.state();
    const bool shown = &frame == &capture.frame || &frame == &capture.setup;
    std::size_t accessesOfDraw = 0; // the next one is likely to have as many

    for (std::size_t index = 0; index < frame.commands.size(); ++index) {
        const capture::Command& command = frame.commands[index];
        Step& step = trace.steps[index];
        const PassStep passStep = renderingStepOf(command);
        if (state.pass && (passStep == PassStep::Next || passStep == PassStep::End)) {
            addSubpassEnd(*state.pass, state.subpass, step);
            step.leaving = step.accesses.size();
            step.pass = state.pass;
            step.subpass = state.subpass;
        }
        tracker.apply(command, index);
        if (state.pass) {
            step.pass = state.pass;
            step.subpass = state.subpass;
        }

        if (isDraw(command) || isDispatch(command)) {
            const BoundState::BindPoint& point = isDraw(command) ? state.graphics : state.compute;
            const PipelineFacts& pipeline = pipelines[point.pipeline];
            Draw draw = draws.make(command, index, point, pipeline.shaders);
            step.accesses.reserve(accessesOfDraw);
            addDrawAccesses(capture, command, state, pipeline, draw, step);
            accessesOfDraw = step.accesses.size();
            if (shown) {
                step.draw = trace.draws.size();
                trace.draws.push_back(std::move(draw));
            }
        } else if (command.call == "vkCmdClearAttachments") {
            addAttachmentClears(command, state, step);
        } else if (command.isRecorded()) {
            step.transitions = layouts.apply(command);
            addTransitions(step);
            if (state.pass && passStep != PassStep::None) addSubpassStart(*state.pass, state.subpass, step);
            addTransferAccesses(capture, command, step);
        } else if (isSubmit(command)) {
            host.add(capture, command, step);
        } else {
            addSwapchainAccesses(capture, command, step);
        }

        for (std::size_t at = step.accesses.size(); at-- > 0;) {
            const Access& access = step.accesses[at];
            const bool empty = access.isImage() ? access.range.mipCount == 0 || access.range.layerCount == 0
                                                : access.size == 0;
            if (!empty) continue;
            step.accesses.erase(step.accesses.begin() + static_cast<std::ptrdiff_t>(at));
            if (at < step.leaving) --step.leaving;
        }
    }
    return trace;
}

} // namespace

std::vector<Trace> traceAll(const capture::Capture& capture, Pipelines& pipelines) {
    HostWrites host;
    std::vector<Trace> traces;
    traces.push_back(traceOf(capture, capture.setup, pipelines, host));
    host.forget(); // frames may be missing here
    for (const auto& frame : capture.earlier)
        traces.push_back(traceOf(capture, *frame, pipelines, host));
    traces.push_back(traceOf(capture, capture.frame, pipelines, host));
    return traces;
}

capture::ImageRange wholeImage(const capture::Capture& capture, ObjectId image) {
    const Value& info = capture.info(image);
    return {image, capture::aspectsOf(info["format"].as<VkFormat>()),
            0,     info["mipLevels"].u32(),
            0,     info["arrayLayers"].u32()};
}

Access bufferAccess(const capture::Capture& capture, Access access, VkDeviceSize offset, VkDeviceSize size) {
    const VkDeviceSize whole = capture.info(access.object)["size"].u64();
    access.offset = std::min(offset, whole);
    access.size = std::min(size, whole - access.offset);
    return access;
}

} // namespace vkstages::analysis
