#pragma once

#include "analysis/commands/commands.hpp"
#include "analysis/commands/stage_masks.hpp"

namespace vkstages::analysis {

// One read or write of an image or a buffer.
struct Access {
    enum class Kind {
        Transfer,
        Fetch,      // of vertices, indices or indirect arguments
        Descriptor, // by a shader
        Input,      // of an input attachment
        Attachment, // by a draw or vkCmdClearAttachments
        Load,
        Resolve,
        Store,
        Transition,
        Acquire, // the presentation engine's read, which may go on after the call has returned
        Present,
        Host, // the CPU changed mapped bytes before this submit, or copies an image itself
    };

    Kind kind = Kind::Transfer;
    std::string_view how; // "sampled", "copy source", "loadOp CLEAR"
    ObjectId object{};    // the image or the buffer
    Stages stages = 0;    // none for a transition, an acquire or a present
    Accesses access = 0;
    bool write = false;
    bool discards = false; // it leaves the contents undefined
    // The calls allow it, and do not show that it happens: a shader's write, an element of a descriptor
    // array, or vertices beyond the first where indices choose them.
    bool possible = false;

    capture::ImageRange range; // of an image
    Box box;
    VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED; // that it says the image is in; UNDEFINED: any
    VkDeviceSize offset = 0;                          // of a buffer
    VkDeviceSize size = 0;

    VkFlags usage = 0;                 // the bit that the object must have been created with
    std::array<ObjectId, 3> through{}; // its view, its set or framebuffer, its sampler
    std::uint32_t index = 0;           // of the attachment; for a transition, in the command's transitions

    bool isImage() const { return range.image != ObjectId::None; }
    bool operator==(const Access&) const = default;
};

} // namespace vkstages::analysis
