// The fuzzer's entry points, with a few seeded inputs.
#include "base/files.hpp"
#include "fuzz/edited_captures.hpp"
#include "fuzz/readers.hpp"
#include "support/folders.hpp"

#include <gtest/gtest.h>
#include <random>

namespace vkstages::test {
namespace {

// Both answers must come often, or the inputs reach too little of the reader.
void expectSomeOfEach(bool (*reader)(std::string_view), int rounds,
                      const std::function<std::string(std::mt19937&)>& inputOf) {
    std::mt19937 random(9);
    int accepted = 0;
    for (int round = 0; round < rounds; ++round)
        EXPECT_NO_THROW(accepted += reader(inputOf(random)) ? 1 : 0) << "round " << round;
    EXPECT_GT(accepted, rounds / 10);
    EXPECT_LT(accepted, rounds - rounds / 10);
}

// A piece of the text is cut, repeated elsewhere or overwritten.
std::string garbled(std::string text, int edits, std::mt19937& random) {
    for (; edits > 0; --edits) {
        const std::string piece = text.substr(random() % text.size(), 1 + random() % 8);
        const std::size_t at = random() % text.size();
        switch (random() % 3) {
        case 0: text.erase(at, piece.size()); break;
        case 1: text.insert(at, piece); break;
        default: text[at] = static_cast<char>(random());
        }
    }
    return text;
}

TEST(Readers, AcceptEverySeedCapture) {
    for (char seed = 0; seed < 8; ++seed)
        EXPECT_TRUE(tryCapture({&seed, 1})) << int{seed};
}

TEST(Readers, RefuseOrAnalyseAnEditedCapture) {
    expectSomeOfEach(tryCapture, 150, [](std::mt19937& random) {
        std::string edits(1 + 2 * editSize, 0);
        for (char& byte : edits)
            byte = static_cast<char>(random());
        return edits;
    });
}

TEST(Readers, MakeALessonOfAnyText) {
    const std::string lesson = readTextFile(sourceFolder() / "tests/fuzz/lesson.md", mebibyte);
    expectSomeOfEach(tryLesson, 300, [&](std::mt19937& random) { return garbled(lesson, 3, random); });
}

TEST(Readers, RefuseOrLimitGarbledSettings) {
    const std::string settings =
        R"({"format": 1, "theme": "light", "zoom": 1.25, "left": 0.375, "right": 0.5, "panel": "barriers"})";
    expectSomeOfEach(trySettings, 1000, [&](std::mt19937& random) { return garbled(settings, 1, random); });
}

} // namespace
} // namespace vkstages::test
