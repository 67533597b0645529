#include "analysis/views/vertex_table.hpp"

#include "analysis/commands/shaders.hpp"
#include "capture/raw_memory.hpp"
#include "capture/texels.hpp"

namespace vkstages::analysis {
namespace {

std::span<const std::byte> knownBytesOf(const capture::Command& draw, const BoundState::Buffer& bound) {
    if (!draw.submitted) return {};
    const auto found = draw.submitted->buffers.find(bound.buffer);
    if (found == draw.submitted->buffers.end() || bound.offset >= found->second->size()) return {};
    return std::span(*found->second).subspan(bound.offset);
}

void decodeRows(VertexTable::Attribute& attribute, std::span<const std::byte> bytes, std::uint64_t stride,
                std::size_t rows) {
    const std::optional<capture::TexelFormat> format = capture::texelFormatOf(attribute.format);
    if (!format) return;
    attribute.size = format->size;
    for (std::uint64_t at = attribute.offset;
         attribute.rows.size() < rows && at + format->size <= bytes.size(); at += stride) {
        const std::span<const std::byte> element = bytes.subspan(at, format->size);
        const capture::Texel texel = capture::texelAt(
            {.width = 1, .height = 1, .bytes = {element.begin(), element.end()}}, *format, 0, 0);
        attribute.rows.emplace_back(texel.values.data(), texel.values.data() + format->channels.size());
    }
}

std::string inputNameAt(const shader::Reflection* vertexShader, std::uint32_t location) {
    if (vertexShader != nullptr)
        for (const shader::Variable& input : vertexShader->inputs)
            if (input.location == location) return input.name;
    return {};
}

} // namespace

std::vector<VertexTable> vertexTablesOf(const capture::Capture& capture, const capture::Command& draw,
                                        const BoundState& state, std::size_t rows) {
    const capture::Value& input = capture.info(state.graphics.pipeline)["pVertexInputState"];
    const Shaders shaders = shadersOf(capture, state.graphics.pipeline);
    std::vector<VertexTable> tables;
    for (const capture::Value& binding : input["pVertexBindingDescriptions"].items()) {
        VertexTable& table = tables.emplace_back();
        table.binding = binding["binding"].u32();
        table.stride = binding["stride"].u32();
        table.rate = binding["inputRate"].as<VkVertexInputRate>();
        const auto found = state.vertexBuffers.find(table.binding);
        const BoundState::Buffer bound =
            found != state.vertexBuffers.end() ? found->second : BoundState::Buffer{};
        table.buffer = bound.buffer;
        const VkDeviceSize size = capture.info(bound.buffer)["size"].u64();
        table.elements = table.stride == 0 ? 1 : (size - std::min(size, bound.offset)) / table.stride;

        for (const capture::Value& described : input["pVertexAttributeDescriptions"].items()) {
            if (described["binding"].u32() != table.binding) continue;
            VertexTable::Attribute& attribute = table.attributes.emplace_back();
            attribute.location = described["location"].u32();
            attribute.name = inputNameAt(findShader(shaders, VK_SHADER_STAGE_VERTEX_BIT), attribute.location);
            attribute.format = described["format"].as<VkFormat>();
            attribute.offset = described["offset"].u32();
            decodeRows(attribute, knownBytesOf(draw, bound), table.stride,
                       std::min<std::uint64_t>(rows, table.elements));
        }
    }
    return tables;
}

std::vector<std::uint32_t> firstIndicesOf(const capture::Command& draw, const BoundState& state,
                                          std::size_t most) {
    const std::span<const std::byte> bytes = knownBytesOf(draw, state.indexBuffer);
    const std::uint32_t size = state.indexType == VK_INDEX_TYPE_UINT32   ? 4
                               : state.indexType == VK_INDEX_TYPE_UINT16 ? 2
                                                                         : 1;
    most = std::min<std::size_t>(most, draw.args["indexCount"].u32());
    std::vector<std::uint32_t> indices;
    for (std::uint64_t at = draw.args["firstIndex"].u64() * size;
         indices.size() < most && at + size <= bytes.size(); at += size)
        indices.push_back(static_cast<std::uint32_t>(capture::loadUnsigned(&bytes[at], size)));
    return indices;
}

} // namespace vkstages::analysis
