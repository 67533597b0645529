#include "analysis/trace/trace.hpp"

#include "analysis/trace/accesses.hpp"
#include "analysis/trace/draws.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::analysis {

struct Trace::Storage {
    std::shared_ptr<const std::deque<cmd::Any>> commands;
    DrawMaker drawMaker;
    std::deque<std::vector<Access>> accesses;
    std::deque<std::vector<capture::Transition>> transitions;
};

namespace {

// Thousands of draws often take turns among a few sets and meshes. Those that are alike share their accesses.
class RecentDraws {
public:
    void clear() { draws_.clear(); }

    const std::span<const Access>* find(const cmd::Draw& command, const Draw& draw) const {
        const auto isSame = [](const BoundSet& one, const BoundSet& other) {
            return one.set == other.set && one.bindings.data() == other.bindings.data();
        };
        for (const Recent& recent : draws_)
            if (recent.command == command && recent.addresses == draw.addresses &&
                std::ranges::equal(recent.sets, draw.sets, isSame))
                return &recent.accesses;
        return nullptr;
    }

    void add(const cmd::Draw& command, const Draw& draw, std::span<const Access> accesses) {
        constexpr std::size_t most = 8;
        if (draws_.size() == most) draws_.erase(draws_.begin());
        draws_.push_back({command, draw.sets, draw.addresses, accesses});
    }

private:
    struct Recent {
        cmd::Draw command;
        std::vector<BoundSet> sets;
        std::vector<AddressLink> addresses;
        std::span<const Access> accesses;
    };
    std::vector<Recent> draws_;
};

Access swapchainAccess(const capture::Objects& objects, Access access, const cmd::SwapchainImage& of) {
    access.object = of.image;
    access.range = capture::wholeImage(objects, of.image);
    access.through = {of.swapchain};
    return access;
}

void addTransitions(std::span<const capture::Transition> transitions, std::vector<Access>& accesses) {
    for (std::uint32_t index = 0; const capture::Transition& transition : transitions)
        accesses.push_back({.kind = Access::Kind::Transition,
                            .how = "layout transition",
                            .object = transition.range.image,
                            .write = true,
                            .discards = transition.from == VK_IMAGE_LAYOUT_UNDEFINED,
                            .range = transition.range,
                            .layout = transition.from,
                            .index = index++});
}

void dropEmpty(std::vector<Access>& accesses) {
    std::erase_if(accesses, [](const Access& access) {
        return access.isImage() ? access.range.mipCount == 0 || access.range.layerCount == 0
                                : access.size == 0;
    });
}

} // namespace

const cmd::Any* Tracer::decoded(const capture::Frame& frame, std::size_t index) {
    const capture::Command& command = frame.commands[index];
    if (before_ != nullptr && index < before_->commands.size())
        if (const capture::Command& old = before_->commands[index];
            old.call == command.call && old.queue == command.queue && old.args.isCopyOf(command.args))
            return decodedBefore_[index];
    return decodedBefore_[index] = &commands_->emplace_back(decode(capture_.objects, command));
}

// No call shows a write through a mapping. Bytes that differ from one submit to the next do.
void Tracer::addHostWrites(const capture::Command& submit, std::vector<Access>& accesses) {
    constexpr VkFlags deviceWrites = VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                     VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
    if (!submit.submitted) return;
    for (const auto& [buffer, bytes] : submit.submitted->buffers) {
        const std::shared_ptr<const capture::Bytes> before = std::exchange(submittedBytes_[buffer], bytes);
        if (!before || !bytes || before == bytes || (infos_.buffers[buffer].usage & deviceWrites) != 0 ||
            bytes_.writtenByShader(buffer))
            continue;
        // One write for each run of changes: a buffer may hold a part for each frame in flight, and those
        // in between were not touched. Runs less than a vec4 apart are one.
        const std::size_t size = std::min(before->size(), bytes->size());
        for (std::size_t first = 0; first < size; ++first) {
            if ((*before)[first] == (*bytes)[first]) continue;
            std::size_t last = first;
            for (std::size_t at = first; at < size && at <= last + 16; ++at)
                if ((*before)[at] != (*bytes)[at]) last = at;
            accesses.push_back({.kind = Access::Kind::Host,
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

Trace Tracer::next(const capture::Frame& frame) {
    if (before_ == &capture_.setup) { // frames may be missing here
        submittedBytes_.clear();
        if (frame.number > 0) bytes_.missFrames();
    }
    const auto storage = std::make_shared<Trace::Storage>(Trace::Storage{commands_});
    Trace trace{.storage = storage};
    trace.steps.reserve(frame.commands.size());
    decodedBefore_.resize(frame.commands.size());

    StateTracker tracker(infos_);
    const BoundState& state = tracker.state();
    capture::LayoutTracker layouts(capture_.objects, frame.layoutsBefore);
    const bool shown = &frame == &capture_.frame || &frame == &capture_.setup;
    if (shown)
        trace.draws.reserve(static_cast<std::size_t>(std::ranges::count_if(frame.commands, capture::isDraw)));
    std::vector<Access> accesses;
    Draw draw;
    RecentDraws recent;

    for (std::size_t index = 0; index < frame.commands.size(); ++index) {
        const capture::Command& command = frame.commands[index];
        Step& step = trace.steps.emplace_back(Step{
            .command = decoded(frame, index), .commandBuffer = command.commandBuffer, .call = command.call});

        accesses.clear();
        if (!step.goesWithDraws() ||
            (index > 0 && frame.commands[index - 1].commandBuffer != step.commandBuffer))
            recent.clear();

        if (state.pass != nullptr && step.is<cmd::NextSubpass, cmd::EndPass>()) {
            addSubpassEnd(*state.pass, state.subpass, accesses);
            dropEmpty(accesses);
            step.leaving = static_cast<std::uint32_t>(accesses.size());
            step.pass = state.pass;
            step.subpass = state.subpass;
        }
        tracker.apply(step, index);
        if (state.pass != nullptr) {
            step.pass = state.pass;
            step.subpass = state.subpass;
        }
        if (std::vector<capture::Transition> made = follow(layouts, step); !made.empty()) {
            step.transitions = storage->transitions.emplace_back(std::move(made));
            addTransitions(step.transitions, accesses);
        }
        if (state.pass != nullptr && step.is<cmd::BeginPass, cmd::NextSubpass>())
            addSubpassStart(*state.pass, state.subpass, accesses);
        if (step.is<cmd::Draw, cmd::Dispatch>()) {
            storage->drawMaker.make(capture_, infos_, command, index, state, draw);
            followAddresses(infos_, bytes_, command, state, draw);
            step.opaque = state.inDoubt || !infos_.pipelines[draw.pipeline].unreadable.empty();
            if (shown) {
                step.draw = static_cast<std::uint32_t>(trace.draws.size());
                trace.draws.push_back(draw);
            }
        }
        trace.allModelled = trace.allModelled && step.isModelled();
        const auto* drawn = step.as<cmd::Draw>();
        if (const auto* known = drawn != nullptr ? recent.find(*drawn, draw) : nullptr) {
            step.accesses = *known;
            continue;
        }

        std::visit(
            Cases{[&](const cmd::Draw& each) { addDrawAccesses(infos_, each, state, draw, accesses); },
                  [&](const cmd::Dispatch& each) { addDispatchAccesses(infos_, each, draw, accesses); },
                  [&](const cmd::Transfer& each) { addTransferAccesses(infos_, each, accesses); },
                  [&](const cmd::ClearAttachments& each) { addAttachmentClears(each, state, accesses); },
                  [&](const cmd::Submit&) { addHostWrites(command, accesses); },
                  [&](const cmd::Acquire& each) {
                      if (command.result == VK_SUCCESS || command.result == VK_SUBOPTIMAL_KHR)
                          accesses.push_back(swapchainAccess(
                              capture_.objects, {.kind = Access::Kind::Acquire, .how = "acquired"},
                              each.acquired));
                  },
                  [&](const cmd::Present& each) {
                      for (const cmd::SwapchainImage& image : each.images)
                          accesses.push_back(swapchainAccess(capture_.objects,
                                                             {.kind = Access::Kind::Present,
                                                              .how = "presented",
                                                              .layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR},
                                                             image));
                  },
                  [](const auto&) {}},
            *step.command);
        dropEmpty(accesses);
        if (!accesses.empty()) step.accesses = storage->accesses.emplace_back(accesses);
        bytes_.follow(step);
        if (drawn != nullptr) recent.add(*drawn, draw, step.accesses);
    }
    trace.layoutsAfter = std::move(layouts.layouts());
    trace.bytes = bytes_;
    before_ = &frame;
    return trace;
}

std::vector<capture::Transition> follow(capture::LayoutTracker& layouts, const Step& step) {
    if (const auto* barriers = step.as<cmd::Barriers>()) return layouts.cross(barriers->barriers);
    if (const auto* host = step.as<cmd::HostTransitions>())
        return layouts.cross(host->transitions, capture::Transition::Cause::Host);
    if (const auto* begin = step.as<cmd::BeginPass>()) return layouts.beginPass(*begin->pass);
    if (step.is<cmd::NextSubpass>()) return layouts.nextSubpass();
    return step.is<cmd::EndPass>() ? layouts.endPass() : std::vector<capture::Transition>();
}

BoundState boundStateAfter(const Infos& infos, const Trace& trace, std::size_t command) {
    StateTracker tracker(infos);
    for (std::size_t index = 0; index <= command && index < trace.steps.size(); ++index)
        tracker.apply(trace.steps[index], index);
    return tracker.state();
}

} // namespace vkstages::analysis
