#include "capture/call_table.hpp"

#include "base/text.hpp"
#include "capture/schema.hpp"

namespace vkstages::capture {
namespace {

enum class Switch { Fixed, MayBeOff };

struct CallRow {
    Category category;
    std::string_view shortName; // empty: the call's own words
    Switch off;
    std::vector<CallId> calls;
};

// Buffer copies may not be switched off, since indices would then be garbage. Nor may vkCmdSetEvent, whose
// wait would never end.
std::vector<CallRow> callRows() {
    using enum CallId;
    using enum Category;
    using enum Switch;
    return {
        {Draw,
         "draw",
         MayBeOff,
         {vkCmdDraw, vkCmdDrawIndexed, vkCmdDrawIndirect, vkCmdDrawIndexedIndirect, vkCmdDrawIndirectCount,
          vkCmdDrawIndexedIndirectCount, vkCmdDrawIndirectByteCountEXT, vkCmdDrawMultiEXT,
          vkCmdDrawMultiIndexedEXT, vkCmdDrawMeshTasksEXT, vkCmdDrawMeshTasksIndirectEXT,
          vkCmdDrawMeshTasksIndirectCountEXT, vkCmdDrawMeshTasksNV, vkCmdDrawMeshTasksIndirectNV,
          vkCmdDrawMeshTasksIndirectCountNV}},
        {Dispatch, "dispatch", MayBeOff, {vkCmdDispatch, vkCmdDispatchBase, vkCmdDispatchIndirect}},
        {Bind, "bind pipeline", MayBeOff, {vkCmdBindPipeline}},
        {Bind, "bind sets", MayBeOff, {vkCmdBindDescriptorSets}},
        {BindBuffer, "bind vertices", MayBeOff, {vkCmdBindVertexBuffers, vkCmdBindVertexBuffers2}},
        {BindBuffer, "bind indices", MayBeOff, {vkCmdBindIndexBuffer}},
        {Push, "push", MayBeOff, {vkCmdPushConstants}},
        {Bind, "push set", Fixed, {vkCmdPushDescriptorSetKHR}},
#ifdef VK_KHR_maintenance5
        {BindBuffer, "bind indices", Fixed, {vkCmdBindIndexBuffer2KHR}},
#endif
#ifdef VK_KHR_maintenance6
        {Bind, "bind sets", Fixed, {vkCmdBindDescriptorSets2KHR}},
        {Bind, "push set", Fixed, {vkCmdPushDescriptorSet2KHR}},
        {Push, "push", Fixed, {vkCmdPushConstants2KHR}},
#endif
#ifdef VK_EXT_host_image_copy
        {Transfer,
         "host copy",
         Fixed,
         {vkCopyMemoryToImageEXT, vkCopyImageToMemoryEXT, vkCopyImageToImageEXT}},
#endif
#ifdef VK_EXT_fragment_density_map_offset
        {EndPass, "", Fixed, {vkCmdEndRendering2EXT}},
#endif
        {DynamicState, "viewport", MayBeOff, {vkCmdSetViewport, vkCmdSetViewportWithCount}},
        {DynamicState, "scissor", MayBeOff, {vkCmdSetScissor, vkCmdSetScissorWithCount}},
        {BeginPass, "begin pass", Fixed, {vkCmdBeginRenderPass, vkCmdBeginRenderPass2}},
        {BeginPass, "", Fixed, {vkCmdBeginRendering}},
        {NextSubpass, "", Fixed, {vkCmdNextSubpass, vkCmdNextSubpass2}},
        {EndPass, "end pass", Fixed, {vkCmdEndRenderPass, vkCmdEndRenderPass2}},
        {EndPass, "", Fixed, {vkCmdEndRendering}},
        {Barrier, "barrier", MayBeOff, {vkCmdPipelineBarrier, vkCmdPipelineBarrier2}},
        {Barrier, "", MayBeOff, {vkCmdWaitEvents, vkCmdWaitEvents2}},
        {SetEvent, "", Fixed, {vkCmdSetEvent, vkCmdSetEvent2, vkSetEvent}},
        {ResetEvent, "", Fixed, {vkCmdResetEvent, vkCmdResetEvent2, vkResetEvent}},
        {Transfer, "clear", MayBeOff, {vkCmdClearColorImage, vkCmdClearDepthStencilImage}},
        {Transfer,
         "copy",
         MayBeOff,
         {vkCmdCopyImage, vkCmdCopyImage2, vkCmdCopyBufferToImage, vkCmdCopyBufferToImage2,
          vkCmdCopyImageToBuffer, vkCmdCopyImageToBuffer2}},
        {Transfer, "copy", Fixed, {vkCmdCopyBuffer, vkCmdCopyBuffer2}},
        {Transfer, "blit", MayBeOff, {vkCmdBlitImage, vkCmdBlitImage2}},
        {Transfer, "resolve", MayBeOff, {vkCmdResolveImage, vkCmdResolveImage2}},
        {Transfer, "", Fixed, {vkCmdFillBuffer, vkCmdUpdateBuffer}},
        {ClearAttachments, "clear", MayBeOff, {vkCmdClearAttachments}},
        {Query, "copy", Fixed, {vkCmdCopyQueryPoolResults}},
        {Query,
         "",
         Fixed,
         {vkCmdBeginQuery, vkCmdEndQuery, vkCmdBeginQueryIndexedEXT, vkCmdEndQueryIndexedEXT,
          vkCmdResetQueryPool, vkCmdWriteTimestamp, vkCmdWriteTimestamp2}},
        {Label,
         "",
         Fixed,
         {vkCmdBeginDebugUtilsLabelEXT, vkCmdEndDebugUtilsLabelEXT, vkCmdInsertDebugUtilsLabelEXT,
          vkCmdDebugMarkerBeginEXT, vkCmdDebugMarkerEndEXT, vkCmdDebugMarkerInsertEXT}},
        {Execute, "execute", Fixed, {vkCmdExecuteCommands}},
        {Submit, "submit", Fixed, {vkQueueSubmit, vkQueueSubmit2}},
        {Acquire, "acquire", Fixed, {vkAcquireNextImageKHR, vkAcquireNextImage2KHR}},
        {Present, "present", Fixed, {vkQueuePresentKHR}},
        {Wait, "wait fence", Fixed, {vkWaitForFences}},
        {Wait, "", Fixed, {vkWaitSemaphores}},
        {WaitIdle, "queue idle", Fixed, {vkQueueWaitIdle}},
        {WaitIdle, "device idle", Fixed, {vkDeviceWaitIdle}},
        {Other, "reset fence", Fixed, {vkResetFences}},
        {Other, "update sets", MayBeOff, {vkUpdateDescriptorSets}},
        {Other, "flush", Fixed, {vkFlushMappedMemoryRanges}},
    };
}

// "vkCmdSetEvent2" is "set event".
std::string ownWordsOf(std::string_view call) {
    call.remove_prefix(call.starts_with("vkCmd") ? 5 : std::min<std::size_t>(2, call.size()));
    call = call.substr(0, call.find_last_of("abcdefghijklmnopqrstuvwxyz") + 1);
    std::string words;
    for (const char letter : call) {
        if (letter >= 'A' && letter <= 'Z' && !words.empty()) words += ' ';
        words += letter;
    }
    return lowerAscii(words);
}

// Every edition of the headers adds calls, so those that are in no row go by Vulkan's naming.
Category categoryByName(std::string_view call) {
    for (const std::string_view start : {"vkCmdBind", "vkCmdPush", "vkCmdSetDescriptor"})
        if (call.starts_with(start)) return Category::OtherBind;
    return call.starts_with("vkCmdSet") ? Category::DynamicState : Category::Other;
}

std::vector<CallFacts> allCallFacts() {
    std::vector<CallFacts> all(callIdCount);

    for (const schema::Call& call : schema::allCalls())
        all[static_cast<std::size_t>(call.id)] = {categoryByName(call.name),
                                                  ownWordsOf(call.arguments->name)};
    for (const CallRow& row : callRows())
        for (const CallId call : row.calls) {
            CallFacts& facts = all[static_cast<std::size_t>(call)];
            facts.category = row.category;
            facts.maySwitchOff = row.off == Switch::MayBeOff;
            if (!row.shortName.empty()) facts.shortName = row.shortName;
        }
    return all;
}

} // namespace

const CallFacts& factsOf(CallId call) {
    // Never destroyed, as a recorded program may make calls while it exits.
    static const auto& all = *new std::vector<CallFacts>(allCallFacts());
    return all[static_cast<std::size_t>(call)];
}

std::string shortNameOf(const Command& command) {
    return command.call == CallId::Unknown ? ownWordsOf(command.calledAs) : factsOf(command.call).shortName;
}

} // namespace vkstages::capture
