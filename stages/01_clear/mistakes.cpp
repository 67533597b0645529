// Mistakes to switch on. Each is an edit to the calls of the correct code beside this file.

#include "variants.hpp"

namespace vkstages {

std::vector<Mistake> describeMistakes() {
    return {
        {
            .id = "missing-transition",
            .title = "The first barrier is dropped",
            .kind = Mistake::Kind::Invalid,
            .symptom = "The frame is refused at the submit, and the picture is black.",
            .cause = "The clear is told that the backbuffer is in TRANSFER_DST_OPTIMAL, but nothing has put "
                     "it there. Naming a layout does not change it.",
            .cure = "Before the clear, record a barrier from UNDEFINED to TRANSFER_DST_OPTIMAL.",
            .whySilent = "vkstages stops the submit before validation sees it, since newer layers cannot "
                         "stop one. In your own program, validation reports it at vkQueueSubmit.",
            .hints = {"The clear itself is as it should be.",
                      "Follow the backbuffer along its lane, under the timeline.",
                      "Which layout does the clear name, and who puts the image in it?"},
            .options = {{"variant", "transfer"}},
            .edits = {{.call = "vkCmdPipelineBarrier", .nth = 0}},
        },
        {
            .id = "not-presentable",
            .title = "The last barrier is dropped",
            .kind = Mistake::Kind::Unsafe,
            .symptom = "The colour may still appear: not every GPU tells layouts apart.",
            .cause = "The backbuffer is left in TRANSFER_DST_OPTIMAL, and only an image in PRESENT_SRC_KHR "
                     "may be presented.",
            .cure = "After the clear, record a barrier from TRANSFER_DST_OPTIMAL to PRESENT_SRC_KHR.",
            .whySilent = "vkstages puts the layout right before the real present, so that the window goes "
                         "on. In your own program, validation reports it at vkQueuePresentKHR.",
            .hints = {"The picture is no guide here.", "Look at the end of the frame.",
                      "Which layout is the backbuffer in when it is presented?"},
            .options = {{"variant", "transfer"}},
            .edits = {{.call = "vkCmdPipelineBarrier", .nth = 1}},
        },
        {
            .id = "wrong-src-access",
            .title = "The wrong source access after a transfer",
            .kind = Mistake::Kind::Invalid,
            .symptom = "The barrier is refused, and the colour may still show. Its lane has the change of "
                       "layout that it asked for.",
            .cause = "The clear is a transfer write, whatever the image is for. COLOR_ATTACHMENT_WRITE does "
                     "not happen in the TRANSFER stage, so the clear's write is never made available.",
            .cure = "Set srcAccessMask to VK_ACCESS_TRANSFER_WRITE_BIT.",
            .hints = {"Every call is there, but one of them is wrong.", "Read the masks of both barriers.",
                      "What kind of write is vkCmdClearColorImage?"},
            .options = {{"variant", "transfer"}},
            .edits = {{.call = "vkCmdPipelineBarrier",
                       .nth = 1,
                       .path = "pImageMemoryBarriers[0].srcAccessMask",
                       .to = "VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT"}},
        },
        {
            .id = "transition-before-acquire",
            .title = "The transition does not wait for the acquire",
            .kind = Mistake::Kind::Unsafe,
            .symptom = "The picture will probably look right. The race shows under Dependencies.",
            .cause = "The acquire semaphore holds back the TRANSFER stage only. A transition that starts at "
                     "TOP_OF_PIPE may run while the presentation engine still reads the image.",
            .cure = "Make the barrier's srcStageMask the stage in pWaitDstStageMask: "
                    "VK_PIPELINE_STAGE_TRANSFER_BIT.",
            .whySilent = "Only newer validation layers see this, and only with a real swapchain.",
            .hints = {"The picture is no guide here.", "The image is not ours until a semaphore says so.",
                      "Compare the submit's pWaitDstStageMask with the first barrier's source stage."},
            .options = {{"variant", "transfer"}},
            .edits = {{.call = "vkCmdPipelineBarrier",
                       .nth = 0,
                       .path = "srcStageMask",
                       .to = "VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT"}},
        },
        {
            .id = "present-semaphore-per-frame",
            .title = "One present semaphore for each frame in flight",
            .kind = Mistake::Kind::Unsafe,
            .symptom = "The picture does not change.",
            .cause = "The frame's fence says that the submit is over, not the present. So the semaphore is "
                     "signalled again while an earlier present may still be waiting for it.",
            .cure = "Keep one such semaphore for each swapchain image, and choose it by the acquired index.",
            .whySilent = "Only newer validation layers see this, and only with a real swapchain. To be safe, "
                         "vkstages lets the device go idle after each present.",
            .hints = {"The stage's own commands are all correct.",
                      "Look at what the submit signals and the present waits for.",
                      "What proves that the last present to use this semaphore is over?"},
            .edits = {{.call = "vkQueueSubmit",
                       .moment = Moment::Frame,
                       .path = "pSubmits[0].pSignalSemaphores[0]",
                       .to = "ready to present[{slot}]"},
                      {.call = "vkQueuePresentKHR",
                       .moment = Moment::Frame,
                       .path = "pPresentInfo.pWaitSemaphores[0]",
                       .to = "ready to present[{slot}]"}},
        },
    };
}

} // namespace vkstages
