#include "analysis/rules/catalogue.hpp"

#include "analysis/rules/folding.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace vkstages::analysis {

bool nameHas(std::string_view name, std::initializer_list<std::string_view> words) {
    const std::string lower = lowerAscii(name);
    return std::ranges::any_of(words,
                               [&](std::string_view word) { return lower.find(word) != std::string::npos; });
}

std::span<const Rule> allRules() {
    static const std::vector<Rule> rules = [] {
        std::vector<Rule> all;
        for (const auto family :
             {bindingRules, blockRules, contentsRules, descriptorRules, hazardRules, imageRules, limitRules,
              lossRules, pipelineRules, synchronisationRules, textureRules})
            std::ranges::move(family(), std::back_inserter(all));
        std::ranges::sort(all, {}, &Rule::rule);
        return all;
    }();
    return rules;
}

Finding* Report::add(std::vector<ObjectId> objects, std::optional<std::size_t> command,
                     std::string_view variety) {
    // Nobody reads more of one kind than this, and folding compares each finding with every other.
    constexpr std::size_t mostOfAKind = 20;
    std::erase(objects, ObjectId::None);
    last_ = known_
                .try_emplace({objects, std::string(variety)},
                             findings_.size() < mostOfAKind ? findings_.size() : 0)
                .first->second;
    if (last_ < findings_.size()) {
        ++findings_[last_].count;
        return nullptr;
    }
    return &findings_.emplace_back(Finding{.id = std::string(rule_.id),
                                           .severity = rule_.severity,
                                           .title = std::string(rule_.title),
                                           .symptom = std::string(rule_.symptom),
                                           .command = command,
                                           .inSetup = command && inSetup_,
                                           .objects = std::move(objects)});
}

std::vector<Finding> Report::make(const Evidence& setup, const Evidence& frame) && {
    inSetup_ = true;
    if (rule_.ofSetup) rule_.check(setup, *this);
    inSetup_ = false;
    rule_.check(frame, *this);
    return std::move(findings_);
}

void addFindings(const capture::Capture& capture, Analysis& analysis) {
    const Evidence setup{capture, analysis, analysis.infos, analysis.setup, capture.setup.commands};
    const Evidence frame{capture, analysis, analysis.infos, analysis.frame, capture.frame.commands};
    std::vector<Unfolded> findings;
    for (const Rule& rule : allRules()) {
        if (rule.needsHistory && !analysis.knowsHistory()) continue;
        for (Finding& finding : Report(rule).make(setup, frame)) {
            // A struct that we cannot read may overrule what the rule has read.
            if (rule.rule != RuleId::NotModelled && std::ranges::any_of(finding.objects, [&](ObjectId id) {
                    return analysis.unknowns.objects.contains(id);
                }))
                continue;
            if (rule.symptom.empty())
                findings.push_back({.finding = std::move(finding), .rule = &rule});
            else if (std::ranges::count(analysis.suggestions, finding.id, &Finding::id) == 0)
                analysis.suggestions.push_back(std::move(finding));
        }
    }
    std::ranges::move(validationFindings(frame), std::back_inserter(findings));
    analysis.findings = folded(frame, std::move(findings));
}

} // namespace vkstages::analysis
