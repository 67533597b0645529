#include "ui/experiments/editable.hpp"

#include "base/text.hpp"
#include "capture/call_table.hpp"
#include "capture/typed.hpp"

#include <algorithm>
#include <bit>

namespace vkstages::ui {
namespace schema = capture::schema;
using capture::Command;
using capture::Field;
using capture::Object;
using capture::Origin;
using capture::Value;

namespace {

constexpr double upToOriginal = -1;

struct EditableRow {
    std::uint32_t owner;      // the struct, or the call
    std::string_view members; // separated by spaces
    double min = 0;
    double max = 0;
    std::optional<std::uint32_t> root; // where given, only within this call
};

template <class Owner>
constexpr EditableRow rowOf(capture::MemberNames<Owner> members, double min = 0, double max = 0,
                            std::optional<std::uint32_t> root = {}) {
    return {capture::Typed<Owner>::typeIndex, members.text, min, max, root};
}

constexpr const char* stageMasks = "srcStageMask dstStageMask";
constexpr const char* accessMasks = "srcAccessMask dstAccessMask";

constexpr EditableRow editableRows[] = {
    rowOf<capture::args::vkCmdPipelineBarrier>(stageMasks),
    rowOf<capture::args::vkCmdWaitEvents>(stageMasks),
    rowOf<VkMemoryBarrier>(accessMasks),
    rowOf<VkBufferMemoryBarrier>(accessMasks),
    rowOf<VkImageMemoryBarrier>(accessMasks),
    rowOf<VkImageMemoryBarrier>("oldLayout newLayout"),
    rowOf<VkSubpassDependency>(stageMasks),
    rowOf<VkSubpassDependency>(accessMasks),
    rowOf<VkSubpassDependency>("dependencyFlags"),
    rowOf<VkAttachmentDescription>("loadOp storeOp stencilLoadOp stencilStoreOp initialLayout finalLayout"),
    rowOf<VkAttachmentReference>("layout"),
    rowOf<VkDescriptorImageInfo>("imageLayout"),
    rowOf<VkImageCreateInfo>("usage"),
    rowOf<VkBufferCreateInfo>("usage"),
    rowOf<VkDescriptorSetLayoutBinding>("stageFlags"),

    rowOf<VkVertexInputBindingDescription>("stride", 0, upToOriginal),
    rowOf<VkVertexInputAttributeDescription>("format offset", 0, upToOriginal),
    rowOf<VkPipelineInputAssemblyStateCreateInfo>("topology primitiveRestartEnable"),
    rowOf<VkPipelineRasterizationStateCreateInfo>(
        "depthClampEnable rasterizerDiscardEnable polygonMode cullMode frontFace depthBiasEnable"),
    rowOf<VkPipelineRasterizationStateCreateInfo>("depthBiasConstantFactor depthBiasSlopeFactor", -100, 100),
    rowOf<VkPipelineRasterizationStateCreateInfo>("lineWidth", 0, 8),
    rowOf<VkPipelineMultisampleStateCreateInfo>(
        "rasterizationSamples sampleShadingEnable minSampleShading alphaToCoverageEnable", 0, 1),
    rowOf<VkPipelineDepthStencilStateCreateInfo>("depthTestEnable depthWriteEnable depthCompareOp"),
    rowOf<VkPipelineColorBlendAttachmentState>(
        "blendEnable srcColorBlendFactor dstColorBlendFactor colorBlendOp srcAlphaBlendFactor "
        "dstAlphaBlendFactor alphaBlendOp colorWriteMask"),

    rowOf<VkSamplerCreateInfo>(
        "magFilter minFilter mipmapMode addressModeU addressModeV addressModeW anisotropyEnable borderColor"),
    rowOf<VkSamplerCreateInfo>("mipLodBias", -8, 8),
    rowOf<VkSamplerCreateInfo>("minLod maxLod", 0, 16),

    rowOf<VkViewport>("x y width height", -2048, 4096),
    rowOf<VkViewport>("minDepth maxDepth", 0, 1),
    rowOf<VkExtent2D>("width height", 0, upToOriginal, capture::TypeName("vkCmdSetScissor").index),
    rowOf<capture::args::vkCmdDraw>("vertexCount instanceCount", 0, upToOriginal),
    rowOf<capture::args::vkCmdDrawIndexed>("indexCount instanceCount", 0, upToOriginal),
    rowOf<capture::args::vkCmdClearColorImage>("imageLayout"),
    rowOf<capture::args::vkCmdCopyImage>("srcImageLayout dstImageLayout"),
    rowOf<capture::args::vkCmdResolveImage>("srcImageLayout dstImageLayout"),
    rowOf<capture::args::vkCmdBlitImage>("srcImageLayout dstImageLayout filter"),
    rowOf<capture::args::vkCmdCopyBufferToImage>("dstImageLayout"),
};

constexpr VkFormat attributeFormats[] = {
    VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R16G16_SFLOAT,    VK_FORMAT_R32_SFLOAT,          VK_FORMAT_R32_UINT,
    VK_FORMAT_R32G32_SFLOAT,  VK_FORMAT_R32G32B32_SFLOAT, VK_FORMAT_R32G32B32A32_SFLOAT,
};

const EditableRow* editableRowOf(const Value& root, std::string_view path) {
    const std::size_t nameStart = path.rfind('.') + 1; // 0 where there is no dot
    const Value& owner = memberAt(root, path.substr(0, nameStart == 0 ? 0 : nameStart - 1));
    if (root.type() == nullptr || owner.type() == nullptr) return nullptr;
    for (const EditableRow& row : editableRows)
        if (row.owner == owner.type()->index && (!row.root || row.root == root.type()->index) &&
            std::ranges::count(split(row.members, ' '), path.substr(nameStart)) != 0)
            return &row;
    return nullptr;
}

// Core Vulkan's constants, and the one of an extension that no program does without.
bool isOffered(const schema::Constant& constant, bool flags) {
    constexpr std::uint64_t firstOfExtensions = 1'000'000'000;
    if (constant.name == "VK_IMAGE_LAYOUT_PRESENT_SRC_KHR") return true;
    if (!flags) return constant.value < firstOfExtensions;
    return std::has_single_bit(constant.value) && constant.name.ends_with("_BIT");
}

std::vector<Value> choicesFor(const Value& original) {
    const schema::Type& type = *original.type();
    std::vector<Value> choices;
    if (type.index == capture::TypeName("VkFormat").index) {
        const schema::Format* own = schema::findFormat(original.as<VkFormat>());
        for (const VkFormat format : attributeFormats)
            if (own != nullptr && schema::findFormat(format)->blockSize <= own->blockSize)
                choices.push_back(Value::named(type, format));
        return choices;
    }
    for (const schema::Constant& constant : type.constants)
        if (const Value choice = Value::named(type, constant.value);
            isOffered(constant, original.kind() == Value::Kind::Flags) &&
            std::ranges::count(choices, choice) == 0)
            choices.push_back(choice);
    return choices;
}

void addEditablePaths(const Value& root, const Value& value, const std::string& path,
                      std::vector<std::string>& paths) {
    for (std::size_t index = 0; index < value.items().size(); ++index)
        addEditablePaths(root, value[index], path + '[' + std::to_string(index) + ']', paths);
    for (const Field& field : value.fields())
        addEditablePaths(root, field.value, (path.empty() ? path : path + '.') + std::string(field.name),
                         paths);
    if (!path.empty() && editableRowOf(root, path) != nullptr) paths.push_back(path);
}

std::optional<Edit> editAtOrigin(const Origin& origin, std::string path) {
    if (origin.call.empty()) return std::nullopt;
    return Edit{.call = std::string(origin.call),
                .moment = origin.moment,
                .nth = origin.nth,
                .path = std::move(path)};
}

} // namespace

std::optional<Editable> editableAt(const Value& root, std::string_view path, const Value& original) {
    const EditableRow* row = editableRowOf(root, path);
    if (row == nullptr || original.isNull()) return std::nullopt;
    Editable editable{.min = row->min, .max = row->max, .bounded = row->max == upToOriginal};
    if (editable.bounded) editable.max = original.as<double>();
    if (original.type() != nullptr) editable.choices = choicesFor(original);
    return editable;
}

std::vector<std::string> editablePaths(const Value& root) {
    std::vector<std::string> paths;
    addEditablePaths(root, root, "", paths);
    return paths;
}

std::optional<Edit> editOf(const Object& object, std::string_view path) {
    const std::string info = object.is("VkPipeline")
                                 ? "pCreateInfos[" + std::to_string(object.origin.item) + "]."
                                 : std::string("pCreateInfo.");
    return editAtOrigin(object.origin, info + std::string(path));
}

std::optional<Edit> editOf(const Command& command, std::string_view path) {
    return editAtOrigin(command.origin, std::string(path));
}

std::optional<Edit> dropOf(const Command& command) {
    return capture::factsOf(command.call).maySwitchOff ? editOf(command, "") : std::nullopt;
}

} // namespace vkstages::ui
