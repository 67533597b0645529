#pragma once

#include "analysis/trace/trace.hpp"

namespace vkstages::analysis {

// Follows pipeline layout → set → binding → resource for the draws of one frame. Draws that see the same
// descriptors through the same pipeline share their bindings, which this owns.
class DrawMaker {
public:
    // Overwrites `draw`, whose memory is so used again.
    void make(const capture::Capture& capture, const Infos& infos, const capture::Command& command,
              std::size_t index, const BoundState& state, Draw& draw);

private:
    // The pipeline, the set's number, its contents and its dynamic offsets.
    using Key = std::tuple<ObjectId, std::uint32_t, const capture::SetContents*, std::vector<std::uint32_t>>;
    std::map<Key, std::vector<BoundBinding>> bindings_;
    std::set<std::shared_ptr<const capture::SetContents>> pushed_; // kept, so that no address comes twice
};

// As it was when the command was submitted. Null where it is not known.
const capture::SetContents* contentsOfSet(const capture::Capture& capture, const capture::Command& command,
                                          ObjectId set);

std::vector<PoolUse> poolUses(const capture::Capture& capture, const Infos& infos);

// Fills Draw::blocks. A frame of thousands of draws gets the first few hundred, and one of each kind.
std::vector<BoundBlock> boundBlocks(const capture::Capture& capture, const Infos& infos, Trace& trace);

} // namespace vkstages::analysis
