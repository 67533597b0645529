#pragma once

#include "analysis/views/texel_colours.hpp"
#include "capture/backbuffer.hpp"
#include "host/headless.hpp"

#include <gmock/gmock.h>

namespace vkstages::test {

// One small frame of a stage, to step through. No test may draw a validation message.
class Stepping : public testing::Test {
protected:
    using Settings = std::vector<std::pair<std::string, std::string>>;
    static constexpr VkExtent2D size{64, 48};

    void TearDown() override { EXPECT_EQ(headless.device().instance().messageCount(), expectedMessages); }

    void start(std::string_view stage, const Settings& settings = {});
    void start(const host::OptionValues& options);

    std::size_t commandCalled(std::string_view call, std::size_t skip = 0) const; // these two throw where
    capture::ObjectId imageNamed(std::string_view name) const;                    // there is none
    capture::ImageContents tryRead(const capture::ImagePart& part, std::size_t command) const;
    capture::Texels read(const capture::ImagePart& part, std::size_t command) const; // throws the problem

    host::Headless headless{{.size = size}};
    capture::Capture frame;
    Pixels picture; // as the frame itself drew it
    std::uint64_t expectedMessages = 0;
};

std::vector<std::uint8_t> coloursOf(const capture::Texels& texels);
std::array<double, 4> valuesAt(const capture::Texels& texels, std::uint32_t x, std::uint32_t y,
                               std::uint32_t sample = 0);
bool isUniform(const capture::Texels& texels);

} // namespace vkstages::test
