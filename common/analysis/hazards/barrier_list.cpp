#include "analysis/hazards/barrier_list.hpp"

#include <algorithm>

namespace vkstages::analysis {
using capture::Barrier;
using capture::Masks;
using capture::RenderPass;

namespace {

// Those written out, in their order, and then the implicit ones.
std::vector<RenderPass::Dependency> allDependencies(const RenderPass& pass) {
    constexpr Accesses writes =
        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    constexpr Accesses reads = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_READ_BIT |
                               VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
    std::vector<RenderPass::Dependency> all = pass.dependencies;
    const auto imply = [&](std::uint32_t src, std::uint32_t dst, const Masks& masks) {
        if (std::ranges::none_of(
                all, [&](const auto& other) { return other.srcSubpass == src && other.dstSubpass == dst; }))
            all.push_back({src, dst, masks});
    };
    // Each exists only where there is a layout transition for it to order.
    for (std::uint32_t subpass = 0; subpass < pass.subpasses.size(); ++subpass)
        for (const RenderPass::Reference& reference : pass.subpasses[subpass]) {
            const RenderPass::Attachment& attachment = pass.attachments[reference.attachment];
            if (attachment.firstSubpass == subpass &&
                attachment.description.initialLayout != reference.layout)
                imply(VK_SUBPASS_EXTERNAL, subpass,
                      {VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                       reads | writes});
            if (attachment.lastSubpass == subpass && attachment.description.finalLayout != reference.layout)
                imply(subpass, VK_SUBPASS_EXTERNAL,
                      {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, writes, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0});
        }
    return all;
}

void addPassDependencies(const Step& step, std::size_t command, std::vector<BarrierEntry>& entries) {
    const RenderPass& pass = step.pass->pass;
    const std::uint32_t reached = step.is<cmd::EndPass>() ? VK_SUBPASS_EXTERNAL : step.subpass;
    const std::vector<RenderPass::Dependency> dependencies = allDependencies(pass);
    for (std::size_t index = 0; index < dependencies.size(); ++index) {
        const RenderPass::Dependency& dependency = dependencies[index];
        if (dependency.dstSubpass != reached) continue;
        const bool implicit = index >= pass.dependencies.size();
        entries.push_back({.kind = implicit ? BarrierEntry::Kind::ImplicitDependency
                                            : BarrierEntry::Kind::SubpassDependency,
                           .command = command,

                           .object = step.pass->renderPass,
                           .masks = dependency.masks,
                           .flags = dependency.flags,
                           .dependencyIndex = implicit ? std::nullopt : std::optional(index),

                           .srcSubpass = dependency.srcSubpass,
                           .dstSubpass = dependency.dstSubpass});
    }
}

} // namespace

std::vector<BarrierEntry> barrierListOf(const Trace& trace) {
    std::vector<BarrierEntry> entries;
    for (std::size_t index = 0; index < trace.steps.size(); ++index) {
        const Step& step = trace.steps[index];
        if (step.is<cmd::BeginPass, cmd::NextSubpass, cmd::EndPass>() && step.pass != nullptr)
            addPassDependencies(step, index, entries);
        if (const auto* command = step.as<cmd::Barriers>())
            for (const Barrier& barrier : command->barriers)
                entries.push_back(
                    {.command = index,
                     .object = barrier.kind == Barrier::Kind::Image ? barrier.range.image : barrier.buffer,
                     .masks = barrier.masks,
                     .flags = barrier.flags,
                     .barrier = barrier});
    }
    return entries;
}

} // namespace vkstages::analysis
