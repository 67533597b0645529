#pragma once

#include "analysis/rules/finding.hpp"

namespace vkstages::analysis {

// One kind of finding. docs/findings.md describes each.
struct Rule {
    std::string_view id;
    capture::Severity severity; // the usual one
    std::string_view title;
    // Separated by spaces: the findings that it brings about where they name one of its objects (with a *
    // before the id, whatever they name), and words by which to know validation's messages on the same fault.
    std::string_view explains;
    std::string_view validationWords;
};

std::span<const Rule> allRules(); // a cause comes before its consequences
const Rule& ruleOf(std::string_view id);

// Collects findings. One that repeats another's id, objects and `variety` only raises that one's count.
class FindingList {
public:
    // Null for a repeat, so that its words need not be written again. Valid until the next call.
    Finding* add(std::string_view id, std::vector<ObjectId> objects, std::optional<std::size_t> command = {},
                 std::string_view variety = {});
    std::size_t lastIndex() const { return last_; } // of the finding that `add` made or counted

    void setInSetup(bool inSetup) { inSetup_ = inSetup; } // for those that follow
    std::vector<Finding>& all() { return findings_; }

private:
    std::vector<Finding> findings_;
    std::map<std::tuple<std::string_view, std::vector<ObjectId>, std::string>, std::size_t> known_;
    std::size_t last_ = 0;
    bool inSetup_ = false;
};

// Links consequences to their causes and sorts: the gravest first, each followed by its consequences.
// Returns the new place of each.
std::vector<std::size_t> foldFindings(const capture::Capture& capture, std::vector<Finding>& findings);

} // namespace vkstages::analysis
