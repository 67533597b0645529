#include "stage/camera.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>
#include <gtest/gtest.h>
#include <random>

namespace vkstages {
namespace {

TEST(Orbit, AtRestLeavesTheEyeAtHome) {
    EXPECT_LT(glm::distance(orbitEye({}, {2, 2, 2}, {0, 0, 1}), {2, 2, 2}), 1e-5);
}

TEST(Orbit, YawTurnsAboutUpAndDistanceScales) {
    const Orbit orbit{.yaw = glm::radians(90.0F), .distance = 2};
    EXPECT_LT(glm::distance(orbitEye(orbit, {1, 0, 1}, {0, 0, 1}), {0, 2, 2}), 1e-5);
}

TEST(Orbit, PitchStopsShortOfBothPoles) {
    for (const float pitch : {1.5F, 40.0F, -3.0F}) {
        const glm::vec3 eye = glm::normalize(orbitEye({.pitch = pitch}, {0, 1, 3}, {0, 1, 0}));
        EXPECT_GT(eye.y * pitch, 0);
        EXPECT_GT(std::abs(eye.y), 0.99F);
        EXPECT_GT(eye.z, 0.01F) << "it went over the pole";
    }
}

TEST(ModelCamera, FitsTheUnitSphereTightlyAtAnyAspectRatio) {
    std::mt19937 random(11);
    std::normal_distribution<float> normal;
    for (const VkExtent2D extent : {VkExtent2D{1600, 400}, VkExtent2D{500, 500}, VkExtent2D{200, 900}}) {
        const Viewpoint viewpoint = lookAtModel({.extent = extent, .orbit = {.yaw = 1, .pitch = 0.5F}});
        float widest = 0;
        for (int i = 0; i < 500; ++i) {
            const glm::vec3 point = glm::normalize(glm::vec3{normal(random), normal(random), normal(random)});
            const glm::vec4 clip = viewpoint.projection * viewpoint.view * glm::vec4(point, 1);
            ASSERT_TRUE(0 < clip.z && clip.z < clip.w);
            widest = std::max({widest, std::abs(clip.x / clip.w), std::abs(clip.y / clip.w)});
        }
        EXPECT_LE(widest, 1);
        EXPECT_GT(widest, 0.9F);
    }
}

TEST(ModelCamera, PutsUpAtTheTopOfThePicture) {
    const Viewpoint viewpoint = lookAtModel({.extent = {100, 100}});
    EXPECT_LT((viewpoint.projection * viewpoint.view * glm::vec4(0, 1, 0, 1)).y, 0);
}

} // namespace
} // namespace vkstages
