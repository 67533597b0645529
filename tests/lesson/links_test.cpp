// What following a link does to the inspector.
#include "host/window/sandbox.hpp"
#include "support/display.hpp"
#include "ui/course/course.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {
namespace {

class FollowedLink : public testing::Test {
protected:
    FollowedLink() {
        server.useInThisProcess();
        sandbox.emplace(arguments);
        sandbox->turn();
    }

    void follow(std::string_view link) {
        sandbox->turn([&](ui::Ui& ui) { ui::follow(ui, lesson::parseAction(link, 1)); });
        while (sandbox->turn()) {
        }
    }

    // Its number and its name, or "none".
    std::string selectedCommand() {
        std::string words = "none";
        sandbox->turn([&](ui::Ui& ui) {
            if (const auto index = ui.state.selection.command)
                words = std::to_string(*index) + " " + std::string(ui.commands()[*index].name());
        });
        return words;
    }

    const XServer server;
    const host::Arguments arguments{.stage = "triangle", .size = VkExtent2D{1280, 720}, .time = 1};
    std::optional<host::Sandbox> sandbox;
};

TEST_F(FollowedLink, ASelectedCommandMovesWithItsCallAndGoesWithIt) {
    follow("set.memory=flush&command=vkCmdDraw");
    const std::string withFlush = selectedCommand();
    follow("set.memory=coherent");
    EXPECT_EQ(selectedCommand(), std::to_string(std::stoi(withFlush) - 1) + " vkCmdDraw");

    follow("set.memory=flush&command=vkFlushMappedMemoryRanges");
    EXPECT_THAT(selectedCommand(), testing::EndsWith(" vkFlushMappedMemoryRanges"));
    follow("set.memory=coherent");
    EXPECT_EQ(selectedCommand(), "none");
}

TEST_F(FollowedLink, AMemberBelowThePanelsEdgeIsScrolledTo) {
    const auto isScrolled = [] {
        return std::ranges::any_of(ImGui::GetCurrentContext()->Windows,
                                   [](const ImGuiWindow* window) { return window->Scroll.y > 0; });
    };
    follow("panel=pipeline&command=vkCmdDraw");
    EXPECT_FALSE(isScrolled());
    follow("member=colorWriteMask");
    EXPECT_TRUE(isScrolled());
}

} // namespace
} // namespace vkstages::test
