#pragma once

#include "analysis/analysis.hpp"
#include "analysis/trace/bound_state.hpp"

namespace vkstages::analysis {

// One vertex binding's buffer, read as the pipeline says: a column for each attribute, a row for each
// element.
struct VertexTable {
    struct Attribute {
        std::uint32_t location = 0;
        std::string name; // the vertex shader's; empty where it has no such input
        VkFormat format = VK_FORMAT_UNDEFINED;
        std::uint32_t offset = 0;
        std::uint32_t size = 0;
        std::vector<std::vector<double>> rows; // as many as the known bytes hold
    };

    std::uint32_t binding = 0;
    std::uint32_t stride = 0;
    VkVertexInputRate rate = VK_VERTEX_INPUT_RATE_VERTEX;
    ObjectId buffer{};
    std::uint64_t elements = 0; // that the whole buffer has room for
    std::vector<Attribute> attributes;
};

// `state` is what is bound at `draw`. At most `rows` rows are decoded.
std::vector<VertexTable> vertexTablesOf(const Analysis& analysis, const capture::Command& draw,
                                        const BoundState& state, std::size_t rows);

// The first indices that an indexed draw reads, as far as they are known.
std::vector<std::uint32_t> firstIndicesOf(const Analysis& analysis, const capture::Command& draw,
                                          const cmd::Draw::Counts& counts, const BoundState& state,
                                          std::size_t most);

} // namespace vkstages::analysis
