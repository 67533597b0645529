#pragma once

#include "analysis/trace/bindings.hpp"
#include "analysis/trace/bound_state.hpp"

#include <set>

namespace vkstages::analysis {

// The layer keeps what the CPU put into buffers, and cannot see what shaders then make of it. This follows
// the frames, and withholds bytes that may no longer be there.
class KnownBytes {
public:
    void follow(const Step& step);
    void missFrames() { blind_ = true; }

    bool writtenByShader(ObjectId buffer) const { return written_.contains(buffer); } // or copied from such
    // From that place on, when the command was submitted.
    std::span<const std::byte> at(const Infos& infos, const capture::Command& command,
                                  BufferPlace place) const;

private:
    std::set<ObjectId> written_;
    bool blind_ = false; // some work was not seen
};

struct BlockBytes {
    BufferPlace place; // no buffer for push constants
    std::span<const std::byte> bytes;
};

// What a draw gives one of its shaders' blocks.
BlockBytes bytesBehind(const Infos& infos, const KnownBytes& known, const capture::Command& command,
                       const BoundState& state, const Draw& draw, const shader::Block& block);

// Fills Draw::addresses.
void followAddresses(const Infos& infos, const KnownBytes& known, const capture::Command& command,
                     const BoundState& state, Draw& draw);

} // namespace vkstages::analysis
