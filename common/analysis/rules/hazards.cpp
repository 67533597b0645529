// Pairs of accesses that nothing orders.
#include "analysis/rules/folding.hpp"
#include "analysis/rules/hazard_cure.hpp"
#include "analysis/rules/rule.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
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
    for (const auto& shader : evidence.infos.pipelines[dispatch.pipeline].shaders)
        for (const shader::Block& block : shader->blocks) {
            if (block.kind != shader::BlockKind::Storage || block.set >= dispatch.sets.size()) continue;
            const BoundBinding* bound = dispatch.sets[block.set].find(block.binding);
            if (bound == nullptr || bound->descriptors.empty() ||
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
    const auto* command = evidence.frame.steps[writer.command].as<cmd::Dispatch>();
    if (command == nullptr || !command->groups || std::ranges::count(*command->groups, 0U) != 0) return false;
    const Draw& dispatch = evidence.frame.draws[*evidence.frame.steps[writer.command].draw];
    // Which element of an array it chooses, the calls do not show.
    for (const auto& shader : evidence.infos.pipelines[dispatch.pipeline].shaders)
        for (const shader::Resource& resource : shader->resources)
            if (resource.writable && resource.count != 1) return false;
    if (write.isImage()) return read.range == write.range && read.box == Box{};
    return read.offset <= write.offset && endOfWrite(evidence, dispatch, write) <= read.offset + read.size;
}

// Validation reports a race at the later command, or at its submit.
bool isConfirmed(const Evidence& evidence, const Touch& later) {
    const std::vector<std::uint32_t>& drawn = evidence.commands[later.command].messages;
    return std::ranges::any_of(evidence.capture.messages, [&](const capture::Message& message) {
        return isSyncHazard(message) && (std::ranges::count(drawn, message.serial) != 0 ||
                                         std::ranges::count(message.objects, later.access.object) != 0);
    });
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
    if (!dependencies.complete) return Severity::Note;
    if (isConfirmed(evidence, other)) return Severity::Error;
    if (inDoubt(one) && inDoubt(other)) return Severity::Note;
    if (!inDoubt(one) && !inDoubt(other)) return Severity::Error;
    if (!inDoubt(one) || !one.access.write || other.access.write) return Severity::Note;
    // A shader that only may write, and a read that surely happens, are still most likely a fault.
    return surelyReadsWhatIsWritten(evidence, one, other.access) ? Severity::Error : Severity::Warning;
}

cmd::SwapchainImage presentedIn(const Analysis& analysis, int frame) {
    for (const HostCall& call : analysis.hostCalls)
        if (const auto* present = std::get_if<cmd::Present>(&call.decoded);
            call.frame == frame && present != nullptr && !present->images.empty())
            return present->images.front();
    return {};
}

// Many programs, vkcube among them, keep a buffer or a part of one for each swapchain image, and write it
// once that image is acquired again. The specification does not promise that its last frame is over by then,
// but the calls do not show that it is not.
bool isBufferOfReacquiredImage(const Evidence& evidence, const Touch& read, const Touch& write) {
    if (write.access.kind != Access::Kind::Host || write.access.isImage() || read.frame >= 0) return false;
    const cmd::SwapchainImage presented = presentedIn(evidence.analysis, 0);
    if (presented.image == ObjectId::None ||
        presented.image != presentedIn(evidence.analysis, read.frame).image)
        return false;

    // Some drivers hand back one image every time. A buffer that each frame reaches through another set is
    // then still not that image's own.
    const Dependencies& dependencies = evidence.frame.dependencies;
    const auto readsAlike = [&](std::size_t index) {
        const Touch& touch = dependencies.touches[index];
        return touch.frame == 0 && !touch.access.write && touch.access.through == read.access.through;
    };
    const std::vector<std::size_t>& touches = dependencies.byObject.at(write.access.object);
    if (std::ranges::none_of(touches, readsAlike)) return false;

    const BufferInfo& buffer = evidence.infos.buffers[write.access.object];
    const std::size_t images =
        std::max<std::size_t>(evidence.infos.swapchains[presented.swapchain].images.size(), 1);
    const auto alike = std::ranges::count_if(evidence.infos.buffers.all, [&](const auto& entry) {
        return entry.second.size == buffer.size && entry.second.usage == buffer.usage;
    });
    return static_cast<std::size_t>(alike) >= images || buffer.size / images >= read.access.size;
}

void describeHazard(const Evidence& evidence, const Pair& pair, Finding& finding) {
    const Dependencies& dependencies = evidence.frame.dependencies;
    const Touch& one = dependencies.touches[pair.first];
    const Touch& other = dependencies.touches[pair.second];
    const Access& access = other.access;
    if (one.access.kind == Access::Kind::Acquire) finding.title = "Write races the presentation engine";
    if (access.kind == Access::Kind::Present) finding.title = "Present does not wait for the drawing";
    if (access.kind == Access::Kind::Host)
        finding.title = access.isImage() ? "The CPU copies an image that the GPU may be using"
                                         : "The CPU writes what the GPU may be reading";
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

// One missing barrier leaves several pairs unordered. The plainest of them speaks for the rest.
struct Race {
    Severity severity = Severity::Error;
    std::vector<std::size_t> pairs; // the plainest first
};

std::vector<Race> racesOf(const Evidence& evidence) {
    const Dependencies& dependencies = evidence.frame.dependencies;
    std::vector<std::size_t> unordered;
    for (std::size_t index = 0; index < dependencies.pairs.size(); ++index)
        if (!dependencies.pairs[index].ordered()) unordered.push_back(index);
    std::ranges::stable_sort(unordered, {}, [&](std::size_t index) {
        const Pair& pair = dependencies.pairs[index];
        return std::pair(pair.hazard != Hazard::ReadAfterWrite,
                         dependencies.touches[pair.first].transition.has_value());
    });

    // The same access in another frame counts as the same touch.
    const auto keyOf = [](const Touch& touch) {
        return std::tuple(touch.command, touch.access.object, touch.access.kind);
    };
    std::map<std::tuple<std::size_t, ObjectId, Access::Kind>, std::size_t> raceOfTouch;
    std::vector<Race> races;
    for (const std::size_t index : unordered) {
        const Touch& one = dependencies.touches[dependencies.pairs[index].first];
        const Touch& other = dependencies.touches[dependencies.pairs[index].second];
        const std::optional<Severity> severity = severityOf(evidence, one, other);
        if (!severity || isBufferOfReacquiredImage(evidence, one, other)) continue;
        std::size_t race = races.size();
        for (const Touch* touch : {&one, &other})
            if (const auto known = raceOfTouch.find(keyOf(*touch)); known != raceOfTouch.end())
                race = known->second;
        if (race == races.size()) races.push_back({*severity});
        races[race].pairs.push_back(index);
        if (*severity == Severity::Error) raceOfTouch[keyOf(one)] = raceOfTouch[keyOf(other)] = race;
    }
    return races;
}

template <Hazard Kind>
void checkHazards(const Evidence& evidence, Report& report) {
    const Dependencies& dependencies = evidence.frame.dependencies;
    for (const Race& race : racesOf(evidence)) {
        const Pair& pair = dependencies.pairs[race.pairs.front()];
        if (pair.hazard != Kind) continue;
        const Touch& other = dependencies.touches[pair.second];
        if (Finding* finding = report.add(
                {other.access.object}, other.command,
                fmt::format("{}, {}", dependencies.touches[pair.first].access.how, other.access.how))) {
            finding->severity = race.severity;
            describeHazard(evidence, pair, *finding);
        }
        for (const std::size_t index : race.pairs)
            report.last().pairs.push_back({evidence.isSetup(), index});
    }
}

} // namespace

std::vector<Rule> hazardRules() {
    using enum RuleId;
    using enum Severity;
    return {
        {.rule = ReadAfterWrite,
         .id = "read-after-write",
         .severity = Error,
         .title = "Read after write",
         .causes = {AccessWithoutStage},
         .syncHazard = true,
         .needsHistory = true,
         .ofSetup = true,
         .check = checkHazards<Hazard::ReadAfterWrite>},
        {.rule = WriteAfterWrite,
         .id = "write-after-write",
         .severity = Error,
         .title = "Write after write",
         .causes = {AccessWithoutStage},
         .syncHazard = true,
         .needsHistory = true,
         .ofSetup = true,
         .check = checkHazards<Hazard::WriteAfterWrite>},
        {.rule = WriteAfterRead,
         .id = "write-after-read",
         .severity = Error,
         .title = "Write after read",
         .syncHazard = true,
         .needsHistory = true,
         .ofSetup = true,
         .check = checkHazards<Hazard::WriteAfterRead>},
    };
}

} // namespace vkstages::analysis
