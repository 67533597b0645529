// Mistakes to switch on. Each is an edit to the calls of the correct code beside this file.

#include "variants.hpp"

namespace vkstages {

std::vector<Mistake> describeMistakes() {
    return {
        {
            .id = "subpass-dependency",
            .title = "No dependency between the two subpasses",
            .kind = Mistake::Kind::Unsafe,
            .symptom = "The picture may hold. The race shows under Dependencies.",
            .cause = "Subpasses may overlap unless a dependency orders them, and Vulkan adds none between "
                     "them. The effect may read a pixel that the scene has not written.",
            .cure = "Add a dependency from subpass 0 to 1: COLOR_ATTACHMENT_OUTPUT and its write, to "
                    "FRAGMENT_SHADER and INPUT_ATTACHMENT_READ. The store writes that image too, so add "
                    "COLOR_ATTACHMENT_OUTPUT and its write to the destination.",
            .hints = {"The picture is no guide here.", "One subpass reads what the other wrote.",
                      "Count the render pass's dependencies, and see what each joins."},
            .options = {{"variant", "input-attachment"}},
            .edits = {{.call = "vkCreateRenderPass", .path = "pCreateInfo.pDependencies[2]"}},
        },
    };
}

} // namespace vkstages
