#pragma once

#include "analysis/commands/shaders.hpp"
#include "analysis/trace/access.hpp"
#include "analysis/trace/bindings.hpp"
#include "analysis/trace/bound_state.hpp"
#include "capture/layout_tracker.hpp"

// What each command of a frame does, worked out once for all the analyses.
namespace vkstages::analysis {

struct Step {
    // In the order in which they happen. At vkCmdNextSubpass, the first `leaving` end the subpass before.
    std::vector<Access> accesses;
    std::size_t leaving = 0;
    std::vector<capture::Transition> transitions;
    std::shared_ptr<const capture::PassInstance> pass; // also at the command that ends it
    std::uint32_t subpass = 0;
    std::optional<std::size_t> draw; // in Trace::draws
};

struct Trace {
    const capture::Frame* frame = nullptr;
    std::vector<Step> steps; // one for each command
    std::vector<Draw> draws; // none for an earlier frame, of which only the accesses matter
};

// What a pipeline's create info and shaders say, in the form that every draw needs.
struct PipelineFacts {
    struct VertexBinding {
        std::uint32_t binding = 0;
        std::uint64_t stride = 0;
        std::uint64_t reach = 0; // the end of its last attribute
        bool perInstance = false;
    };

    Shaders shaders;
    std::vector<VertexBinding> vertexBindings; // those that an attribute reads
    std::vector<bool> writesColour;            // by colour attachment
    bool testsDepth = false;
    bool writesDepth = false;
    bool testsStencil = false;
    bool writesStencil = false;
    bool moreDynamicState = false; // beyond Vulkan 1.0's, so the create info does not tell all
};

class Pipelines {
public:
    explicit Pipelines(const capture::Capture& capture) : capture_(&capture) {}
    const PipelineFacts& operator[](ObjectId pipeline);

private:
    const capture::Capture* capture_;
    std::map<ObjectId, PipelineFacts> known_;
};

// The set-up, the earlier frames, then the frame.
std::vector<Trace> traceAll(const capture::Capture& capture, Pipelines& pipelines);

// The tables behind it: each adds the accesses of one family of commands.
void addTransferAccesses(const capture::Capture& capture, const capture::Command& command, Step& step);
void addDrawAccesses(const capture::Capture& capture, const capture::Command& command,
                     const BoundState& state, const PipelineFacts& pipeline, const Draw& draw, Step& step);
void addAttachmentClears(const capture::Command& command, const BoundState& state, Step& step);
void addSubpassStart(const capture::PassInstance& pass, std::uint32_t subpass, Step& step);
void addSubpassEnd(const capture::PassInstance& pass, std::uint32_t subpass, Step& step);

VkFlags usageOfDescriptor(VkDescriptorType type); // what its image or buffer needs; 0 for a sampler
// As it was when the command was submitted. Null where it is not known.
const capture::SetContents* contentsOfSet(const capture::Capture& capture, const capture::Command& command,
                                          ObjectId set);

capture::ImageRange wholeImage(const capture::Capture& capture, ObjectId image);
Access attachmentAccess(const capture::PassInstance& pass, const capture::RenderPass::Reference& reference);
Access bufferAccess(const capture::Capture& capture, Access access, VkDeviceSize offset, VkDeviceSize size);

// Whether a recorded command may touch memory in a way that the tables do not know.
bool isModelled(const capture::Command& command);

} // namespace vkstages::analysis
