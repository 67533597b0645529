// What copies, blits, resolves and clears read and write.
#include "analysis/trace/accesses.hpp"
#include <algorithm>

namespace vkstages::analysis {
namespace {

struct TransferKind {
    cmd::Transfer::Kind kind;
    Stages stages;
    std::string_view reads;
    std::string_view writes;
};

constexpr Stages copyOrClear = VK_PIPELINE_STAGE_2_COPY_BIT | VK_PIPELINE_STAGE_2_CLEAR_BIT;

constexpr TransferKind transferKinds[] = {
    {cmd::Transfer::Kind::Copy, VK_PIPELINE_STAGE_2_COPY_BIT, "copy source", "copy destination"},
    {cmd::Transfer::Kind::Blit, VK_PIPELINE_STAGE_2_BLIT_BIT, "blit source", "blit destination"},
    {cmd::Transfer::Kind::Resolve, VK_PIPELINE_STAGE_2_RESOLVE_BIT, "resolve source", "resolve destination"},
    {cmd::Transfer::Kind::Clear, VK_PIPELINE_STAGE_2_CLEAR_BIT, "", "cleared"},
    {cmd::Transfer::Kind::Fill, copyOrClear, "", "filled"},
    {cmd::Transfer::Kind::Update, copyOrClear, "", "updated"},
    {cmd::Transfer::Kind::HostCopy, VK_PIPELINE_STAGE_2_HOST_BIT, "copied out by the CPU",
     "copied in by the CPU"},
};

} // namespace

void addTransferAccesses(const Infos& infos, const cmd::Transfer& transfer, std::vector<Access>& accesses) {
    const TransferKind& kind = *std::ranges::find(transferKinds, transfer.kind, &TransferKind::kind);
    for (const bool write : {false, true})
        for (const cmd::Transfer::Part& part : write ? transfer.writes : transfer.reads) {
            // The usage bits for transfers are the same for images and buffers.
            Access access{.how = write ? kind.writes : kind.reads,
                          .object = part.object,
                          .stages = kind.stages,
                          .access = write ? VK_ACCESS_2_TRANSFER_WRITE_BIT : VK_ACCESS_2_TRANSFER_READ_BIT,
                          .write = write,
                          .range = part.range,
                          .box = part.box,
                          .layout = part.layout,
                          .usage = write ? VK_IMAGE_USAGE_TRANSFER_DST_BIT : VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
            if (kind.stages == VK_PIPELINE_STAGE_2_HOST_BIT) {
                access.access = write ? VK_ACCESS_2_HOST_WRITE_BIT : VK_ACCESS_2_HOST_READ_BIT;
                access.kind = Access::Kind::Host;
                access.usage = 0; // its own bit is not in all headers, and validation checks it
            }
            access.possible = !access.isImage() && !part.size;
            accesses.push_back(access.isImage() ? access
                                                : bufferAccess(infos, access, part.offset,
                                                               part.size.value_or(VK_WHOLE_SIZE)));
        }
}

} // namespace vkstages::analysis
