#pragma once

#include "platform/library.hpp"
#include "platform/system.hpp"
#include "support/folders.hpp"

namespace vkstages::test {

// A built stage, copied as if it were installed, so that its shaders can be edited.
class PluginCopy {
public:
    explicit PluginCopy(const std::string& name) : name_(name) {
        namespace fs = std::filesystem;
        const fs::path from = name == "flat"
                                  ? platform::executablePath().parent_path() / "../test-plugins/flat"
                                  : platform::libraryFolder() / "stages";
        fs::copy(from / library().filename(), library());
        fs::copy(from / name, folder_ / name, fs::copy_options::recursive);
        fs::remove(folder_ / name / "origin.txt");
        const auto built = fs::file_time_type::clock::now() - std::chrono::hours(1);
        for (const fs::directory_entry& file : fs::directory_iterator(shader({})))
            fs::last_write_time(file, built);
    }

    const std::filesystem::path& folder() const { return folder_.path(); }
    std::filesystem::path library() const {
        return folder_ / (name_ + std::string(platform::Library::extension()));
    }
    std::filesystem::path shader(const std::string& file) const { return folder_ / name_ / "shaders" / file; }

private:
    std::string name_;
    ScratchFolder folder_;
};

} // namespace vkstages::test
