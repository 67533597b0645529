// A command in a few words.
#include "analysis/text/report.hpp"
#include "analysis/text/wording.hpp"
#include "analysis/views/indirect.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
namespace {

std::string namesOf(const capture::Capture& capture, const std::vector<ObjectId>& objects) {
    constexpr std::size_t most = 4;
    std::vector<std::string> names;
    for (const ObjectId id : objects)
        if (std::string name = capture.nameOf(id);
            id != ObjectId::None && names.size() <= most && std::ranges::count(names, name) == 0)
            names.push_back(std::move(name));
    if (names.size() > most) names.back() = "...";
    return join(names, ", ");
}

// "waits for a, b; signals c"
class Clauses {
public:
    explicit Clauses(const capture::Capture& capture) : capture_(capture) {}

    Clauses& add(std::string_view verb, const std::vector<ObjectId>& objects) {
        if (const std::string names = namesOf(capture_, objects); !names.empty())
            parts_.push_back(std::string(verb) + names);
        return *this;
    }
    Clauses& add(std::string_view verb, const std::vector<capture::SyncUse>& uses) {
        std::vector<ObjectId> plain;
        for (const capture::SyncUse& use : uses)
            if (use.value == 0) plain.push_back(use.object);
        add(verb, plain);
        for (const capture::SyncUse& use : uses)
            if (use.value != 0)
                parts_.push_back(fmt::format("{}{} = {}", verb, capture_.nameOf(use.object), use.value));
        return *this;
    }
    Clauses& add(std::string_view verb, ObjectId object) { return add(verb, std::vector{object}); }
    std::string text() const { return join(parts_, "; "); }

private:
    const capture::Capture& capture_;
    std::vector<std::string> parts_;
};

std::string barrierSummary(const capture::Capture& capture, const Infos& infos,
                           const std::vector<capture::Barrier>& barriers) {
    std::vector<std::string> parts;
    for (const capture::Barrier& barrier : barriers) {
        switch (barrier.kind) {
        case capture::Barrier::Kind::Execution: parts.emplace_back("execution only"); break;
        case capture::Barrier::Kind::Memory: parts.emplace_back("all memory"); break;
        case capture::Barrier::Kind::Buffer: parts.push_back(capture.nameOf(barrier.buffer)); break;
        case capture::Barrier::Kind::Image:
            parts.push_back(capture.nameOf(barrier.range.image));
            if (barrier.range.mipCount == 1 && infos.images[barrier.range.image].mipLevels > 1)
                parts.back() += fmt::format(" mip {}", barrier.range.baseMip);
            if (barrier.oldLayout != barrier.newLayout)
                parts.back() +=
                    fmt::format(": {} → {}", layoutName(barrier.oldLayout), layoutName(barrier.newLayout));
        }
    }
    return join(parts, "; ");
}

std::string drawSummary(const cmd::Draw::Counts& counts, bool indexed) {
    const bool one = counts.vertices == 1;
    return fmt::format("{} {}{}", counts.vertices,
                       indexed ? (one ? "index" : "indices") : (one ? "vertex" : "vertices"),
                       counts.instances == 1 ? "" : ", " + counted(counts.instances, "instance"));
}

template <class Numbers>
std::string sizeWords(const Numbers& sides) {
    return fmt::format("{} × {} × {}", sides[0], sides[1], sides[2]);
}

template <class Numbers>
std::string dispatchSummary(const Numbers& groups, const Pipeline& pipeline) {
    const bool known = std::ranges::count(pipeline.localSize, 0U) == 0;
    return sizeWords(groups) + " groups" + (known ? " of " + sizeWords(pipeline.localSize) : "");
}

std::string indirectSummary(const IndirectTable& table, const cmd::Draw* draw, const Pipeline& pipeline) {
    if (!table.whyUnknown.empty()) return "arguments";
    if (draw == nullptr) return dispatchSummary(table.rows.front(), pipeline);
    if (table.count != 1) return counted(table.count, "draw");
    return drawSummary(
        {static_cast<std::uint32_t>(table.rows[0][0]), static_cast<std::uint32_t>(table.rows[0][1])},
        draw->indexed);
}

std::string setsSummary(const capture::Capture& capture, const cmd::BindSets& bind) {
    std::vector<std::string> parts;
    parts.reserve(bind.sets.size() + 1);
    for (const ObjectId set : bind.sets)
        parts.push_back(fmt::format("set {}: {}", bind.firstSet + parts.size(), capture.nameOf(set)));
    if (!bind.dynamicOffsets.empty())
        parts.push_back("offsets " + toText(capture::listOf(bind.dynamicOffsets)));
    return join(parts, ", ");
}

std::string transferSummary(const capture::Capture& capture, const Infos& infos,
                            const cmd::Transfer::Part& from, const cmd::Transfer::Part& to) {
    const auto side = [&](const cmd::Transfer::Part& part) {
        const bool betweenImages = infos.images.has(from.object) && infos.images.has(to.object);
        return betweenImages && infos.images[part.object].mipLevels > 1
                   ? fmt::format("{} mip {}", capture.nameOf(part.object), part.range.baseMip)
                   : capture.nameOf(part.object);
    };
    return side(from) + " → " + side(to);
}

} // namespace

std::string summaryOf(const capture::Capture& capture, const Analysis& analysis, std::size_t command,
                      bool inSetup) {
    // Where there is no more to say, it is the objects that the call names.
    const auto named = [&] {
        std::vector<ObjectId> objects;
        capture::forEachObject((inSetup ? capture.setup : capture.frame).commands[command].args,
                               [&](ObjectId id) { objects.push_back(id); });
        return namesOf(capture, objects);
    };
    const Trace& trace = inSetup ? analysis.setup : analysis.frame;
    const Step& step = trace.steps[command];
    const Pipeline& pipeline =
        analysis.infos.pipelines[step.draw ? trace.draws[*step.draw].pipeline : ObjectId::None];
    if (const auto table =
            indirectTableOf(analysis.infos, trace, inSetup ? capture.setup : capture.frame, command, 1))
        return indirectSummary(*table, step.as<cmd::Draw>(), pipeline) + " from " + named();
    return std::visit(
        Cases{
            [&](const cmd::Draw& draw) {
                return draw.counts ? drawSummary(*draw.counts, draw.indexed) : named();
            },
            [&](const cmd::Dispatch& dispatch) {
                return dispatch.groups ? dispatchSummary(*dispatch.groups, pipeline) : named();
            },
            [&](const cmd::BindSets& bind) { return setsSummary(capture, bind); },
            [&](const cmd::PushDescriptors& push) {
                return fmt::format("set {}: {}", push.set, counted(push.writes.size(), "write"));
            },
            [&](const cmd::SetState&) {
                const auto arguments =
                    (inSetup ? capture.setup : capture.frame).commands[command].args.fields();
                return arguments.size() == 1 ? toText(arguments.front().value) : "";
            },
            [&](const cmd::Wait& wait) { return Clauses(capture).add("", wait.awaited).text(); },
            [&](const cmd::Signal& signal) {
                return Clauses(capture).add("", std::vector{signal.signalled}).text();
            },
            [&](const cmd::Push& push) {
                return fmt::format("{} at offset {}", counted(push.bytes.size(), "byte"), push.offset);
            },
            [&](const cmd::SetViewport& set) {
                return set.viewport ? fmt::format("{} × {}", set.viewport->width, set.viewport->height) : "";
            },
            [&](const cmd::SetScissor& set) {
                const auto [offset, extent] = set.scissor.value_or(VkRect2D{});
                return fmt::format("{} × {} at ({}, {})", extent.width, extent.height, offset.x, offset.y);
            },
            [&](const cmd::Barriers& all) {
                return all.barriers.empty() ? named() : barrierSummary(capture, analysis.infos, all.barriers);
            },
            [&](const cmd::Submit& submit) {
                Clauses clauses(capture);
                for (const capture::Batch& batch : submit.batches)
                    clauses.add("waits for ", batch.waits)
                        .add("runs ", batch.commandBuffers)
                        .add("signals ", batch.signals);
                return clauses.add("signals ", submit.fence).text();
            },
            [&](const cmd::Acquire& acquire) {
                return Clauses(capture)
                    .add("", acquire.acquired.image)
                    .add("signals ", acquire.semaphore)
                    .text();
            },
            [&](const cmd::Present& present) {
                return Clauses(capture)
                    .add("", present.images.empty() ? ObjectId::None : present.images[0].image)
                    .add("waits for ", present.waits)
                    .text();
            },
            [&](const cmd::Transfer& transfer) {
                return transfer.reads.empty() || transfer.writes.empty()
                           ? named()
                           : transferSummary(capture, analysis.infos, transfer.reads[0], transfer.writes[0]);
            },
            [&](const cmd::UpdateSets& update) { return counted(update.writes.size(), "write"); },
            [&](const cmd::Label& label) { return label.text; }, [&](const auto&) { return named(); }},
        *step.command);
}

} // namespace vkstages::analysis
