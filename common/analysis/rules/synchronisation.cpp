// Hazards, barriers whose masks do not fit, and semaphores and flushes.
#include "analysis/rules/rules.hpp"
#include "capture/images.hpp"

#include <set>

namespace vkstages::analysis {
using capture::Severity;
using capture::Value;

namespace {

std::string_view harmOf(Hazard hazard) {
    switch (hazard) {
    case Hazard::ReadAfterWrite: return "The read may get old or half-written data";
    case Hazard::WriteAfterRead: return "The data may change while it is still being read";
    case Hazard::WriteAfterWrite: break;
    }
    return "The earlier write may land on top of the later one";
}

// Where the storage block that a dispatch writes ends in its buffer, as far as its declaration shows.
VkDeviceSize endOfWrite(const Evidence& evidence, const Draw& dispatch, const Access& write) {
    VkDeviceSize size = 0;
    for (const auto& shader : evidence.pipelines[dispatch.pipeline].shaders)
        for (const shader::Block& block : shader->blocks) {
            if (block.kind != shader::BlockKind::Storage || block.set >= dispatch.sets.size()) continue;
            const std::vector<BoundBinding>& bindings = dispatch.sets[block.set]->bindings;
            const auto bound = std::ranges::find(bindings, block.binding, &BoundBinding::binding);
            if (bound == bindings.end() || bound->descriptors.empty() ||
                bound->descriptors.front().descriptor.buffer != write.object)
                continue;
            const bool open = block.type.members.empty() || block.type.members.back().type.size == 0;
            size = std::max(size, open ? write.size : block.type.size);
        }
    return write.offset + (size == 0 ? write.size : std::min(size, write.size));
}

// A dispatch that uses a `writeonly` resource writes some of it. A read of all that it can reach meets that.
bool surelyReadsWhatIsWritten(const Evidence& evidence, const Touch& writer, const Access& read) {
    const Access& write = writer.access;
    if (writer.frame != 0 || read.possible || write.access != VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT)
        return false;
    const Value& groups = evidence.trace.frame->commands[writer.command].args;
    if (groups["groupCountX"].u32() == 0 || groups["groupCountY"].u32() == 0 ||
        groups["groupCountZ"].u32() == 0)
        return false;
    const Draw& dispatch = evidence.trace.draws[*evidence.trace.steps[writer.command].draw];
    // Which element of an array it chooses, the calls do not show.
    for (const auto& shader : evidence.pipelines[dispatch.pipeline].shaders)
        for (const shader::Resource& resource : shader->resources)
            if (resource.writable && resource.count != 1) return false;
    if (write.isImage()) return read.range == write.range && read.box == Box{};
    return read.offset <= write.offset && endOfWrite(evidence, dispatch, write) <= read.offset + read.size;
}

// Nothing where the calls show no fault at all.
std::optional<Severity> severityOf(const Evidence& evidence, const Touch& one, const Touch& other) {
    const Dependencies& dependencies = evidence.frame.dependencies;
    const auto inDoubt = [](const Touch& touch) {
        return touch.access.possible && touch.access.kind == Access::Kind::Descriptor;
    };
    // Draws of one subpass share storage on purpose, through atomics.
    if (inDoubt(one) && inDoubt(other) && one.passBegunAt && one.passBegunAt == other.passBegunAt &&
        one.frame == other.frame)
        return std::nullopt;
    if (!dependencies.complete || (inDoubt(one) && inDoubt(other))) return Severity::Note;
    if (!inDoubt(one) && !inDoubt(other)) return Severity::Error;
    if (!inDoubt(one) || !one.access.write || other.access.write) return Severity::Note;
    // A shader that only may write, and a read that surely happens, are still most likely a fault.
    return surelyReadsWhatIsWritten(evidence, one, other.access) ? Severity::Error : Severity::Warning;
}

// Many programs, vkcube among them, keep a buffer or a part of one for each swapchain image, and write it
// once that image is acquired again. The specification does not promise that its last frame is over by then,
// but the calls do not show that it is not.
bool isBufferOfReacquiredImage(const capture::Capture& capture, const Touch& one, const Touch& write) {
    const auto back = static_cast<std::size_t>(-one.frame);
    if (write.access.kind != Access::Kind::Host || one.frame >= 0 || back > capture.earlier.size())
        return false;
    const auto presentedBy = [&](const capture::Frame& frame) {
        if (frame.commands.empty()) return ObjectId::None;
        const Value& present = frame.commands.back().args["pPresentInfo"];
        return capture::swapchainImage(capture.objects, present["pSwapchains"][0].id(),
                                       present["pImageIndices"][0].u32());
    };
    const capture::Object* image = capture.find(presentedBy(capture.frame));
    if (image == nullptr || image->ofHost ||
        image->id != presentedBy(*capture.earlier[capture.earlier.size() - back]))
        return false;
    std::size_t images = 0;
    std::size_t buffers = 0;
    for (const auto& [id, object] : capture.objects) {
        images += object.parent == image->parent ? 1 : 0;
        buffers += object.info == capture.info(write.access.object) ? 1 : 0;
    }
    return buffers >= images || capture.info(write.access.object)["size"].u64() / images >= one.access.size;
}

void describeHazard(const Evidence& evidence, const Pair& pair, Finding& finding) {
    const Dependencies& dependencies = evidence.frame.dependencies;
    const Touch& one = dependencies.touches[pair.first];
    const Touch& other = dependencies.touches[pair.second];
    const Access& access = other.access;
    if (one.access.kind == Access::Kind::Acquire) finding.title = "Write races the presentation engine";
    if (access.kind == Access::Kind::Present) finding.title = "Present does not wait for the drawing";
    if (access.kind == Access::Kind::Host) finding.title = "The CPU writes what the GPU may be reading";
    if (one.frame != 0 && access.kind != Access::Kind::Host) finding.title += ", across frames";

    finding.message = fmt::format("{}: {} {}{}",
                                  capitalised(access.isImage() ? rangeWords(evidence.capture, access.range)
                                                               : evidence.name(access.object)),
                                  sentenceOf(evidence.capture, dependencies, pair), harmOf(pair.hazard),
                                  finding.severity == Severity::Error
                                      ? ", even if the picture looks right on this GPU."
                                      : ", if both really touch the same data, which the calls do not show.");
    Cure cure = cureOf(evidence, pair);
    finding.cure = std::move(cure.words);
    finding.code = std::move(cure.code);
}

} // namespace

void checkHazards(const Evidence& evidence) {
    Dependencies& dependencies = evidence.frame.dependencies;
    std::vector<Pair*> unordered;
    for (Pair& pair : dependencies.pairs)
        if (!pair.ordered()) unordered.push_back(&pair);
    // One missing barrier leaves several pairs unordered. The plainest of them speaks for the rest.
    std::ranges::stable_sort(unordered, {}, [&](const Pair* pair) {
        return std::pair(pair->hazard != Hazard::ReadAfterWrite,
                         dependencies.touches[pair->first].transition.has_value());
    });

    // The same access in another frame counts as the same touch.
    const auto keyOf = [](const Touch& touch) {
        return std::tuple(touch.command, touch.access.object, touch.access.kind);
    };
    std::map<std::tuple<std::size_t, ObjectId, Access::Kind>, std::size_t> findingOfTouch;
    for (Pair* pair : unordered) {
        const Touch& one = dependencies.touches[pair->first];
        const Touch& other = dependencies.touches[pair->second];
        const std::optional<Severity> severity = severityOf(evidence, one, other);
        if (!severity || isBufferOfReacquiredImage(evidence.capture, one, other)) continue;
        for (const Touch* touch : {&one, &other})
            if (const auto known = findingOfTouch.find(keyOf(*touch)); known != findingOfTouch.end())
                pair->finding = known->second;
        if (!pair->finding) {
            if (Finding* finding =
                    evidence.findings.add(nameOf(pair->hazard), {other.access.object}, other.command,
                                          fmt::format("{}, {}", one.access.how, other.access.how))) {
                finding->severity = *severity;
                describeHazard(evidence, *pair, *finding);
            }
            pair->finding = evidence.findings.lastIndex();
        }
        if (*severity == Severity::Error)
            findingOfTouch[keyOf(one)] = findingOfTouch[keyOf(other)] = *pair->finding;
    }
}

void checkBarrierMasks(const Evidence& evidence) {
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
            Finding* finding =
                evidence.findings.add("access-without-stage", {entry.object}, entry.command, side);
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

void checkPresentSemaphores(const Evidence& evidence) {
    const capture::Capture& capture = evidence.capture;
    std::map<ObjectId, ObjectId> awaited; // the image whose present may still wait for each semaphore
    std::map<ObjectId, std::set<ObjectId>> semaphoresOf; // each image
    // In which frames it happens depends on the order of the images. It is one fault, of the loop.
    const auto report = [&](ObjectId semaphore, ObjectId image, std::string message) {
        const auto submit = std::ranges::find_if(capture.frame.commands, isSubmit);
        Finding* finding = evidence.findings.add("present-semaphore-reused", {});
        if (finding == nullptr) return;
        if (submit != capture.frame.commands.end())
            finding->command = static_cast<std::size_t>(submit - capture.frame.commands.begin());
        finding->objects = {semaphore, image};
        finding->message = std::move(message) + " A submit's fence does not cover the present: acquiring "
                                                "that image again is what shows that the wait is over.";
        finding->cure = "Keep one such semaphore for each swapchain image, not for each frame in flight, and "
                        "choose it by the acquired index.";
        finding->code = "submit.pSignalSemaphores = &readyToPresent[imageIndex];\npresent.pWaitSemaphores = "
                        "&readyToPresent[imageIndex];";
    };
    bool reused = false;
    const auto check = [&](ObjectId semaphore) {
        const auto pending = awaited.extract(semaphore);
        if (pending.empty()) return;
        reused = true;
        report(semaphore, pending.mapped(),
               fmt::format("A submit signals {} again, while the present of {} may still be waiting for it.",
                           evidence.name(semaphore), evidence.name(pending.mapped())));
    };
    const auto follow = [&](const capture::Command& command) {
        const Value& args = command.args;
        const Value& present = args["pPresentInfo"];
        if (command.call.ends_with("WaitIdle")) awaited.clear();
        if (isAcquire(command) && command.result >= VK_SUCCESS) {
            const ObjectId swapchain =
                (args["pAcquireInfo"].isNull() ? args : args["pAcquireInfo"])["swapchain"].id();
            const ObjectId image =
                capture::swapchainImage(capture.objects, swapchain, args["pImageIndex"].u32());
            std::erase_if(awaited, [&](const auto& entry) { return entry.second == image; });
        }
        if (isPresent(command) && present.chained("VkSwapchainPresentFenceInfoEXT").isNull() &&
            present.chained("VkPresentIdKHR").isNull())
            for (const Value& semaphore : present["pWaitSemaphores"].items()) {
                const ObjectId image = capture::swapchainImage(
                    capture.objects, present["pSwapchains"][0].id(), present["pImageIndices"][0].u32());
                semaphoresOf[awaited[semaphore.id()] = image].insert(semaphore.id());
            }
        for (const Value& batch : args["pSubmits"].items())
            for (const char* member : {"pSignalSemaphores", "pSignalSemaphoreInfos"})
                capture::forEachObject(batch[member], check);
    };
    for (std::size_t frame = 0; frame <= capture.earlier.size(); ++frame)
        for (const capture::Command& command :
             (frame < capture.earlier.size() ? *capture.earlier[frame] : capture.frame).commands)
            if (!command.isRecorded()) follow(command);

    // Some drivers hand back one image every time, which hides the fault. Another program may know by other
    // means when a semaphore is free; the sandbox's frame loop does not.
    for (const auto& [image, semaphores] : semaphoresOf)
        if (const capture::Object* object = capture.find(image);
            !reused && semaphores.size() > 1 && object != nullptr && object->ofHost)
            report(*semaphores.begin(), image,
                   fmt::format("{} is presented with a different semaphore from one frame to the next. This "
                               "driver happens to hand back the same image each time. With another order, a "
                               "submit would signal a semaphore that a present may still be waiting for.",
                               evidence.name(image)));
}

void checkFlushes(const Evidence& evidence) {
    const capture::Capture& capture = evidence.capture;
    std::set<ObjectId> flushed;
    const auto addFlushes = [&](const capture::Frame& frame) {
        for (const capture::Command& command : frame.commands)
            if (command.call == "vkFlushMappedMemoryRanges")
                capture::forEachObject(command.args, [&](ObjectId id) { flushed.insert(id); });
    };
    addFlushes(*evidence.trace.frame);
    for (const auto& frame : capture.earlier)
        addFlushes(*frame);

    for (const Touch& touch : evidence.frame.dependencies.touches) {
        const capture::Object* buffer = touch.access.kind == Access::Kind::Host && touch.frame == 0
                                            ? capture.find(touch.access.object)
                                            : nullptr;
        if (buffer == nullptr || !buffer->memory || flushed.contains(buffer->memory->memory)) continue;
        const Value& flags =
            capture.device.memory["memoryTypes"][capture.info(buffer->memory->memory)["memoryTypeIndex"]
                                                     .u32()]["propertyFlags"];
        if (flags.isNull() || (flags.u32() & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) != 0) continue;
        if (Finding* finding =
                evidence.findings.add("not-flushed", {buffer->id, buffer->memory->memory}, touch.command)) {
            finding->message = fmt::format(
                "The CPU changed {}, whose memory is not HOST_COHERENT, and did not flush it. The GPU may "
                "go on reading the old bytes.",
                evidence.name(buffer->id));
            finding->cure = "Call vkFlushMappedMemoryRanges after writing and before the submit, or choose a "
                            "HOST_COHERENT memory type.";
        }
    }
}

} // namespace vkstages::analysis
