#include "base/files.hpp"
#include "base/text.hpp"
#include "install/student.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;

// The product, installed and then moved to a path with a space and an accent.
class Installed : public testing::Test {
protected:
    Installed() {
        mustRun(scratch.path(), CMAKE_PROGRAM,
                {"--install", utf8Of(buildTree()), "--prefix", utf8Of(scratch / "first")});
        fs::rename(scratch / "first", prefix);
        fs::create_directory(home);

        // Other tests run from the build tree, so it is hidden only in a mount namespace. Many containers
        // allow none; NamesNeitherTree... holds there too.
        const bool canHide = runIn(home, "sh", hiding({"true"})).exit.status == 0;
        RecordProperty("trees", canHide ? "hidden" : "not hidden");
        hides_ = canHide;
    }

    // Arguments for `sh`, which then runs the command out of sight of our two trees.
    std::vector<std::string> hiding(const std::vector<std::string>& command) const {
        std::vector<std::string> words{"-c", R"(exec env "$@")", "sh",
                                       "XDG_CACHE_HOME=" + utf8Of(scratch / "cache")};
        if (hides_)
            words.insert(words.end(),
                         {"unshare", "--map-root-user", "--mount", "sh", "-c",
                          R"(mount -t tmpfs none "$1" && mount -t tmpfs none "$2" && shift 2 && exec "$@")",
                          "sh", utf8Of(buildTree()), utf8Of(sourceFolder())});
        words.insert(words.end(), command.begin(), command.end());
        return words;
    }

    std::string run(const std::vector<std::string>& command) const {
        return mustRun(home, "sh", hiding(command));
    }

    const ScratchFolder scratch;
    const fs::path prefix = scratch / "mes outils é";
    const fs::path home = scratch / "devoirs d'été";
    const std::string program = utf8Of(prefix / "bin/vkstages");

private:
    bool hides_ = true;
};

std::map<fs::path, fs::file_time_type> listingOf(const fs::path& folder) {
    std::map<fs::path, fs::file_time_type> listing;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder))
        listing[entry.path()] = entry.last_write_time();
    return listing;
}

// From the root: a checkout in /vkstages is not named by lib/vkstages/ or ${prefix}/vkstages/.
bool namesFolder(const std::string& text, const fs::path& folder) {
    const std::string name = utf8Of(folder) + "/";
    for (std::size_t at = text.find(name); at != text.npos; at = text.find(name, at + 1))
        if (at == 0 || (std::isalnum(static_cast<unsigned char>(text[at - 1])) == 0 && text[at - 1] != '}'))
            return true;
    return false;
}

TEST_F(Installed, NamesNeitherTreeAndDrawsTheModelWithoutWritingBesideItself) {
    const auto before = listingOf(prefix);
    for (const auto& [file, written] : before) {
        if (!fs::is_regular_file(file) || file.extension() == ".a" || file.extension() == ".png") continue;
        // A binary's debug information names its sources; what counts is where it looks for libraries.
        const bool binary = file.extension() == ".so" || !file.has_extension();
        const std::string text =
            binary ? mustRun(home, "readelf", {"--dynamic", utf8Of(file)}) : textOf(file);
        for (const fs::path& tree : {buildTree(), sourceFolder()})
            EXPECT_FALSE(namesFolder(text, tree)) << file;
    }
    EXPECT_TRUE(fs::exists(prefix / "share/applications/vkstages.desktop"));

    // This takes the layer, a stage, its shaders, the reader and the default model.
    run({program, "render", "post-process", "--size", "64x64", "-o", "picture.png"});
    EXPECT_EQ(listingOf(home).size(), 1);
    EXPECT_EQ(listingOf(prefix), before);
}

TEST_F(Installed, CopiesEveryShippedStageWholeUnderANewId) {
    int copied = 0;
    const std::string ids = run({program, "list", "--ids"});
    for (const fs::directory_entry& stage : fs::directory_iterator(sourceFolder() / "stages")) {
        std::string id = utf8Of(stage.path().filename()).substr(3);
        std::ranges::replace(id, '_', '-');
        if (ids.find(id + "\n") == ids.npos) continue; // a student's own
        run({program, "new", "my-" + id, "--from", id});
        const fs::path copy = home / ("my-" + id);
        EXPECT_THAT(textOf(copy / "plugin.cpp"), HasSubstr(".id = \"my-" + id + '"'));
        for (const fs::directory_entry& file : fs::directory_iterator(stage)) {
            const fs::path name = file.path().filename();
            if (name.extension() == ".md") {
                EXPECT_THAT(textOf(copy / name), HasSubstr("stage=my-" + id));
                EXPECT_THAT(textOf(copy / name), Not(HasSubstr("stage=" + id)));
            } else if (name != "plugin.cpp" && name != "CMakeLists.txt") {
                EXPECT_EQ(textOf(copy / name), textOf(file));
            }
        }
        std::error_code none;
        for (const fs::directory_entry& file :
             fs::directory_iterator(sourceFolder() / "shaders" / stage.path().filename(), none))
            EXPECT_EQ(textOf(copy / "shaders" / file.path().filename()), textOf(file));
        ++copied;
    }
    EXPECT_GE(copied, 7);
}

TEST_F(Installed, MakesBuildsLoadsAndReloadsANewStage) {
    run({program, "new", "mine"});
    run({CMAKE_PROGRAM, "-S", "mine", "-B", "mine/build", "-G", "Ninja"});
    run({CMAKE_PROGRAM, "--build", "mine/build"});
    const std::string plugins = utf8Of(home / "mine/build");

    const platform::Finished report =
        runIn(home, "sh", hiding({program, "inspect", "mine", "--plugins", plugins, "--json"}));
    EXPECT_EQ(report.exit.status, 0);
    EXPECT_EQ(report.errors, "");
    EXPECT_THAT(report.output, testing::ContainsRegex(R"("findings": ?\[\])"));
    EXPECT_THAT(report.output, HasSubstr("glm::vec3")) << "the struct is set beside the block";

    RealWindow window(
        hiding({program, "--plugins", plugins, "--stage", "mine", "--time", "1", "--set", "tint=0,1,0"}), {},
        "sh");
    ASSERT_TRUE(window.eventuallyTitled("mine")) << window.errors();
    // The middle of the picture is within the triangle, which the tint leaves only its green.
    const auto shows = [&](bool green, bool blue) {
        return window.eventually([&] {
            const std::vector<std::uint8_t> pixel = window.screen({580, 290, 1, 1}).rgba;
            return pixel[0] == 0 && (pixel[1] > 50) == green && (pixel[2] > 50) == blue;
        });
    };
    ASSERT_TRUE(shows(true, false)) << window.errors();
    editFile(home / "mine/plugin.cpp", "{red, green, blue}", "{red, blue, green}");
    run({CMAKE_PROGRAM, "--build", "mine/build"});
    EXPECT_TRUE(shows(false, true)) << window.errors();
    EXPECT_TRUE(eventuallySays(window, "reloaded the stage mine."));
    // On a busy machine the linker may stall, and the window then says that it cannot load the file yet.
    for (const std::string_view line : split(trim(window.errors()), '\n'))
        EXPECT_THAT(std::string(line), testing::AnyOf(HasSubstr("reloaded"), HasSubstr("cannot be loaded")));
    EXPECT_EQ(window.quit().exit.status, 0);
}

} // namespace
} // namespace vkstages::test
