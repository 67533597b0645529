// Layers that something else has switched on: the environment, an overlay's installer, or vkconfig.
#include "recording.hpp"

#include <fmt/format.h>
#include <vulkan/vulkan_core.h>

namespace vkstages::test {
namespace {

constexpr const char* validationManifest =
    "/usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json";

std::uint32_t loaderVersion() {
    std::uint32_t version = 0;
    EXPECT_EQ(vkEnumerateInstanceVersion(&version), VK_SUCCESS);
    return version;
}

class OutsideLayers : public Record {
protected:
    void SetUp() override {
        if (!std::filesystem::exists(validationManifest) ||
            !std::filesystem::exists("/usr/share/vulkan/explicit_layer.d/VkLayer_MESA_overlay.json"))
            GTEST_SKIP() << "validation and Mesa's overlay are not where Debian has them";
    }

    // Writes a file where the loader and the layers look for the user's own.
    Environment homeWith(const std::string& file, const std::string& text) const {
        folder_.write(".local/share/vulkan/" + file, text);
        return {{"HOME", utf8Of(folder_.path())}, {"XDG_DATA_HOME", ""}};
    }

    // Mesa's, installed as MangoHud and Steam install theirs.
    Environment implicitOverlay() const {
        return homeWith("implicit_layer.d/hud.json", R"({"file_format_version": "1.0.0", "layer": {
            "name": "VK_LAYER_TEST_hud", "type": "GLOBAL", "library_path": "libVkLayer_MESA_overlay.so",
            "api_version": "1.3.211", "implementation_version": "1", "description": "An overlay",
            "disable_environment": {"NO_TEST_HUD": "1"}}})");
    }

    Environment vkconfig(bool validationFirst) const {
        const std::string validation =
            fmt::format(R"({{"name": "VK_LAYER_KHRONOS_validation", "control": "on", "path": "{}"}})",
                        validationManifest);
        const std::string others = R"({"control": "unordered_layer_location"})";
        homeWith("settings.d/vk_layer_settings.txt",
                 "khronos_validation.validate_sync = false\n"
                 "khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n"
                 "khronos_validation.log_filename = stdout\n"
                 "khronos_validation.report_flags = error,warn,info\n"
                 "khronos_validation.enable_message_limit = true\n"
                 "khronos_validation.duplicate_message_limit = 1\n");
        return homeWith(
            "loader_settings.d/vk_loader_settings.json",
            fmt::format(R"({{"file_format_version": "1.0.0", "settings_array": [{{"layers": [{}, {}]}}]}})",
                        validationFirst ? validation : others, validationFirst ? others : validation));
    }

    // The findings on a refused call and on a race, which only validation below our layer can have.
    static std::vector<Words> sandboxFindings(const Environment& environment) {
        std::vector<Words> all;
        for (const auto& [stage, mistake] :
             {std::pair{"descriptors", "set-not-bound"}, std::pair{"offscreen", "missing-barrier"}}) {
            const platform::Finished run = runProgram(
                {"inspect", stage, "--mistake", mistake, "--size", "32x32", "--json"}, environment);
            EXPECT_EQ(run.exit.status, 1) << run.errors;
            all.push_back(findingsOf(capture::parseJson(run.output), true));
        }
        return all;
    }

    Words recordedObjects(const Environment& environment) {
        const Value report = homework({}, {}, environment);
        EXPECT_THAT(findingsOf(report, true), testing::IsEmpty());
        Words types;
        for (const Value& object : report["recording"]["objects"].items())
            types.emplace_back(object["type"].text());
        return types;
    }

    void expectNoChange(std::initializer_list<Environment> environments) {
        const std::vector<Words> findings = sandboxFindings({});
        const Words objects = recordedObjects({});
        for (const Environment& environment : environments) {
            SCOPED_TRACE(testing::PrintToString(environment));
            EXPECT_EQ(sandboxFindings(environment), findings);
            EXPECT_EQ(recordedObjects(environment), objects);
        }
    }
};

TEST_F(OutsideLayers, ValidationFromTheEnvironmentChangesNothing) {
    expectNoChange({{{"VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation"}},
                    {{"VK_LOADER_LAYERS_ENABLE", "*validation"}}});
}

TEST_F(OutsideLayers, NoValidationMeansNoneFromTheEnvironmentEither) {
    const platform::Finished run =
        runProgram({"inspect", "offscreen", "--mistake", "missing-barrier", "--size", "32x32", "--json",
                    "--no-validation"},
                   {{"VK_LOADER_LAYERS_ENABLE", "*validation"}, {"VK_LAYER_VALIDATE_SYNC", "1"}});
    EXPECT_THAT(run.output, testing::StartsWith("{"));
    EXPECT_THAT(run.output + run.errors, testing::Not(HasSubstr("SYNC-HAZARD")));
}

TEST_F(OutsideLayers, AnOverlayChangesNothing) {
    expectNoChange({{{"VK_INSTANCE_LAYERS", "VK_LAYER_MESA_overlay"}},
                    {{"VK_LOADER_LAYERS_ENABLE", "*overlay,*validation"}},
                    implicitOverlay()});
}

TEST_F(OutsideLayers, DoctorNamesTheOverlayThatIsSwitchedOff) {
    const Value report = capture::parseJson(runProgram({"doctor", "--json"}, implicitOverlay()).output);
    Words switchedOff;
    for (const Value& layer : report["layers"].items())
        if (layer["switchedOff"].as<bool>()) switchedOff.emplace_back(layer["name"].text());
    EXPECT_THAT(switchedOff, testing::Contains("VK_LAYER_TEST_hud"));
    EXPECT_THAT(switchedOff, testing::Not(testing::Contains("VK_LAYER_KHRONOS_validation")));
}

TEST_F(OutsideLayers, VkconfigsValidationBelowOursChangesNothing) {
    if (loaderVersion() < VK_MAKE_API_VERSION(0, 1, 3, 261))
        GTEST_SKIP() << "this loader has no settings file";
    expectNoChange({vkconfig(false)});
}

TEST_F(OutsideLayers, VkconfigsValidationAboveOursIsSetAsideOrRefusedWithTheCure) {
    if (loaderVersion() < VK_MAKE_API_VERSION(0, 1, 3, 261))
        GTEST_SKIP() << "this loader has no settings file";
    const Environment environment = vkconfig(true);
    const platform::Finished refused = runProgram({"record", "-o", file_, "--", "true"}, environment);
    EXPECT_EQ(refused.exit.status, 3);
    const auto cure = testing::AllOf(HasSubstr("force on VK_LAYER_KHRONOS_validation"),
                                     HasSubstr("Close Vulkan Configurator"));
    EXPECT_THAT(refused.errors, cure);
    EXPECT_THAT(runProgram({"doctor"}, environment).output, cure);

    // Earlier loaders look in the home before anywhere that we can name.
    if (loaderVersion() >= VK_MAKE_API_VERSION(0, 1, 4, 324))
        EXPECT_EQ(sandboxFindings(environment), sandboxFindings({}));
    else
        EXPECT_THAT(runProgram({"inspect", "clear"}, environment).errors, cure);
}

} // namespace
} // namespace vkstages::test
