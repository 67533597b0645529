// What the analysis could not follow.
#include "analysis/rules/rule.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::analysis {
namespace {

void noteUnmodelled(const Evidence& evidence, Report& report) {
    for (std::size_t index = 0; !evidence.frame.allModelled && index < evidence.commands.size(); ++index) {
        if (evidence.frame.steps[index].isModelled()) continue;
        const std::string_view call = evidence.commands[index].name();
        if (Finding* finding = report.add({}, index, call))
            finding->message =
                fmt::format("This use of {} is not modelled. What it reads, writes or orders is missing from "
                            "the dependencies, and no finding is made that would rest on it.",
                            call);
    }
    if (!evidence.runsInOrder()) {
        const ObjectId late = evidence.analysis.signalledLate;
        if (Finding* finding = evidence.isSetup() ? nullptr : report.add({late}))
            finding->message =
                fmt::format("A submit waits for a value of {} that a later call signals, so the work does "
                            "not run in the order in which it is listed. That is not modelled: hazards, "
                            "layouts and undefined contents are not checked.",
                            evidence.name(late));
    } else if (Finding* finding = evidence.frame.dependencies.complete ? nullptr : report.add({})) {
        finding->message = "Some of the synchronisation is not modelled (suspended rendering, sparse "
                           "binding, a wait for any of several fences or semaphores, or very many unordered "
                           "pairs), so the list of hazards may be wrong or incomplete.";
    }
}

} // namespace

std::vector<Rule> limitRules() {
    using enum RuleId;
    using enum Severity;
    return {
        {.rule = NotModelled,
         .id = "not-modelled",
         .severity = Note,
         .title = "Not modelled",
         .ofSetup = true,
         .check = noteUnmodelled},
    };
}

} // namespace vkstages::analysis
