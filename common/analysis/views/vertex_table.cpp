#include "analysis/views/vertex_table.hpp"

#include "capture/raw_memory.hpp"
#include "capture/texels.hpp"

namespace vkstages::analysis {
namespace {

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

std::vector<VertexTable> vertexTablesOf(const Analysis& analysis, const capture::Command& draw,
                                        const BoundState& state, std::size_t rows) {
    const Infos& infos = analysis.infos;
    const Pipeline& pipeline = infos.pipelines[state.graphics.pipeline];
    std::vector<VertexTable> tables;
    for (const Pipeline::VertexBinding& binding : pipeline.vertexBindings) {
        VertexTable& table = tables.emplace_back(VertexTable{
            binding.binding, static_cast<std::uint32_t>(state.strideOf(pipeline, binding)), binding.rate});
        const auto found = state.vertexBuffers.find(table.binding);
        const BufferPlace bound = found != state.vertexBuffers.end() ? found->second : BufferPlace{};
        table.buffer = bound.buffer;
        const VkDeviceSize size = infos.buffers[bound.buffer].size;
        table.elements = table.stride == 0 ? 1 : (size - std::min(size, bound.offset)) / table.stride;

        for (const Pipeline::Attribute& described : pipeline.attributes) {
            if (described.binding != table.binding) continue;
            VertexTable::Attribute& attribute = table.attributes.emplace_back();
            attribute.location = described.location;
            attribute.name =
                inputNameAt(findShader(pipeline.shaders, VK_SHADER_STAGE_VERTEX_BIT), attribute.location);
            attribute.format = described.format;
            attribute.offset = described.offset;
            decodeRows(attribute, analysis.frame.bytes.at(analysis.infos, draw, bound), table.stride,
                       std::min<std::uint64_t>(rows, table.elements));
        }
    }
    return tables;
}

std::vector<std::uint32_t> firstIndicesOf(const Analysis& analysis, const capture::Command& draw,
                                          const cmd::Draw::Counts& counts, const BoundState& state,
                                          std::size_t most) {
    const std::span<const std::byte> bytes = analysis.frame.bytes.at(analysis.infos, draw, state.indexBuffer);
    const std::uint32_t size = sizeOfIndex(state.indexType);
    most = std::min<std::size_t>(most, counts.vertices);
    std::vector<std::uint32_t> indices;
    for (std::uint64_t at = std::uint64_t{counts.firstVertex} * size;
         indices.size() < most && at + size <= bytes.size(); at += size)
        indices.push_back(static_cast<std::uint32_t>(capture::loadUnsigned(&bytes[at], size)));
    return indices;
}

} // namespace vkstages::analysis
