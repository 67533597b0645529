#pragma once

// Widgets for Vulkan's things: objects and commands as links, constants that explain themselves.

#include "analysis/rules/finding.hpp"
#include "ui/state.hpp"
#include "ui/widgets/widgets.hpp"

namespace vkstages::ui {

// A click selects it everywhere; a second click opens it under Resources.
void objectLink(const Ui& ui, ObjectId object);
void objectLinkAfter(const Ui& ui, ObjectId object); // on the last item's line, where it fits

bool isFaulty(const Ui& ui, ObjectId object); // a warning or an error names it
void findingLink(const Ui& ui, const analysis::Finding& finding);

void commandLink(const Ui& ui, std::size_t command, bool inSetup); // "7 vkCmdDraw"

// Without the prefix that its whole type shares: "COLOR_ATTACHMENT_OPTIMAL". For flags, joined by " | ".
std::string shortName(const capture::Value& constant);

// One constant or a set of flags, by short name. Hovering gives the full name and a sentence; a click copies
// it.
void constants(const capture::Value& value);
void constants(capture::TypeName type, std::uint64_t value);
void layoutChip(VkImageLayout layout);
void layoutChange(VkImageLayout from, VkImageLayout to);

// A create info or a call's arguments, member by member, with nested structs folded.
void valueTree(const Ui& ui, const capture::Value& record);
// One row of such a tree: the member at `path` ("pRasterizationState.cullMode") of an object's create info.
void memberRow(const Ui& ui, ObjectId object, const std::string& path, const capture::Value& value);

void codeToCopy(std::string_view title, const std::string& code); // folded; nothing where there is no code

} // namespace vkstages::ui
