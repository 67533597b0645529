// Barriers whose masks do not fit, semaphores for presenting, and flushes.
#include "analysis/rules/rule.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <set>

namespace vkstages::analysis {
namespace {

void checkBarrierMasks(const Evidence& evidence, Report& report) {
    const Accesses modelled =
        accessOfStages(VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_2_HOST_BIT);
    const Stages known = expandStages(VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT) | VK_PIPELINE_STAGE_2_HOST_BIT;
    for (const BarrierEntry& entry : evidence.frame.barriers)
        for (const bool source : {true, false}) {
            const Stages stages = source ? entry.masks.srcStages : entry.masks.dstStages;
            const Accesses stray =
                (source ? entry.masks.srcAccess : entry.masks.dstAccess) & modelled & ~accessOfStages(stages);
            if (stray == 0 || (expandStages(stages) & ~known) != 0 ||
                (stages & VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT) != 0)
                continue;
            const std::string_view side = source ? "src" : "dst";
            Finding* finding = report.add({entry.object}, entry.command, side);
            if (finding == nullptr) continue;
            const bool second = entry.masks.synchronization2;
            finding->message =
                fmt::format("The {}{}{} has {} in its {}AccessMask, but no stage of its {}StageMask ({}) "
                            "makes that kind of access. An access "
                            "flag counts only with a stage that performs it, so this one makes nothing {}.",
                            entry.barrier ? "" : "dependency ", entry.title,
                            entry.object == ObjectId::None ? "" : " of " + evidence.name(entry.object),
                            accessNames(stray, second), side, side, stageNames(stages, second),
                            source ? "available" : "visible");
            const Accesses fitting = source ? writesIn(accessOfStages(stages)) : accessOfStages(stages);
            finding->cure = fmt::format(
                "Name the access that the {} commands really make, with the stage that makes it.{}",
                source ? "earlier" : "later",
                fitting == 0 ? "" : " These stages go with " + accessNames(fitting, second) + ".");
        }
}

// In which frames it happens depends on the order of the images. It is one fault, of the loop.
void reportReuse(const Evidence& evidence, Report& report, ObjectId semaphore, ObjectId image,
                 const std::string& message) {
    Finding* finding = report.add({});
    if (finding == nullptr) return;
    const std::vector<Step>& steps = evidence.frame.steps;
    if (const auto submit = std::ranges::find_if(steps, &Step::is<cmd::Submit>); submit != steps.end())
        finding->command = static_cast<std::size_t>(submit - steps.begin());
    finding->objects = {semaphore, image};
    finding->message = message + " A submit's fence does not cover the present: acquiring that image again "
                                 "is what shows that the wait is over.";
    finding->cure = "Keep one such semaphore for each swapchain image, not for each frame in flight, and "
                    "choose it by the acquired index.";
    finding->code = "submit.pSignalSemaphores = &readyToPresent[imageIndex];\npresent.pWaitSemaphores = "
                    "&readyToPresent[imageIndex];";
}

void checkPresentSemaphores(const Evidence& evidence, Report& report) {
    std::map<ObjectId, ObjectId> awaited; // the image whose present may still wait for each semaphore
    std::map<ObjectId, std::set<ObjectId>> semaphoresOf; // each image, since the last wait for idle
    bool reused = false;
    const auto signal = [&](ObjectId semaphore) {
        const auto pending = awaited.extract(semaphore);
        if (pending.empty()) return;
        reused = true;
        reportReuse(
            evidence, report, semaphore, pending.mapped(),
            fmt::format("A submit signals {} again, while the present of {} may still be waiting for it.",
                        evidence.name(semaphore), evidence.name(pending.mapped())));
    };
    for (const HostCall& call : evidence.analysis.hostCalls)
        std::visit(Cases{[&](const cmd::WaitIdle&) {
                             awaited.clear();
                             semaphoresOf.clear();
                         },
                         [&](const cmd::Acquire& acquire) {
                             if (call.succeeded)
                                 std::erase_if(awaited, [&](const auto& entry) {
                                     return entry.second == acquire.acquired.image;
                                 });
                         },
                         [&](const cmd::Present& present) {
                             if (present.tracked || present.images.empty()) return;
                             for (const ObjectId semaphore : present.waits)
                                 awaited[semaphore] = present.images.front().image;
                             if (!present.waits.empty())
                                 semaphoresOf[present.images.front().image].insert(present.waits.front());
                         },
                         [&](const cmd::Submit& submit) {
                             for (const capture::Batch& batch : submit.batches)
                                 for (const capture::SyncUse& use : batch.signals)
                                     signal(use.object);
                         },
                         [](const auto&) {}},
                   call.decoded);
    if (reused) return;

    // Some drivers hand back one image every time, which hides the fault. Semaphores that then take turns go
    // by the frame, and with fewer of them than images, another order of images would reuse one too early.
    for (const auto& [swapchain, info] : evidence.infos.swapchains.all)
        for (const ObjectId image : info.images)
            if (const std::set<ObjectId>& semaphores = semaphoresOf[image];
                semaphores.size() > 1 && semaphores.size() < info.images.size())
                reportReuse(
                    evidence, report, *semaphores.begin(), image,
                    fmt::format("{} is presented with a different semaphore from one frame to the next. This "
                                "driver happens to hand back the same image each time. With another order, a "
                                "submit would signal a semaphore that a present may still be waiting for.",
                                evidence.name(image)));
}

bool isFlushed(const Evidence& evidence, ObjectId memory) {
    const auto flushes = [&](const cmd::Any& call) {
        const auto* flush = std::get_if<cmd::Flush>(&call);
        return flush != nullptr && std::ranges::count(flush->memory, memory) != 0;
    };
    if (!evidence.isSetup())
        return std::ranges::any_of(evidence.analysis.hostCalls, flushes, &HostCall::decoded);
    return std::ranges::any_of(evidence.frame.steps,
                               [&](const Step& step) { return flushes(*step.command); });
}

void checkFlushes(const Evidence& evidence, Report& report) {
    const std::vector<VkMemoryType>& types = evidence.infos.device.memoryTypes;
    for (const Touch& touch : evidence.frame.dependencies.touches) {
        const capture::Object* buffer =
            touch.access.kind == Access::Kind::Host && !touch.access.isImage() && touch.frame == 0
                ? evidence.capture.find(touch.access.object)
                : nullptr;
        if (buffer == nullptr || !buffer->memory) continue;
        const std::uint32_t type = evidence.infos.memory[buffer->memory->memory].type;
        if (type >= types.size() || (types[type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) != 0 ||
            isFlushed(evidence, buffer->memory->memory))
            continue;
        if (Finding* finding = report.add({buffer->id, buffer->memory->memory}, touch.command)) {
            finding->message = fmt::format(
                "The CPU changed {}, whose memory is not HOST_COHERENT, and did not flush it. The GPU may "
                "go on reading the old bytes.",
                evidence.name(buffer->id));
            finding->cure = "Call vkFlushMappedMemoryRanges after writing and before the submit, or choose a "
                            "HOST_COHERENT memory type.";
        }
    }
}

} // namespace

std::vector<Rule> synchronisationRules() {
    using enum RuleId;
    using enum Severity;
    return {
        {.rule = AccessWithoutStage,
         .id = "access-without-stage",
         .severity = Error,
         .title = "Access mask does not fit its stages",
         .vuids = {868,  869,  2815, 2816, 2817, 2818, 2819, 2820, 3088, 3089, 3900, 3901, 3902, 3903, 3904,
                   3905, 3906, 3907, 3908, 3909, 3910, 3911, 3912, 3913, 3914, 3915, 3916, 3917, 7454},
         .ofSetup = true,
         .check = checkBarrierMasks},
        {.rule = PresentSemaphoreReused,
         .id = "present-semaphore-reused",
         .severity = Error,
         .title = "Present semaphore reused too early",
         .vuids = {67, 3868},
         .needsHistory = true,
         .check = checkPresentSemaphores},
        {.rule = NotFlushed,
         .id = "not-flushed",
         .severity = Error,
         .title = "Mapped write not flushed",
         .needsHistory = true,
         .ofSetup = true,
         .check = checkFlushes},
    };
}

} // namespace vkstages::analysis
