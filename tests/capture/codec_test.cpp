#include "base/error.hpp"
#include "capture/codec.hpp"
#include "capture/json.hpp"
#include "capture/typed.hpp"

#include <gmock/gmock.h>
#include <limits>

namespace vkstages::capture {
namespace {
using testing::ElementsAre;

template <class T>
const T* dangling() {
    return std::bit_cast<const T*>(std::uintptr_t{8});
}

TEST(Codec, GivesVulkansOwnNames) {
    const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                 .format = VK_FORMAT_D32_SFLOAT,
                                 .extent = {3, 2, 1},
                                 .samples = VK_SAMPLE_COUNT_4_BIT,
                                 .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    const Value json = parseJson(toJson(encode("VkImageCreateInfo", info)));
    EXPECT_EQ(json["format"].text(), "VK_FORMAT_D32_SFLOAT");
    EXPECT_EQ(json["samples"].text(), "VK_SAMPLE_COUNT_4_BIT");
    EXPECT_EQ(toText(json["usage"]), "[VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_IMAGE_USAGE_SAMPLED_BIT]");
    EXPECT_EQ(toText(json["flags"]), "[]");
    EXPECT_EQ(json["extent"]["width"].u32(), 3U);
}

TEST(Codec, NamesNegativeConstantsAndKeepsUnknownBits) {
    EXPECT_EQ(nameOf("VkResult", static_cast<std::uint64_t>(std::int64_t{VK_ERROR_DEVICE_LOST})),
              "VK_ERROR_DEVICE_LOST");
    EXPECT_THAT(constantNames(Value::named("VkCullModeFlags", 0x41)),
                ElementsAre("VK_CULL_MODE_FRONT_BIT", "0x40"));
}

TEST(Codec, NeverFollowsAPointerThatIsIgnored) {
    const VkDescriptorBufferInfo buffer{.range = 16};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .descriptorCount = 1,
                                     .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                     .pImageInfo = dangling<VkDescriptorImageInfo>(),
                                     .pBufferInfo = &buffer,
                                     .pTexelBufferView = dangling<VkBufferView>()};
    const Value encoded = encode("VkWriteDescriptorSet", write);
    EXPECT_TRUE(encoded["pImageInfo"].isNull());
    EXPECT_EQ(encoded["pBufferInfo"][0]["range"].u32(), 16U);

    const VkBufferCreateInfo exclusive{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                       .queueFamilyIndexCount = 2,
                                       .pQueueFamilyIndices = dangling<std::uint32_t>()};
    EXPECT_TRUE(encode("VkBufferCreateInfo", exclusive)["pQueueFamilyIndices"].isNull());
    const VkCommandBufferBeginInfo primary{.pInheritanceInfo = dangling<VkCommandBufferInheritanceInfo>()};
    EXPECT_TRUE(encode("VkCommandBufferBeginInfo", primary)["pInheritanceInfo"].isNull());
}

// Each pointer dangles until a test gives it something, so to follow it is to crash.
class PipelineCodec : public testing::Test {
protected:
    template <class... Structs>
    static void dangle(const Structs*&... pointers) {
        ((pointers = dangling<Structs>()), ...);
    }

    PipelineCodec() { dangle(info_.pTessellationState, info_.pDepthStencilState, info_.pColorBlendState); }

    Value encoded(const VkSubpassDescription& subpass = {}) const {
        const Value pass = encode("VkRenderPassCreateInfo",
                                  VkRenderPassCreateInfo{.subpassCount = 1, .pSubpasses = &subpass});
        return encode(
            schema::type("VkGraphicsPipelineCreateInfo"), bytesOf(info_),
            [](VkObjectType, RawHandle) { return ObjectId{1}; },
            [&](ObjectId) -> const Value& { return pass; });
    }

    const VkPipelineDepthStencilStateCreateInfo depth_{};
    VkPipelineColorBlendStateCreateInfo blend_{};
    VkGraphicsPipelineCreateInfo info_{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO};
};

TEST_F(PipelineCodec, ReadsDepthAndBlendStateOnlyWhereTheSubpassHasSuchAnAttachment) {
    info_.renderPass = handleOf<VkRenderPass>(RawHandle{1});
    const VkPipelineRenderingCreateInfo ignored{VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                nullptr,
                                                0,
                                                1,
                                                dangling<VkFormat>(),
                                                VK_FORMAT_D32_SFLOAT};
    info_.pNext = &ignored;
    const VkAttachmentReference unused{VK_ATTACHMENT_UNUSED};
    const VkAttachmentReference used{0};
    EXPECT_TRUE(encoded()["pDepthStencilState"].isNull());
    EXPECT_TRUE(encoded({.colorAttachmentCount = 1,
                         .pColorAttachments = &unused,
                         .pDepthStencilAttachment = &unused})["pColorBlendState"]
                    .isNull());
    info_.pDepthStencilState = &depth_;
    EXPECT_FALSE(encoded({.pDepthStencilAttachment = &used})["pDepthStencilState"].isNull());
    info_.pColorBlendState = &blend_;
    EXPECT_FALSE(
        encoded({.colorAttachmentCount = 1, .pColorAttachments = &used})["pColorBlendState"].isNull());
}

TEST_F(PipelineCodec, ReadsThemOnlyWhereDynamicRenderingHasSuchAFormat) {
    EXPECT_TRUE(encoded()["pColorBlendState"].isNull());
    VkFormat colour = VK_FORMAT_UNDEFINED;
    VkPipelineRenderingCreateInfo formats{VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO, nullptr, 0, 1,
                                          &colour};
    info_.pNext = &formats;
    EXPECT_TRUE(encoded()["pDepthStencilState"].isNull());
    formats.stencilAttachmentFormat = VK_FORMAT_S8_UINT;
    info_.pDepthStencilState = &depth_;
    EXPECT_FALSE(encoded()["pDepthStencilState"].isNull());
    colour = VK_FORMAT_R8_UNORM;
    info_.pColorBlendState = &blend_;
    EXPECT_FALSE(encoded()["pColorBlendState"].isNull());
}

TEST_F(PipelineCodec, ReadsOnlyThePartsThatALibraryOrAMeshPipelineHas) {
    const VkPipelineShaderStageCreateInfo mesh{.stage = VK_SHADER_STAGE_MESH_BIT_EXT};
    info_.stageCount = 1;
    info_.pStages = &mesh;
    dangle(info_.pVertexInputState, info_.pInputAssemblyState);
    EXPECT_EQ(encoded()["pStages"].items().size(), 1U);

    dangle(info_.pStages, info_.pViewportState, info_.pRasterizationState, info_.pMultisampleState);
    info_.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    EXPECT_TRUE(encoded()["pStages"].isNull());
    const VkGraphicsPipelineLibraryCreateInfoEXT part{
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, nullptr,
        VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT};
    const VkPipelineInputAssemblyStateCreateInfo assembly{};
    info_.pNext = &part;
    info_.pVertexInputState = nullptr;
    info_.pInputAssemblyState = &assembly;
    EXPECT_FALSE(encoded()["pInputAssemblyState"].isNull());
}

TEST_F(PipelineCodec, ReadsNoArrayThatDynamicStateReplaces) {
    const VkDynamicState states[]{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_DISCARD_RECTANGLE_EXT,
                                  VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT,
                                  VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT,
                                  VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT};
    const VkPipelineDynamicStateCreateInfo dynamic{.dynamicStateCount = std::size(states),
                                                   .pDynamicStates = states};
    const VkPipelineViewportWScalingStateCreateInfoNV off{
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_W_SCALING_STATE_CREATE_INFO_NV, nullptr, VK_FALSE, 1,
        dangling<VkViewportWScalingNV>()};
    const VkRect2D scissor{{}, {7, 7}};
    const VkPipelineViewportStateCreateInfo viewports{{}, &off, 0, 1, dangling<VkViewport>(), 1, &scissor};
    const VkPipelineDiscardRectangleStateCreateInfoEXT discards{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DISCARD_RECTANGLE_STATE_CREATE_INFO_EXT,
        .discardRectangleCount = 1,
        .pDiscardRectangles = dangling<VkRect2D>()};
    blend_ = {.attachmentCount = 1, .pAttachments = dangling<VkPipelineColorBlendAttachmentState>()};
    info_ = {.pNext = &discards,
             .pViewportState = &viewports,
             .pColorBlendState = &blend_,
             .pDynamicState = &dynamic,
             .renderPass = handleOf<VkRenderPass>(RawHandle{1})};
    const VkAttachmentReference used{0};
    const Value pipeline = encoded({.colorAttachmentCount = 1, .pColorAttachments = &used});
    EXPECT_EQ(pipeline["pViewportState"]["pScissors"][0]["extent"]["width"].u32(), 7U);
    EXPECT_EQ(pipeline["pColorBlendState"]["attachmentCount"].u32(), 1U);
}

TEST(Codec, DecodingGivesBackArraysChainsUnionsAndHandles) {
    auto* const view = handleOf<VkImageView>(RawHandle{0x50});
    const VkRenderPassAttachmentBeginInfo chained{VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO,
                                                  nullptr, 1, &view};
    const VkClearValue clears[] = {{.color = {.int32 = {-1, 2, 3, 4}}}, {.depthStencil = {0.25F, 9}}};
    const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                      .pNext = &chained,
                                      .renderArea = {{-3, 4}, {5, 6}},
                                      .clearValueCount = 2,
                                      .pClearValues = clears};
    const Value encoded =
        encode("VkRenderPassBeginInfo", begin, [](VkObjectType, RawHandle) { return ObjectId{7}; });
    EXPECT_EQ(
        Typed<VkRenderPassBeginInfo>(encoded).chained<VkRenderPassAttachmentBeginInfo>().pAttachments()[0],
        ObjectId{7});

    Decoded decoded(*encoded.type(), encoded, [](ObjectId) { return RawHandle{0x60}; });
    const auto& again = decoded.as<VkRenderPassBeginInfo>();
    EXPECT_EQ(again.sType, begin.sType);
    EXPECT_EQ(again.renderArea.offset.x, -3);
    EXPECT_THAT(again.pClearValues[0].color.int32, ElementsAre(-1, 2, 3, 4));
    EXPECT_EQ(again.pClearValues[1].depthStencil.depth, 0.25F);
    EXPECT_EQ(rawOf(static_cast<const VkRenderPassAttachmentBeginInfo*>(again.pNext)->pAttachments[0]),
              RawHandle{0x60});
}

TEST(Json, WritesFloatsShortAndNeverInvalid) {
    const std::vector<Value> values{0.1F, std::numeric_limits<float>::infinity(),
                                    std::numeric_limits<float>::quiet_NaN(), "\xFF"};
    EXPECT_EQ(toJson(values, JsonStyle::Compact), "[0.1,\"inf\",\"nan\",\"\uFFFD\"]");
}

TEST(Json, RefusesDamageAndDeepNesting) {
    EXPECT_THROW(parseJson("{\"a\": "), InputError);
    EXPECT_THROW(parseJson(std::string(100000, '[') + std::string(100000, ']')), InputError);
    EXPECT_EQ(parseJson('"' + std::string(200, '[') + '"').text().size(), 200U);
}

} // namespace
} // namespace vkstages::capture
