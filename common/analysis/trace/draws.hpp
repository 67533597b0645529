#pragma once

#include "analysis/commands/shaders.hpp"
#include "analysis/trace/bindings.hpp"
#include "analysis/trace/bound_state.hpp"

namespace vkstages::analysis {

// Follows pipeline layout → set → binding → resource for the draws of one frame. Draws that see the same
// bind through the same pipeline share its BoundSet.
class DrawMaker {
public:
    explicit DrawMaker(const capture::Capture& capture) : capture_(&capture) {}

    Draw make(const capture::Command& command, std::size_t index, const BoundState::BindPoint& point,
              const Shaders& shaders);

private:
    const capture::Capture* capture_;
    std::map<std::pair<ObjectId, std::uint32_t>, std::shared_ptr<const BoundSet>>
        sets_; // the last, by pipeline and number
};

std::vector<PoolUse> poolUses(const capture::Capture& capture);

// Fills Draw::blocks. A frame of thousands of draws gets the first few hundred, and one of each kind.
std::vector<BoundBlock> boundBlocks(const capture::Capture& capture, std::vector<Draw>& draws);

} // namespace vkstages::analysis
