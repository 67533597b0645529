#pragma once

#include "analysis/trace/bindings.hpp"
#include "analysis/trace/bound_state.hpp"

// What each family of commands reads and writes. Each function adds to `accesses`.
namespace vkstages::analysis {

void addTransferAccesses(const Infos& infos, const cmd::Transfer& transfer, std::vector<Access>& accesses);
void addDrawAccesses(const Infos& infos, const cmd::Draw& command, const BoundState& state, const Draw& draw,
                     std::vector<Access>& accesses);
void addDispatchAccesses(const Infos& infos, const cmd::Dispatch& command, const Draw& draw,
                         std::vector<Access>& accesses);
void addAttachmentClears(const cmd::ClearAttachments& command, const BoundState& state,
                         std::vector<Access>& accesses);
void addSubpassStart(const capture::PassInstance& pass, std::uint32_t subpass, std::vector<Access>& accesses);
void addSubpassEnd(const capture::PassInstance& pass, std::uint32_t subpass, std::vector<Access>& accesses);

VkFlags usageOfDescriptor(VkDescriptorType type); // what its image or buffer needs; 0 for a sampler

Access attachmentAccess(const capture::PassInstance& pass, const capture::RenderPass::Reference& reference);

// With that range of its buffer, cut to what the buffer has.
inline Access bufferAccess(const Infos& infos, Access access, VkDeviceSize offset, VkDeviceSize size) {
    const VkDeviceSize whole = infos.buffers[access.object].size;
    access.offset = std::min(offset, whole);
    access.size = std::min(size, whole - access.offset);
    return access;
}

} // namespace vkstages::analysis
