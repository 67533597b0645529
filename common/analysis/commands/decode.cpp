#include "analysis/commands/commands.hpp"
#include "analysis/commands/transfers.hpp"
#include "capture/call_table.hpp"

namespace vkstages::analysis {
namespace {

namespace args = capture::args;
using capture::Objects;
using capture::Typed;

template <class Call>
cmd::BindVertexBuffers vertexBuffersOf(Typed<Call> call) {
    cmd::BindVertexBuffers bind{call.firstBinding()};
    for (std::size_t index = 0; index < call.pBuffers().size(); ++index)
        bind.buffers.push_back({call.pBuffers()[index], call.pOffsets()[index]});
    if constexpr (requires { call.pStrides(); }) bind.strides = call.pStrides().copied();
    return bind;
}

template <class Info>
cmd::BindSets setsOf(Info info, capture::BindPoints points) {
    return {points, info.layout(), info.firstSet(), info.pDescriptorSets().copied(),
            info.pDynamicOffsets().copied()};
}

template <class Call>
cmd::BindIndexBuffer indexBufferOf(Typed<Call> call) {
    return {{call.buffer(), call.offset()}, call.indexType()};
}

template <class Info>
cmd::Push constantsOf(Info info) {
    const std::span<const std::byte> bytes = info.pValues();
    return {info.offset(), {bytes.begin(), bytes.end()}};
}

cmd::Unmodelled unmodelled(const capture::Command& command) {
    const bool binds =
        command.call == capture::CallId::Unknown || categoryOf(command) == capture::Category::OtherBind;
    const auto has = [&](std::string_view word) {
        return binds && command.name().find(word) != std::string_view::npos;
    };
    return {.pipeline = has("BindShader") || has("BindPipeline"),
            .sets = has("Descriptor") || has("Heap"),
            .constants = has("PushConstants") || has("PushData"),
            .buffers = has("BindIndex") || has("BindVertex")};
}

template <class Rectangles>
auto firstOf(Rectangles rectangles) {
    return rectangles.empty() ? std::nullopt : std::optional(plain(rectangles[0]));
}

template <class Call>
cmd::Draw indirectDraw(Typed<Call> call, bool indexed) {
    cmd::Indirect indirect{.place = {call.buffer(), call.offset()}, .stride = call.stride()};
    if constexpr (requires { call.countBuffer(); }) {
        indirect.count = call.maxDrawCount();
        indirect.countPlace = {call.countBuffer(), call.countBufferOffset()};
    } else {
        indirect.count = call.drawCount();
    }
    return {.indexed = indexed, .indirect = indirect};
}

template <class Call>
cmd::Dispatch directDispatch(Typed<Call> call) {
    return {.groups = std::array{call.groupCountX(), call.groupCountY(), call.groupCountZ()}};
}

cmd::UpdateSets updateOf(Typed<args::vkUpdateDescriptorSets> call) {
    cmd::UpdateSets update;
    for (const auto item : call.pDescriptorWrites()) {
        auto& write =
            update.writes.emplace_back(cmd::UpdateSets::Write{item.dstSet(), item.descriptorType()});
        for (const auto image : item.pImageInfo())
            write.imageViews.push_back(image.imageView());
        for (const auto buffer : item.pBufferInfo())
            write.buffers.push_back({buffer.buffer(), buffer.offset()});
    }
    return update;
}

template <class Info>
cmd::Acquire acquireOf(const Objects& objects, Info info, std::uint32_t index) {
    return {.acquired = {info.swapchain(), capture::swapchainImage(objects, info.swapchain(), index)},
            .semaphore = info.semaphore(),
            .fence = info.fence()};
}

cmd::Present presentOf(const Objects& objects, Typed<VkPresentInfoKHR> info) {
    cmd::Present present{.waits = info.pWaitSemaphores().copied(),
                         .tracked = info.chained<VkSwapchainPresentFenceInfoEXT>() ||
                                    info.chained<VkPresentIdKHR>()};
    for (std::size_t index = 0; const ObjectId swapchain : info.pSwapchains())
        present.images.push_back(
            {swapchain, capture::swapchainImage(objects, swapchain, info.pImageIndices()[index++])});
    return present;
}

cmd::Any decodeRecorded(const Objects& objects, const capture::Command& command) {
    using enum capture::CallId;
    const capture::Value& all = command.args;
    switch (command.call) {
    case vkCmdDraw: {
        const Typed<args::vkCmdDraw> call(all);
        return cmd::Draw{
            .counts = {{call.vertexCount(), call.instanceCount(), call.firstVertex(), call.firstInstance()}}};
    }
    case vkCmdDrawIndexed: {
        const Typed<args::vkCmdDrawIndexed> call(all);
        return cmd::Draw{
            .indexed = true,
            .counts = {{call.indexCount(), call.instanceCount(), call.firstIndex(), call.firstInstance()}}};
    }
    case vkCmdDrawIndirect: return indirectDraw(Typed<args::vkCmdDrawIndirect>(all), false);
    case vkCmdDrawIndirectCount: return indirectDraw(Typed<args::vkCmdDrawIndirectCount>(all), false);
    case vkCmdDrawIndexedIndirect: return indirectDraw(Typed<args::vkCmdDrawIndexedIndirect>(all), true);
    case vkCmdDrawIndexedIndirectCount:
        return indirectDraw(Typed<args::vkCmdDrawIndexedIndirectCount>(all), true);
    case vkCmdDispatch: return directDispatch(Typed<args::vkCmdDispatch>(all));
    case vkCmdDispatchBase: return directDispatch(Typed<args::vkCmdDispatchBase>(all));
    case vkCmdDispatchIndirect: {
        const Typed<args::vkCmdDispatchIndirect> call(all);
        return cmd::Dispatch{.indirect = cmd::Indirect{.place = {call.buffer(), call.offset()}}};
    }

    case vkCmdBindPipeline: {
        const Typed<args::vkCmdBindPipeline> call(all);
        return cmd::BindPipeline{call.pipelineBindPoint(), call.pipeline()};
    }
    case vkCmdBindDescriptorSets: {
        const Typed<args::vkCmdBindDescriptorSets> call(all);
        return setsOf(call, capture::pointsOf(call.pipelineBindPoint()));
    }
#ifdef VK_KHR_maintenance5
    case vkCmdBindIndexBuffer2KHR: return indexBufferOf(Typed<args::vkCmdBindIndexBuffer2KHR>(all));
#endif
#ifdef VK_KHR_maintenance6
    case vkCmdBindDescriptorSets2KHR: {
        const auto info = Typed<args::vkCmdBindDescriptorSets2KHR>(all).pBindDescriptorSetsInfo();
        return setsOf(info, capture::pointsOfStages(info.stageFlags()));
    }
    case vkCmdPushConstants2KHR:
        return constantsOf(Typed<args::vkCmdPushConstants2KHR>(all).pPushConstantsInfo());
#endif
    case vkCmdBindVertexBuffers: return vertexBuffersOf(Typed<args::vkCmdBindVertexBuffers>(all));
    case vkCmdBindVertexBuffers2: return vertexBuffersOf(Typed<args::vkCmdBindVertexBuffers2>(all));
    case vkCmdBindIndexBuffer: return indexBufferOf(Typed<args::vkCmdBindIndexBuffer>(all));
    case vkCmdPushConstants: return constantsOf(Typed<args::vkCmdPushConstants>(all));
    case vkCmdSetViewport: {
        const Typed<args::vkCmdSetViewport> call(all);
        return cmd::SetViewport{call.firstViewport(), firstOf(call.pViewports())};
    }
    case vkCmdSetViewportWithCount:
        return cmd::SetViewport{0, firstOf(Typed<args::vkCmdSetViewportWithCount>(all).pViewports())};
    case vkCmdSetScissor: {
        const Typed<args::vkCmdSetScissor> call(all);
        return cmd::SetScissor{call.firstScissor(), firstOf(call.pScissors())};
    }
    case vkCmdSetScissorWithCount:
        return cmd::SetScissor{0, firstOf(Typed<args::vkCmdSetScissorWithCount>(all).pScissors())};

    case vkCmdClearAttachments: {
        cmd::ClearAttachments clear;
        for (const auto item : Typed<args::vkCmdClearAttachments>(all).pAttachments())
            clear.clears.push_back({item.aspectMask(), item.colorAttachment()});
        return clear;
    }
    case vkCmdSetEvent: return cmd::SetEvent{Typed<args::vkCmdSetEvent>(all).event()};
    case vkCmdSetEvent2: return cmd::SetEvent{Typed<args::vkCmdSetEvent2>(all).event()};
    case vkCmdBeginDebugUtilsLabelEXT:
        return cmd::Label{
            std::string(Typed<args::vkCmdBeginDebugUtilsLabelEXT>(all).pLabelInfo().pLabelName())};
    case vkCmdInsertDebugUtilsLabelEXT:
        return cmd::Label{
            std::string(Typed<args::vkCmdInsertDebugUtilsLabelEXT>(all).pLabelInfo().pLabelName())};
    case vkCmdCopyQueryPoolResults: return decodeTransfer(objects, command);
    default: break;
    }

    if (std::optional<cmd::PushDescriptors> push = descriptorPushOf(command)) return std::move(*push);
    if (const std::optional<cmd::SetState> setting = settingOf(command)) return *setting;

    // Whole categories.
    using enum capture::Category;
    switch (categoryOf(command)) {
    case Transfer: return decodeTransfer(objects, command);
    case Barrier: return cmd::Barriers{capture::barriersOf(objects, command)};
    case BeginPass:
        return cmd::BeginPass{
            .pass = std::make_shared<capture::PassInstance>(capture::passBegunBy(objects, command)),
            .split = (Typed<args::vkCmdBeginRendering>(all).pRenderingInfo().flags() &
                      (VK_RENDERING_SUSPENDING_BIT | VK_RENDERING_RESUMING_BIT)) != 0};
    case NextSubpass: return cmd::NextSubpass{};
    case EndPass: return cmd::EndPass{};
    case DynamicState:
    case ResetEvent:
    case Query:
    case Label:
    case Execute: return cmd::Inert{};
    default: return unmodelled(command);
    }
}

cmd::Any decodeHostCall(const Objects& objects, const capture::Command& command) {
    using enum capture::CallId;
    const capture::Value& all = command.args;
    switch (command.call) {
    case vkQueueSubmit:
        return cmd::Submit{capture::batchesOf(objects, command), Typed<args::vkQueueSubmit>(all).fence()};
    case vkQueueSubmit2:
        return cmd::Submit{.batches = capture::batchesOf(objects, command),
                           .fence = Typed<args::vkQueueSubmit2>(all).fence(),
                           .synchronization2 = true};
    case vkAcquireNextImageKHR: {
        const Typed<args::vkAcquireNextImageKHR> call(all);
        return acquireOf(objects, call, call.pImageIndex());
    }
    case vkAcquireNextImage2KHR: {
        const Typed<args::vkAcquireNextImage2KHR> call(all);
        return acquireOf(objects, call.pAcquireInfo(), call.pImageIndex());
    }
    case vkQueuePresentKHR: return presentOf(objects, Typed<args::vkQueuePresentKHR>(all).pPresentInfo());

    case vkWaitForFences: {
        const Typed<args::vkWaitForFences> call(all);
        cmd::Wait wait{.fences = true, .forAny = !call.waitAll()};
        for (const ObjectId fence : call.pFences())
            wait.awaited.push_back({fence});
        return wait;
    }
    case vkGetFenceStatus:
        return cmd::Wait{.awaited = {{Typed<args::vkGetFenceStatus>(all).fence()}}, .fences = true};
    case vkWaitSemaphores: {
        const auto info = Typed<args::vkWaitSemaphores>(all).pWaitInfo();
        cmd::Wait wait{.forAny = (info.flags() & VK_SEMAPHORE_WAIT_ANY_BIT) != 0};
        for (const ObjectId semaphore : info.pSemaphores())
            wait.awaited.push_back({semaphore, info.pValues()[wait.awaited.size()]});
        return wait;
    }
    case vkGetSemaphoreCounterValue: {
        const Typed<args::vkGetSemaphoreCounterValue> call(all);
        return cmd::ReadCounter{{call.semaphore(), call.pValue()}};
    }
    case vkSignalSemaphore: {
        const auto info = Typed<args::vkSignalSemaphore>(all).pSignalInfo();
        return cmd::Signal{{info.semaphore(), info.value()}};
    }
    case vkQueueWaitIdle:
    case vkDeviceWaitIdle: return cmd::WaitIdle{};
    case vkSetEvent: return cmd::SetEvent{Typed<args::vkSetEvent>(all).event()};

    case vkUpdateDescriptorSets: return updateOf(Typed<args::vkUpdateDescriptorSets>(all));
    case vkFlushMappedMemoryRanges: {
        cmd::Flush flush;
        for (const auto range : Typed<args::vkFlushMappedMemoryRanges>(all).pMemoryRanges())
            flush.memory.push_back(range.memory());
        return flush;
    }
    case vkResetFences:
    case vkResetEvent:
    case vkInvalidateMappedMemoryRanges: return cmd::Inert{};
#ifdef VK_EXT_host_image_copy
    case vkTransitionImageLayoutEXT: return cmd::HostTransitions{hostTransitionsOf(objects, command)};
#endif
    default: return decodeTransfer(objects, command);
    }
}

} // namespace

cmd::Any decode(const Objects& objects, const capture::Command& command) {
    return command.isRecorded() ? decodeRecorded(objects, command) : decodeHostCall(objects, command);
}

} // namespace vkstages::analysis
