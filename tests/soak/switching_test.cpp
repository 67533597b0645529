#include "base/files.hpp"
#include "host/window/sandbox.hpp"
#include "platform/system.hpp"
#include "support/display.hpp"
#include "ui/experiments/experiments.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

class Switching : public testing::Test {
protected:
    Switching() {
        server.useInThisProcess();
        sandbox.emplace(arguments);
        sandbox->turn();
    }
    ~Switching() override { EXPECT_EQ(sandbox->device().instance().messageCount(), 0); }

    // Which run of a stage it then is.
    layer::Scope switchTo(const std::string& stage, const host::Sandbox::Act& also = {}) {
        sandbox->turn([&](ui::Ui& ui) {
            ui.requests.stage = stage;
            if (also) also(ui);
        });
        EXPECT_EQ(running().info().id, stage);
        return running().scope();
    }

    const host::RunningStage& running() { return *sandbox->player().stage(); }

    Pixels picture() {
        while (sandbox->turn()) {
        }
        return server.screen({0, 0, 320, 240});
    }

    const XServer server;
    const host::Arguments arguments{.size = VkExtent2D{320, 240},
                                    .time = 1,
                                    .pluginFolders = {pathOf(testPluginFolder("faulty"))},
                                    .ui = false};
    std::optional<host::Sandbox> sandbox;
};

TEST_F(Switching, AStageWithTheModelComesBackAsItWasWithItsUploadsStillShown) {
    const layer::Scope first = switchTo("post-process");
    const Pixels before = picture();
    const capture::Capture captured = running().capture();
    switchTo("triangle");
    EXPECT_NE(picture().rgba, before.rgba);
    for (const auto& [id, object] : running().capture().objects)
        EXPECT_THAT(object.name, testing::Not(testing::HasSubstr("albedo")));

    EXPECT_EQ(switchTo("post-process"), first);
    EXPECT_EQ(picture().rgba, before.rgba);
    EXPECT_EQ(running().capture().setup.commands.size(), captured.setup.commands.size());
    EXPECT_THAT(sandbox->player().inspection().frame().analysis->findings, testing::IsEmpty());
}

TEST_F(Switching, OtherOptionsOrAMistakeMakeItAfresh) {
    const layer::Scope first = switchTo("textures");
    switchTo("clear");
    const layer::Scope second =
        switchTo("textures", [](ui::Ui& ui) { ui.requests.options = {{"variant", "separate"}}; });
    EXPECT_NE(second, first);
    switchTo("clear");
    const layer::Scope broken = switchTo(
        "textures", [](ui::Ui& ui) { ui::switchMistakes(ui, std::vector<std::string>{"max-lod-zero"}); });
    EXPECT_NE(broken, second);
    EXPECT_EQ(running().recipe().mistakes.size(), 1);
    switchTo("clear");
    EXPECT_NE(switchTo("textures"), broken);
}

TEST_F(Switching, WhereTheNextStageCannotStartThePictureKeepsItsSize) {
    switchTo("descriptors");
    const Pixels before = picture();
    sandbox->turn([](ui::Ui& ui) {
        ui.requests.stage = "faulty";
        ui.requests.options = {{"variant", "throws-at-start"}};
    });
    EXPECT_EQ(sandbox->notices().all().size(), 1);
    EXPECT_EQ(running().info().id, "descriptors");
    EXPECT_EQ(picture().rgba, before.rgba);
}

} // namespace
} // namespace vkstages::test
