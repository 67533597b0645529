// One draw's pipeline, stage by stage in the order in which a triangle goes through it, and its render pass.
#include "analysis/analysis.hpp"
#include "analysis/commands/shaders.hpp"
#include "analysis/views/indirect.hpp"
#include "base/text.hpp"
#include "ui/panels/pipeline_parts.hpp"
#include "ui/widgets/draw_picker.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace vkstages::ui {
namespace {

void drawShaderStage(const Ui& ui, const analysis::Pipeline::Stage& stage, const analysis::Shaders& shaders) {
    if (stage.module != ObjectId::None) objectLinkAfter(ui, stage.module);
    const shader::Reflection* reflection = analysis::findShader(shaders, stage.stage);
    if (reflection == nullptr) return;
    for (const auto& [direction, variables] :
         {std::pair{"in", &reflection->inputs}, std::pair{"out", &reflection->outputs}})
        for (const shader::Variable& variable : *variables)
            field(fmt::format("{} {}", direction, variable.location), px(46),
                  [&] { paragraph(variable.type.name + " " + variable.name, Font::Mono); });
}

// The members of a create info that a command can overrule.
struct DynamicMember {
    std::string_view name;
    VkDynamicState state;
};

template <class State>
constexpr DynamicMember dynamicMember(capture::MemberNames<State> name, VkDynamicState state) {
    return {name.text, state};
}

constexpr DynamicMember dynamicMembers[]{
    dynamicMember<VkPipelineInputAssemblyStateCreateInfo>("topology", VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY),
    dynamicMember<VkPipelineRasterizationStateCreateInfo>("polygonMode", VK_DYNAMIC_STATE_POLYGON_MODE_EXT),
    dynamicMember<VkPipelineRasterizationStateCreateInfo>("cullMode", VK_DYNAMIC_STATE_CULL_MODE),
    dynamicMember<VkPipelineRasterizationStateCreateInfo>("frontFace", VK_DYNAMIC_STATE_FRONT_FACE),
    dynamicMember<VkPipelineMultisampleStateCreateInfo>("rasterizationSamples",
                                                        VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT),
    dynamicMember<VkPipelineDepthStencilStateCreateInfo>("depthTestEnable",
                                                         VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE),
    dynamicMember<VkPipelineDepthStencilStateCreateInfo>("depthWriteEnable",
                                                         VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE),
    dynamicMember<VkPipelineDepthStencilStateCreateInfo>("depthCompareOp", VK_DYNAMIC_STATE_DEPTH_COMPARE_OP),
    dynamicMember<VkPipelineColorBlendAttachmentState>("blendEnable",
                                                       VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT),
    dynamicMember<VkPipelineColorBlendAttachmentState>("colorWriteMask",
                                                       VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT),
};

// `ignored` is the create info's value, which gives the type.
void drawDynamicMember(const DynamicMember& member, const capture::Value& ignored,
                       const analysis::DrawState& state) {
    field(member.name, roomLeft() * 0.4F, [&] {
        if (const std::optional<std::uint32_t> value = state.valueOf(member.state); !value)
            text(std::ranges::count(analysis::DrawState::followed, member.state) != 0 ? "never set"
                                                                                      : "set by a command");
        else if (ignored.type() != nullptr)
            constants(capture::Value::named(*ignored.type(), *value));
        else
            text(*value != 0 ? "true" : "false", Font::Mono);
        after("dynamic", Font::Body, palette().muted);
    });
}

void drawViewport(const analysis::Pipeline& pipeline, const analysis::BoundState& state) {
    const auto origin = [&](VkDynamicState which, VkDynamicState withCount) {
        after(pipeline.isDynamic(which) || pipeline.isDynamic(withCount) ? "dynamic" : "fixed", Font::Body,
              palette().muted);
    };
    const float labels = px(72);
    field("viewport", labels, [&] {
        const std::optional<VkViewport>& view = state.viewport;
        paragraph(view ? fmt::format("{}×{} at {}, {}; depth {} to {}", view->width, view->height, view->x,
                                     view->y, view->minDepth, view->maxDepth)
                       : "never set");
        origin(VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
    });
    field("scissor", labels, [&] {
        const std::optional<VkRect2D>& box = state.scissor;
        paragraph(box ? fmt::format("{}×{} at {}, {}", box->extent.width, box->extent.height, box->offset.x,
                                    box->offset.y)
                      : "never set");
        origin(VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT);
    });
}

// Draws the cards of a pipeline, joined by arrows.
class PipelineCards {
public:
    PipelineCards(const Ui& ui, ObjectId pipeline, const analysis::DrawState& state)
        : ui_(ui), pipeline_(pipeline), info_(ui.infos().pipelines[pipeline]), state_(state) {}

    void add(std::string_view title, const std::function<void()>& contents, bool programmable = false,
             bool selected = false) {
        const WithId id(count_);
        if (count_++ > 0) {
            const ImVec2 at = ImGui::GetCursorScreenPos() + ImVec2(px(20), -px(5));
            drawArrow(at, at + ImVec2(0, px(13)), palette().muted);
            ImGui::Dummy({0, px(3)});
        }
        card(
            [&] {
                text(title, Font::Bold);
                contents();
            },
            selected, programmable ? palette().accent : 0);
        if (bool& was = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID("selected"));
            !std::exchange(was, selected) && selected)
            ImGui::SetScrollHereY(0.4F);
    }

    // Those of the named members that the state at `path` has.
    template <class State>
    void members(std::string_view path, capture::Typed<State> state,
                 std::type_identity_t<capture::MemberNames<State>> names) const {
        std::size_t index = 0;
        for (const std::string_view name : split(names.text, ' ')) {
            const WithId id(index++);
            const capture::Value& member = state.tree()[name];
            if (member.isNull()) continue;
            if (const auto* dynamic = std::ranges::find(dynamicMembers, name, &DynamicMember::name);
                dynamic != std::end(dynamicMembers) && info_.isDynamic(dynamic->state))
                drawDynamicMember(*dynamic, member, state_);
            else
                memberRow(ui_, pipeline_, fmt::format("{}.{}", path, name), member);
        }
    }

    template <class State>
    void addState(std::string_view title, capture::MemberNames<VkGraphicsPipelineCreateInfo> path,
                  capture::Typed<State> state, std::type_identity_t<capture::MemberNames<State>> names) {
        add(title, [&] {
            if (!state) after("none", Font::Body, palette().muted);
            members(path.text, state, names);
        });
    }

    void addShaders(VkShaderStageFlags stages) {
        constexpr std::pair<VkShaderStageFlagBits, std::string_view> titles[] = {
            {VK_SHADER_STAGE_VERTEX_BIT, "Vertex shader"},
            {VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, "Tessellation control shader"},
            {VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, "Tessellation evaluation shader"},
            {VK_SHADER_STAGE_GEOMETRY_BIT, "Geometry shader"},
            {VK_SHADER_STAGE_FRAGMENT_BIT, "Fragment shader"},
            {VK_SHADER_STAGE_COMPUTE_BIT, "Compute shader"}};

        for (const auto& [bit, title] : titles)
            for (const analysis::Pipeline::Stage& stage : info_.stages)
                if ((stage.stage & stages & bit) != 0)
                    add(title, [&] { drawShaderStage(ui_, stage, info_.shaders); }, true);
    }

    void addBlending(capture::Items<capture::Typed<VkPipelineColorBlendAttachmentState>> attachments) {
        for (std::size_t index = 0; index < attachments.size(); ++index)
            add(attachments.size() == 1 ? "Blending" : fmt::format("Blending, attachment {}", index), [&] {
                const std::string path = fmt::format("pColorBlendState.pAttachments[{}]", index);
                if (attachments[index].blendEnable() &&
                    !info_.isDynamic(VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT))
                    members(path, attachments[index],
                            "blendEnable srcColorBlendFactor dstColorBlendFactor colorBlendOp "
                            "srcAlphaBlendFactor dstAlphaBlendFactor alphaBlendOp colorWriteMask");
                else
                    members(path, attachments[index], "blendEnable colorWriteMask");
            });
    }

private:
    const Ui& ui_;
    ObjectId pipeline_;
    const analysis::Pipeline& info_;
    const analysis::DrawState& state_;
    std::size_t count_ = 0;
};

void drawPipelineStages(const Ui& ui, const analysis::Draw& draw, const analysis::BoundState& state) {
    const analysis::Pipeline& pipeline = ui.infos().pipelines[draw.pipeline];
    PipelineCards cards(ui, draw.pipeline, state.drawState);
    const auto table =
        analysis::indirectTableOf(ui.infos(), ui.analysis().frame, ui.capture().frame, draw.command, 8);
    if (table) cards.add("Indirect arguments", [&] { drawIndirect(*table); });
    if (const auto* dispatch = ui.analysis().frame.steps[draw.command].as<analysis::cmd::Dispatch>()) {
        cards.add("Work groups", [&] { drawWorkGroups(*dispatch, table, pipeline); });
        cards.addShaders(VK_SHADER_STAGE_COMPUTE_BIT);
        return;
    }
    const std::optional<std::size_t> selected = ui.state.selection.command;
    const bool setsView =
        selected && *selected < ui.commands().size() &&
        ui.timeline().steps[*selected].is<analysis::cmd::SetViewport, analysis::cmd::SetScissor>();
    const capture::Typed<VkGraphicsPipelineCreateInfo> info(pipeline.info);
    cards.add("Vertex input", [&] { drawVertexInput(ui, draw.command, state); });
    cards.addState("Input assembly", "pInputAssemblyState", info.pInputAssemblyState(), "topology");
    cards.addShaders(~VkShaderStageFlags{VK_SHADER_STAGE_FRAGMENT_BIT});
    cards.add("Viewport and scissor", [&] { drawViewport(pipeline, state); }, false, setsView);
    cards.addState("Rasteriser", "pRasterizationState", info.pRasterizationState(),
                   "polygonMode cullMode frontFace");
    cards.addState("Multisampling", "pMultisampleState", info.pMultisampleState(),
                   "rasterizationSamples sampleShadingEnable");
    cards.addShaders(VK_SHADER_STAGE_FRAGMENT_BIT);
    cards.addState("Depth test", "pDepthStencilState", info.pDepthStencilState(),
                   "depthTestEnable depthWriteEnable depthCompareOp");
    cards.addBlending(info.pColorBlendState().pAttachments());
}

// A selected render pass comes first, also where it has no draw.
bool drawSelectedPass(const Ui& ui) {
    for (const analysis::Step& step : ui.analysis().frame.steps) {
        if (!step.is<analysis::cmd::BeginPass>() || step.pass->renderPass == ObjectId::None ||
            step.pass->renderPass != ui.state.selection.object)
            continue;
        drawPassGraph(ui, *step.pass, std::nullopt);
        return true;
    }
    return false;
}

} // namespace

void drawPipeline(const Ui& ui) {
    const bool passFirst = drawSelectedPass(ui);
    const analysis::Draw* draw = pickDraw(ui);
    if (draw == nullptr) return;
    if (!hasPipeline(*draw)) return;
    const analysis::BoundState state =
        analysis::boundStateAfter(ui.infos(), ui.analysis().frame, draw->command);
    objectLink(ui, draw->pipeline);
    if (state.pass && state.pass->renderPass != ObjectId::None) {
        after(fmt::format("in subpass {} of", state.subpass), Font::Body, palette().muted);
        sameLineIfFits(widthOf(ui.capture().nameOf(state.pass->renderPass)));
        objectLink(ui, state.pass->renderPass);
    }
    if (const std::string& why = ui.infos().pipelines[draw->pipeline].unreadable; !why.empty())
        paragraph("A shader cannot be read: " + why, Font::Body, palette().warning);
    drawPipelineStages(ui, *draw, state);
    if (state.pass && !passFirst) drawPassGraph(ui, *state.pass, state.subpass);
}

} // namespace vkstages::ui
