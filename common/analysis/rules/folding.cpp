// Which finding is a consequence of which.
#include "analysis/rules/catalogue.hpp"
#include "analysis/text/wording.hpp"
#include "base/text.hpp"
#include "capture/render_pass.hpp"

#include <algorithm>
#include <numeric>

namespace vkstages::analysis {
namespace {

bool shareAnObject(const Finding& one, const Finding& other) {
    return std::ranges::find_first_of(one.objects, other.objects) != one.objects.end();
}

bool shareACommand(const Finding& one, const Finding& other) {
    return one.command && one.command == other.command && one.inSetup == other.inSetup;
}

bool bringsAbout(const Finding& cause, const Finding& effect) {
    return cause.severity != capture::Severity::Note &&
           std::ranges::any_of(split(ruleOf(cause.id).explains, ' '), [&](std::string_view id) {
               return id.starts_with('*') ? id.substr(1) == effect.id
                                          : id == effect.id && shareAnObject(cause, effect);
           });
}

bool isInAStoppedCall(const capture::Capture& capture, const Finding& ours) {
    bool found = false;
    for (const capture::Command& command : capture.frame.commands)
        if (!command.ran())
            capture::forEachObject(command.args, [&](ObjectId id) {
                found = found || std::ranges::count(ours.objects, id) != 0;
            });
    return found;
}

// For a hazard on an attachment, validation names only the render pass.
bool namesAPassOf(const capture::Capture& capture, const Finding& ours, const Finding& message) {
    return std::ranges::any_of(capture.frame.commands, [&](const capture::Command& command) {
        if (capture::passStepOf(command) != capture::PassStep::Begin) return false;
        const capture::PassInstance begun = capture::passBegunBy(capture.objects, command);
        const bool named = std::ranges::count(message.objects, begun.renderPass) != 0 ||
                           message.message.find(quoted(capture, begun.renderPass)) != std::string::npos;
        return named && std::ranges::any_of(begun.images, [&](const capture::ImageRange& range) {
                   return std::ranges::count(ours.objects, range.image) != 0;
               });
    });
}

// How sure it is that validation's message is about the same fault: 0 for not at all.
int likeness(const capture::Capture& capture, const Finding& ours, const Finding& message) {
    if (ours.severity == capture::Severity::Note) return 0;
    const auto says = [&](std::string_view words) {
        return !words.empty() && (message.id.find(words) != std::string::npos ||
                                  message.message.find(words) != std::string::npos);
    };
    // A hazard's text is full of layouts and usages, so it goes only with a hazard.
    const std::string_view words = ruleOf(ours.id).validationWords;
    const bool hazard = message.id.starts_with("SYNC-HAZARD");
    // Or with the fault that got a barrier stopped.
    if (hazard && words != "SYNC-HAZARD")
        return isInAStoppedCall(capture, ours) && namesAPassOf(capture, ours, message) ? 1 : 0;
    if (!hazard && words == "SYNC-HAZARD") return 0;
    if (std::ranges::none_of(split(words, ' '), says)) return 0;
    // A message is counted once for sibling objects, so it may name 'swapchain image[0]' for our [2].
    const bool named = shareAnObject(ours, message) || std::ranges::any_of(ours.objects, [&](ObjectId id) {
                           const std::string name = quoted(capture, id);
                           // An object that was refused had no name yet.
                           const capture::Object* object = capture.find(id);
                           return says(name.substr(0, name.find('['))) ||
                                  (object != nullptr && object->stopped == capture::Stop::Invalid &&
                                   message.title.ends_with(object->origin.call));
                       });
    return (named ? 2 : 0) +
           (shareACommand(ours, message) || (hazard && namesAPassOf(capture, ours, message)) ? 1 : 0);
}

std::optional<std::size_t> causeOf(const capture::Capture& capture, const std::vector<Finding>& findings,
                                   std::size_t effect) {
    std::optional<std::size_t> best;
    int bestLikeness = 0;
    for (std::size_t index = 0; index < findings.size(); ++index) {
        const Finding& candidate = findings[index];
        if (candidate.source != Finding::Source::Analysis || index == effect) continue;
        if (findings[effect].source == Finding::Source::Analysis) {
            if (bringsAbout(candidate, findings[effect]) &&
                (!best || &ruleOf(candidate.id) < &ruleOf(findings[*best].id)))
                best = index;
        } else if (const int like = likeness(capture, candidate, findings[effect]); like > bestLikeness) {
            best = index;
            bestLikeness = like;
        }
    }
    return best;
}

} // namespace

std::vector<std::size_t> foldFindings(const capture::Capture& capture, std::vector<Finding>& findings) {
    const std::size_t count = findings.size();
    const auto rootOf = [&](std::size_t index) {
        while (findings[index].cause)
            index = *findings[index].cause;
        return index;
    };
    for (std::size_t index = 0; index < count; ++index)
        if (const auto cause = findings[index].cause ? std::nullopt : causeOf(capture, findings, index);
            cause && rootOf(*cause) != index)
            findings[index].cause = cause;

    std::vector<capture::Severity> gravest(count, capture::Severity::Note);
    for (std::size_t index = 0; index < count; ++index) {
        if (findings[index].cause) findings[index].cause = rootOf(index);
        gravest[rootOf(index)] = std::max(gravest[rootOf(index)], findings[index].severity);
    }
    const auto keyOf = [&](std::size_t index) {
        const std::size_t root = rootOf(index);
        const bool ours = findings[root].source == Finding::Source::Analysis;
        return std::tuple(-static_cast<int>(gravest[root]),
                          ours ? &ruleOf(findings[root].id) - allRules().data() : PTRDIFF_MAX, root,
                          index != root, index);
    };
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, keyOf);

    std::vector<std::size_t> places(count);
    for (std::size_t place = 0; place < count; ++place)
        places[order[place]] = place;
    std::vector<Finding> sorted;
    for (const std::size_t index : order) {
        Finding& finding = sorted.emplace_back(std::move(findings[index]));
        if (finding.cause) finding.cause = places[*finding.cause];
    }
    findings = std::move(sorted);
    return places;
}

} // namespace vkstages::analysis
