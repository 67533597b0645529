#include "host/ui_renderer/renderer.hpp"

#include "base/srgb.hpp"

#include <cstring>

namespace vkstages::host {
namespace {

VkClearValue clearValueOf(ImU32 colour, bool srgb) {
    const auto channel = [&](float encoded) { return srgb ? linearOfSrgb(encoded) : encoded; };
    const ImVec4 parts = ImGui::ColorConvertU32ToFloat4(colour);
    return {.color = {.float32 = {channel(parts.x), channel(parts.y), channel(parts.z), 1}}};
}

} // namespace

UiRenderer::UiRenderer(const Gpu& gpu, VkFormat format)
    : gpu_(gpu), srgb_(isSrgb(format)), pipelines_(gpu, format), textures_(gpu, pipelines_.setLayout, srgb_) {
}

void UiRenderer::setTarget(const Swapchain& swapchain) {
    extent_ = swapchain.extent();
    framebuffers_.clear();
    for (const VkImageView& view : swapchain.views()) {
        const VkFramebufferCreateInfo info{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                           nullptr,
                                           0,
                                           pipelines_.pass,
                                           1,
                                           &view,
                                           extent_.width,
                                           extent_.height,
                                           1};
        VK_CHECK(vkCreateFramebuffer(gpu_.device, &info, nullptr,
                                     framebuffers_.emplace_back().named(gpu_, "ui framebuffer")));
    }
}

// All vertices, then all indices. Returns where the indices start.
VkDeviceSize UiRenderer::fillGeometry(MappedBuffer& buffer, const ImDrawData& data) const {
    const std::size_t vertexBytes = static_cast<std::size_t>(data.TotalVtxCount) * sizeof(ImDrawVert);
    const std::size_t size = vertexBytes + static_cast<std::size_t>(data.TotalIdxCount) * sizeof(ImDrawIdx);
    if (buffer.bytes().size() < size)
        buffer =
            MappedBuffer(gpu_, 2 * size, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
                         "ui geometry");
    std::byte* vertices = buffer.bytes().data();
    std::byte* indices = vertices + vertexBytes;
    const auto append = [](std::byte*& to, const auto& items) {
        if (!items.empty()) std::memcpy(to, items.Data, static_cast<std::size_t>(items.size_in_bytes()));
        to += items.size_in_bytes();
    };
    for (int list = 0; list < data.CmdListsCount; ++list) {
        append(vertices, data.CmdLists[list]->VtxBuffer);
        append(indices, data.CmdLists[list]->IdxBuffer);
    }
    return vertexBytes;
}

void UiRenderer::recordLists(VkCommandBuffer commands, const ImDrawData& data) const {
    const ImVec2 limit{static_cast<float>(extent_.width), static_cast<float>(extent_.height)};
    const UiTextures::Texture* bound = nullptr;
    std::uint32_t firstIndex = 0;
    std::int32_t firstVertex = 0;
    for (int index = 0; index < data.CmdListsCount; ++index) {
        const ImDrawList& list = *data.CmdLists[index];
        for (const ImDrawCmd& draw : list.CmdBuffer) {
            const ImVec2 min =
                ImClamp(ImVec2(draw.ClipRect.x, draw.ClipRect.y) * data.FramebufferScale, {0, 0}, limit);
            const ImVec2 max =
                ImClamp(ImVec2(draw.ClipRect.z, draw.ClipRect.w) * data.FramebufferScale, {0, 0}, limit);
            if (draw.ElemCount == 0 || max.x <= min.x || max.y <= min.y || draw.GetTexID() == ImTextureID{})
                continue;
            const UiTextures::Texture& texture = UiTextures::of(draw.GetTexID());
            if (texture.layout == VK_IMAGE_LAYOUT_UNDEFINED) continue;

            if (bound == nullptr || bound->opaque != texture.opaque)
                vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                                  texture.opaque ? pipelines_.opaque : pipelines_.blended);
            if (bound != &texture)
                vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.layout, 0, 1,
                                        &texture.set, 0, nullptr);
            bound = &texture;
            const VkRect2D scissor{
                {static_cast<std::int32_t>(min.x), static_cast<std::int32_t>(min.y)},
                {static_cast<std::uint32_t>(max.x - min.x), static_cast<std::uint32_t>(max.y - min.y)}};
            vkCmdSetScissor(commands, 0, 1, &scissor);
            vkCmdDrawIndexed(commands, draw.ElemCount, 1, firstIndex + draw.IdxOffset,
                             firstVertex + static_cast<std::int32_t>(draw.VtxOffset), 0);
        }
        firstIndex += static_cast<std::uint32_t>(list.IdxBuffer.Size);
        firstVertex += list.VtxBuffer.Size;
    }
}

void UiRenderer::record(VkCommandBuffer commands, const Frame& frame, const ImDrawData& data,
                        ImU32 background) {
    textures_.beginFrame(commands, frame.slot);
    const VkClearValue clear = clearValueOf(background, srgb_);
    const VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                      nullptr,
                                      pipelines_.pass,
                                      framebuffers_.at(frame.imageIndex),
                                      {{}, extent_},
                                      1,
                                      &clear};
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    if (data.TotalIdxCount > 0) {
        MappedBuffer& geometry = geometry_.at(frame.slot);
        const VkDeviceSize indices = fillGeometry(geometry, data);
        VkBuffer buffer = geometry.handle();
        constexpr VkDeviceSize start = 0;
        vkCmdBindVertexBuffers(commands, 0, 1, &buffer, &start);
        vkCmdBindIndexBuffer(commands, buffer, indices,
                             sizeof(ImDrawIdx) == 2 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
        const VkViewport viewport{0, 0, static_cast<float>(extent_.width), static_cast<float>(extent_.height),
                                  0, 1};
        vkCmdSetViewport(commands, 0, 1, &viewport);
        const UiPushConstants target{
            {2 * data.FramebufferScale.x / viewport.width, 2 * data.FramebufferScale.y / viewport.height},
            srgb_ ? 1U : 0U};
        vkCmdPushConstants(commands, pipelines_.layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof target,
                           &target);
        recordLists(commands, data);
    }
    vkCmdEndRenderPass(commands);
}

} // namespace vkstages::host
