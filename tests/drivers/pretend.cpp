#include "pretend.hpp"

#include "platform/system.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <random>

namespace vkstages::test {
namespace {

// Some loaders order these layers as they are named, and others as they are found. So this one is last in
// both ways, and refuses to start where it is not next to the driver.
void makeLayerFindable() {
    const std::optional<std::string> layerPath = platform::environment("VK_LAYER_PATH");
    const std::string dataFolders =
        platform::environment("XDG_DATA_DIRS").value_or("/usr/local/share:/usr/share");
    if (layerPath)
        platform::setEnvironment("VK_LAYER_PATH",
                                 *layerPath + ":" TEST_DRIVER_DATA_FOLDER "/vulkan/explicit_layer.d");
    else
        platform::setEnvironment("XDG_DATA_DIRS", dataFolders + ":" TEST_DRIVER_DATA_FOLDER);
}

} // namespace

Pretend::Pretend(const std::string& traits) {
    static std::once_flag findable;
    std::call_once(findable, makeLayerFindable);
    platform::setEnvironment("VK_INSTANCE_LAYERS", driver::layerName);
    platform::setEnvironment(driver::traitsVariable, traits);
}

Pretend::~Pretend() {
    driver::disarm();
    platform::setEnvironment("VK_INSTANCE_LAYERS", "");
    EXPECT_THAT(driver::takeLeaks(), testing::IsEmpty());
    EXPECT_EQ(driver::instancesAlive(), 0U);
}

int sweep(driver::Fault fault, unsigned sparseness, const std::function<std::string()>& attempt) {
    const bool every = platform::environment("VKSTAGES_TEST_EVERY_FAULT").has_value();
    const int seed = testing::UnitTest::GetInstance()->random_seed();
    std::mt19937 random(GTEST_FLAG_GET(shuffle) ? seed : 1); // --gtest_shuffle tries others
    int count = 0;
    for (fault.nth = 1; !testing::Test::HasFailure();
         fault.nth += every ? 1 : 1 + random() % (2 * sparseness - 1)) {
        SCOPED_TRACE(fmt::format("at {} {}", fault.calls, fault.nth));
        driver::arm(fault);
        if (attempt().empty()) break;
        ++count;
    }
    if (every) fmt::print("{} faults at {}\n", count, fault.calls);
    return count;
}

} // namespace vkstages::test
