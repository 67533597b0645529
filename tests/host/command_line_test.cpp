#include "base/files.hpp"
#include "capture/json.hpp"
#include "support/folders.hpp"
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {
using testing::HasSubstr;

void expectRefusal(const std::vector<std::string>& arguments, int status,
                   std::initializer_list<const char*> words, const Environment& environment = {}) {
    const platform::Finished run = runProgram(arguments, environment);
    SCOPED_TRACE(testing::PrintToString(arguments));
    EXPECT_EQ(run.exit.status, status) << run.errors;
    for (const char* word : words)
        EXPECT_THAT(run.errors, HasSubstr(word));
}

Environment noDriver() {
    return {{"VK_ICD_FILENAMES", "/nonexistent.json"}, {"VK_DRIVER_FILES", "/nonexistent.json"}};
}

TEST(CommandLine, ListsTheSevenStagesInOrderWithTheirDefaultVariants) {
    const capture::Value list = runForJson({"list"});
    std::string found;
    for (const capture::Value& stage : list["stages"].items())
        found += toText(stage["id"]) + ":" + toText(stage["options"][0]["default"]) + " ";
    EXPECT_EQ(found, "clear:transfer triangle:vertex-buffer offscreen:second-pass msaa:resolve-attachment "
                     "descriptors:two-sets textures:combined post-process:input-attachment ");
}

TEST(CommandLine, WrongCallsSayWhatIsPossible) {
    expectRefusal({"inspect", "teapot"}, 2, {"teapot", "post-process"});
    expectRefusal({"inspect", ""}, 2, {"STAGE is empty"});
    expectRefusal({"--stage", "teapot"}, 2, {"teapot", "post-process"});
    expectRefusal({"inspect", "clear", "--set", "size=3"}, 2, {"size", "variant"});
    expectRefusal({"inspect", "clear", "--set", "variant=x"}, 2, {"\"x\"", "render-pass"});
    expectRefusal({"inspect", "clear", "--set", "colour=nan,0,0"}, 2, {"from 0 to 1"});
    expectRefusal({"inspect", "clear", "--set", "variant"}, 2, {"KEY=VALUE"});
    expectRefusal({"inspect", "clear", "--size", "0x5"}, 2, {"1280x720"});
    expectRefusal({"inspect", "clear", "--size", "999999x5"}, 2, {"at most"});
    expectRefusal({"inspect", "clear", "--gpu", "abacus"}, 2, {"abacus", "Choose from"});
    expectRefusal({"render", "clear"}, 2, {"--output", "render --help"});
    expectRefusal({"--frobnicate"}, 2, {"--frobnicate", "--help"});
}

TEST(CommandLine, UnusableFilesAreNamed) {
    expectRefusal({"inspect", "textures", "--model", "gone.obj"}, 2, {"gone.obj", "no such file"});
    expectRefusal({"render", "clear", "-o", "/nonexistent/out.png"}, 2,
                  {"/nonexistent/out.png", "cannot be written"});
    expectRefusal({"list", "--plugins", "/nonexistent"}, 2, {"/nonexistent", "plugin folder"});
}

TEST(CommandLine, WithNoDriverOrDisplayItSaysWhatToDo) {
    expectRefusal({"inspect", "clear"}, 3, {"no Vulkan driver", "mesa-vulkan-drivers"}, noDriver());
    expectRefusal({"doctor"}, 3, {"no Vulkan driver"}, noDriver());
    expectRefusal({}, 3, {"no display", "vkstages render"});
    EXPECT_THAT(runProgram({"list"}, noDriver()).output, HasSubstr("post-process"));
}

TEST(CommandLine, WithoutTheValidationLayerItRunsAndSaysSo) {
    const ScratchFolder empty;
    const Environment noLayers{{"VK_LAYER_PATH", utf8Of(empty.path())}};
    expectRefusal({"inspect", "triangle"}, 0, {"without validation", "vulkan-validationlayers"}, noLayers);
    EXPECT_THAT(runProgram({"doctor"}, noLayers).output, HasSubstr("validation layer is not installed"));
}

TEST(CommandLine, DoctorNamesTheChosenDeviceAndEveryStage) {
    const capture::Value report = runForJson({"doctor"});
    EXPECT_THAT(toText(report["devices"]), HasSubstr("chosen: true"));
    EXPECT_THAT(toText(report["layers"]), HasSubstr("VK_LAYER_KHRONOS_validation"));
    EXPECT_EQ(report["plugins"].items().size(), 7U);
}

TEST(Plugins, FilesThatAreNoPluginsAreNamedAndTheRestWork) {
    const ScratchFolder folder;
    folder.write("text.so", "not a library");
    folder.write("notes.txt", "not meant to be one");
    const std::vector<std::byte> whole =
        readFile(pathOf(testPluginFolder("faulty")) / "faulty.so", 256 * mebibyte);
    writeFile(folder / "half.so", std::span(whole).first(whole.size() / 4));
    const platform::Finished run = runProgram(
        {"list", "--ids", "--plugins", utf8Of(folder.path()), "--plugins", testPluginFolder("other_version"),
         "--plugins", testPluginFolder("no_entry"), "--plugins", testPluginFolder("faulty")});
    EXPECT_EQ(run.exit.status, 0);
    EXPECT_THAT(run.output, HasSubstr("post-process\nfaulty\n"));
    for (const char* word : {"text.so", "half.so", "other_version.so: it was built for version 999",
                             "no_entry.so: this library is no vkstages plugin"})
        EXPECT_THAT(run.errors, HasSubstr(word));
    EXPECT_THAT(run.errors, testing::Not(HasSubstr("notes.txt")));
}

TEST(Plugins, AStageThatThrowsIsNamedWithTheCause) {
    const auto with = [](const std::string& variant) {
        return std::vector<std::string>{
            "inspect", "faulty", "--plugins", testPluginFolder("faulty"), "--set", "variant=" + variant};
    };
    expectRefusal(with("throws-at-start"), 2, {"faulty.so", "no luck with %s {}"});
    expectRefusal(with("throws-a-number"), 2, {"faulty.so", "no std::exception"});
    expectRefusal(with("throws-in-frame"), 2, {"faulty.so", "no luck in the frame"});
    expectRefusal(with("lacks-a-shader"), 2, {"gone.vert.spv", "no such file"});
    expectRefusal(with("leaks"), 0, {"forgotten fence (VkFence)"});
}

TEST(Plugins, SynchronisationValidationIsReallyOn) {
    const platform::Finished run = runProgram(
        {"inspect", "faulty", "--json", "--plugins", testPluginFolder("faulty"), "--set", "variant=hazard"});
    EXPECT_EQ(run.exit.status, 1);
    EXPECT_THAT(toText(capture::parseJson(run.output)["findings"]),
                HasSubstr("source: validation, id: SYNC-HAZARD-WRITE-AFTER-WRITE"));
}

TEST(PipelineCache, IsKeptOnDiskAndDamageCostsOnlyAWarning) {
    const ScratchFolder cache;
    const Environment environment{{"XDG_CACHE_HOME", utf8Of(cache.path())}};
    EXPECT_EQ(runProgram({"inspect", "clear"}, environment).errors, "");
    std::filesystem::path file;
    for (const auto& entry : std::filesystem::directory_iterator(cache / "vkstages"))
        if (entry.is_regular_file()) file = entry.path();
    EXPECT_EQ(runProgram({"inspect", "clear"}, environment).errors, "");
    writeTextFile(file, std::string(100, 'x'));
    expectRefusal({"inspect", "clear"}, 0, {"pipeline cache is damaged"}, environment);
}

} // namespace
} // namespace vkstages::test
