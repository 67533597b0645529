#pragma once

#include "capture/edit.hpp"
#include "layer/call.hpp"

namespace vkstages::layer {

using capture::Stop;

// What is missing from a command buffer that is being recorded, because calls were stopped.
struct Gaps {
    // Bindings and state, as a call and the number of the set or the vertex binding.
    std::set<std::pair<CallId, std::uint32_t>> state;
    bool inStoppedPass = false;
    bool unfinished = false; // vkEndCommandBuffer was refused
};

// One run of one stage.
struct Run {
    std::vector<Edit> edits;
    std::map<std::size_t, capture::Change> changes; // by edit

    Moment moment = Moment::Start;
    std::map<std::string_view, std::uint32_t> counts; // of the calls in this moment

    std::set<ObjectId> phantoms; // refused objects, whose handles the layer made up
    std::set<ObjectId> unusable; // those, and objects that lack their memory or are invalid
    std::set<std::pair<ObjectId, std::uint32_t>> unwritten; // bindings of sets whose write was stopped
    std::set<ObjectId> unfilled;                            // buffers whose copy was stopped
    std::set<ObjectId> unset;                               // events whose vkCmdSetEvent was stopped
    std::map<ObjectId, Gaps> gaps;                          // by command buffer
    bool toldOfLayout = false;                              // on standard error, where once is enough
};

// From a stage's `record` to the present, the frame loop's calls are made for that stage.
struct OpenFrame {
    Scope stage{};
    std::uint32_t slot = 0;
    VkImage backbuffer = VK_NULL_HANDLE;
    bool rescued = false; // its submit was replaced, with no edit, so the present must have none either
};

// Guarded by the device's mutex, which the functions below need.
struct Editing {
    std::map<Scope, Run> runs;
    std::optional<OpenFrame> frame;
    std::uint64_t phantomsMade = 0;
};

// apply.cpp
struct Applied {
    bool dropped = false;
    std::optional<capture::Decoded> memory; // what the call's edited arguments now point to
};
Applied applyEdits(Call& call, Run& run);
ObjectId findByName(const Device& device, Scope stage, std::string_view name); // or the frame loop's

// dependents.cpp
bool needsWhatWasStopped(const Call& call, const Run& run);
void noteOutcome(const Call& call, Run& run);
void noteDropped(const Call& call, Run& run);
void noteNotRun(const Command& command, Run& run);

// wrong_layouts.cpp: the first command of a vkQueueSubmit that would find an image in another layout than it
// names, in words.
std::optional<std::string> wrongLayoutIn(const Call& submit);

// used_bindings.cpp
bool usesBinding(const capture::Objects& objects, ObjectId pipeline, std::uint32_t set,
                 std::uint32_t binding);

// phantoms.cpp: gives a stopped call's caller something to go on with. Returns the result to give it.
VkResult standInFor(Call& call, Editing& editing);

// rescue.cpp: submits what is left of a stopped submit. It takes the mutex itself.
VkResult rescueSubmit(Call& call);

// The layout that the image will have once what is to run of this recording has run.
VkImageLayout layoutAfterRecording(const Device& device, VkCommandBuffer commands, VkImage image);

} // namespace vkstages::layer
