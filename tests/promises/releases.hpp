#pragma once

#include "support/folders.hpp"

#include <gtest/gtest.h>
#include <set>

// What each release left in cases/. docs/testing.md says what a release's folder holds.
namespace vkstages::test {

// One file or folder of one release.
struct Frozen {
    std::string release;
    std::filesystem::path path;

    std::filesystem::path releaseFolder() const;
};

// That file or folder of every release.
std::vector<Frozen> frozen(std::string_view name);
// Everything in that folder of every release.
std::vector<Frozen> frozenIn(std::string_view folder);

std::string testNameOf(const testing::TestParamInfo<Frozen>& info);
std::ostream& operator<<(std::ostream& stream, const Frozen& frozen);

std::string contentsOf(const std::filesystem::path& file);
void copyFolder(const std::filesystem::path& from, const std::filesystem::path& to);

// The lines of a list, such as "keys/list.txt", that is kept with the release. Where VKSTAGES_FREEZE names
// that release and the list is not there yet, it is first written from `today`.
std::set<std::string> frozenLines(const Frozen& of, const std::string& list,
                                  const std::set<std::string>& today);

} // namespace vkstages::test
