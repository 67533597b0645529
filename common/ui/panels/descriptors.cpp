// For one draw: pipeline layout → set → binding → resource. Then how full each pool is.
#include "analysis/analysis.hpp"
#include "base/text.hpp"
#include "ui/widgets/draw_picker.hpp"
#include "ui/widgets/reveal.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {

// Draws `contents` one level in, joined by an elbow to the line that starts at `trunk`.
void branch(ImVec2 trunk, const std::function<void()>& contents) {
    ImGui::Indent();
    const ImVec2 tip = ImGui::GetCursorScreenPos() + ImVec2(-px(2), ImGui::GetTextLineHeight() / 2);
    const ImVec2 elbow[] = {trunk, {trunk.x, tip.y}, tip};
    ImGui::GetWindowDrawList()->AddPolyline(elbow, 3, palette().muted, 0, px(1));
    contents();
    ImGui::Unindent();
}

ImVec2 trunkHere() {
    return ImGui::GetCursorScreenPos() + ImVec2(px(4), -px(3));
}

void drawDescriptor(const Ui& ui, const analysis::BoundDescriptor& bound, VkDescriptorType type,
                    bool needed) {
    const capture::Descriptor& descriptor = bound.descriptor;
    if (!descriptor.written)
        return needed ? paragraph("✗ never written", Font::Bold, palette().error) : muted("not written");
    text("→", Font::Body, palette().muted);
    ImGui::SameLine();
    ImGui::BeginGroup();
    if (descriptor.buffer != ObjectId::None) {
        objectLink(ui, descriptor.buffer);
        const VkDeviceSize rest = ui.infos().buffers[descriptor.buffer].size - descriptor.offset;
        std::string range = counted(descriptor.range == VK_WHOLE_SIZE ? rest : descriptor.range, "byte");
        range += fmt::format(" from {}", descriptor.offset);
        if (type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC ||
            type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC)
            range += fmt::format(" + {} (dynamic)", bound.dynamicOffset);
        after(range, Font::Body, palette().muted);
    }
    if (descriptor.view != ObjectId::None) objectLink(ui, descriptor.view);
    if (bound.image != ObjectId::None) {
        after("→", Font::Body, palette().muted);
        objectLinkAfter(ui, bound.image);
        layoutChip(descriptor.layout);
    }
    if (descriptor.sampler != ObjectId::None) objectLink(ui, descriptor.sampler);
    ImGui::EndGroup();
}

void drawBinding(const Ui& ui, const analysis::BoundBinding& binding) {
    text(fmt::format("binding {}", binding.binding), Font::Bold);
    const capture::Value type = capture::Value::named("VkDescriptorType", binding.type);
    sameLineIfFits(widthOf(shortName(type), Font::Mono));
    constants(type);
    if (binding.shaderName.empty())
        muted("No shader of this pipeline declares it.");
    else
        paragraph(binding.glslType + " " + binding.shaderName, Font::Mono);
    const capture::Value stages = capture::Value::named("VkShaderStageFlags", binding.stages);
    sameLineIfFits(widthOf(shortName(stages), Font::Mono));
    constants(stages);

    constexpr std::size_t mostShown = 16;
    for (std::size_t index = 0; index < std::min(binding.descriptors.size(), mostShown); ++index)
        drawDescriptor(ui, binding.descriptors[index], binding.type,
                       binding.usedBy != 0 && binding.descriptors.size() == 1);
    if (binding.descriptors.size() > mostShown)
        muted(fmt::format("and {} more", binding.descriptors.size() - mostShown));
}

void drawSet(const Ui& ui, const analysis::BoundSet& set, bool inDoubt) {
    ImGui::BeginGroup();
    text(fmt::format("set {}", set.index), Font::Bold);
    if (set.set != ObjectId::None)
        objectLinkAfter(ui, set.set);
    else if (set.boundAt)
        after(fmt::format("pushed at command {},", *set.boundAt));
    else if (inDoubt)
        after("not known,", Font::Body, palette().muted);
    else if (std::ranges::count(set.bindings, VkShaderStageFlags{}, &analysis::BoundBinding::usedBy) ==
             std::ssize(set.bindings))
        after("not bound, and not read,", Font::Body, palette().muted);
    else
        after("✗ nothing is bound", Font::Bold, palette().error);
    after("of", Font::Body, palette().muted);
    objectLinkAfter(ui, set.layout);
    const ImVec2 trunk = trunkHere();
    for (const analysis::BoundBinding& binding : set.bindings)
        branch(trunk, [&] { card([&] { drawBinding(ui, binding); }); });
    for (const analysis::Finding& finding : ui.analysis().findings)
        if (!finding.cause && !finding.inSetup && set.boundAt && finding.command == set.boundAt &&
            std::ranges::count(finding.objects, set.set) != 0)
            paragraph("✗ " + finding.message, Font::Body, colourOf(finding.severity));
    ImGui::EndGroup();
    if (set.set != ObjectId::None && set.set == ui.state.selection.object) revealLastItem(ui);
}

void drawChain(const Ui& ui, const analysis::Draw& draw) {
    if (!hasPipeline(draw)) return;
    objectLink(ui, draw.pipeline);
    after("→", Font::Body, palette().muted);
    objectLinkAfter(ui, draw.pipelineLayout);
    const ImVec2 trunk = trunkHere();
    for (const analysis::BoundSet& set : draw.sets)
        branch(trunk, [&] { drawSet(ui, set, draw.inDoubt); });
    const std::vector<VkPushConstantRange>& ranges =
        ui.infos().pipelineLayouts[draw.pipelineLayout].pushRanges;
    for (const VkPushConstantRange& range : ranges)
        branch(trunk, [&] {
            text("push constants", Font::Bold);
            after(fmt::format("{} from {}", counted(range.size, "byte"), range.offset), Font::Body,
                  palette().muted);
            sameLineIfFits(px(110));
            constants("VkShaderStageFlags", range.stageFlags);
        });
    if (draw.sets.empty() && ranges.empty())
        muted("This pipeline layout is empty: the shaders read no buffer, image or push constant.");
}

void drawPool(const Ui& ui, const analysis::PoolUse& pool) {
    const auto usage = [](std::uint32_t used, std::uint32_t capacity, const std::string& what) {
        bar(capacity == 0 ? 1 : static_cast<float>(used) / static_cast<float>(capacity),
            fmt::format("{}{} of {} {}", used > capacity ? "✗ " : "", used, capacity, what),
            used > capacity ? palette().error : palette().accent);
    };
    heading("Pool");
    objectLinkAfter(ui, pool.pool);
    usage(pool.sets, pool.maxSets, "sets");
    for (const analysis::PoolUse::Size& size : pool.sizes)
        usage(size.used, size.capacity, shortName(capture::Value::named("VkDescriptorType", size.type)));
}

} // namespace

void drawDescriptors(const Ui& ui) {
    if (const analysis::Draw* draw = pickDraw(ui)) drawChain(ui, *draw);
    for (const analysis::PoolUse& pool : ui.analysis().pools)
        drawPool(ui, pool);
}

} // namespace vkstages::ui
