#include "alignment/cpp_source.hpp"
#include "base/files.hpp"
#include "capture/json.hpp"
#include "support/folders.hpp"
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace vkstages::alignment {
namespace {
using testing::HasSubstr;

std::string casePath(const std::string& name) {
    return utf8Of(test::sourceFolder() / "tests/cases/alignment" / name);
}

const capture::Value& expectedCases() {
    static const capture::Value cases =
        capture::parseJson(readTextFile(pathOf(casePath("expected.json")), mebibyte));
    return cases;
}

std::vector<std::string> caseNames() {
    std::vector<std::string> names;
    for (const capture::Field& field : expectedCases().fields())
        names.emplace_back(field.name);
    return names;
}

class LayoutCommand : public testing::Test {
protected:
    void SetUp() override {
        if (const std::string problem = libclangProblem(); !problem.empty()) GTEST_SKIP() << problem;
    }

    platform::Finished layout(std::string_view glsl, std::string_view cpp,
                              std::vector<std::string> more = {}) {
        more.insert(more.begin(), {"layout", utf8Of(folder.write("a {b}.glsl", glsl)), "--cpp",
                                   utf8Of(folder.write("é.h", cpp))});
        return test::runProgram(more);
    }

    test::ScratchFolder folder;
};

class LayoutCase : public LayoutCommand, public testing::WithParamInterface<std::string> {};

TEST_P(LayoutCase, GivesItsOffsetsVerdictAndExitStatus) {
    const capture::Value& expected = expectedCases()[GetParam()];
    const bool ok = expected["ok"].as<bool>();
    const auto finished = test::runProgram(
        {"layout", casePath(GetParam() + ".vert"), "--cpp", casePath(GetParam() + ".hpp"), "--json"});
    ASSERT_EQ(finished.errors, "");
    EXPECT_EQ(finished.exit.status, ok ? 0 : 1);

    const capture::Value block = capture::parseJson(finished.output)["blocks"][0];
    EXPECT_EQ(block["name"], expected["block"]);
    EXPECT_EQ(block["ok"], expected["ok"]);
    EXPECT_EQ(block["correction"].isNull(), ok);
    ASSERT_EQ(block["members"].items().size(), expected["members"].items().size());
    for (std::size_t index = 0; index < expected["members"].items().size(); ++index)
        for (const capture::Field& field : expected["members"][index].fields())
            EXPECT_EQ(toText(block["members"][index][field.name]), toText(field.value)) << field.name;
}

INSTANTIATE_TEST_SUITE_P(Each, LayoutCase, testing::ValuesIn(caseNames()), [](const auto& each) {
    std::string name = each.param;
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
});

TEST_F(LayoutCommand, DrawsBothSidesByteByByte) {
    const auto finished =
        layout("layout(binding = 0) uniform P { float a; vec2 b; };", "struct P { float a, b[2]; };");
    EXPECT_THAT(finished.output, HasSubstr("0  aaaa .... BBBB BBBB    aaaa BBBB BBBB\n"));
    EXPECT_THAT(finished.output, HasSubstr("alignas(8) float b[2];"));
}

TEST_F(LayoutCommand, GivesDefinesAndFoldersToBothCompilers) {
    folder.write("include/count.h", "#define COUNT (2 * HALF)\n");
    const auto finished =
        layout("#version 450\n#include <count.h>\nlayout(binding = 0) buffer P { float a[COUNT]; };",
               "#include <count.h>\nstruct Q { float a[COUNT]; };",
               {"-DHALF=3", "-I", utf8Of(folder / "include"), "--struct", "Q"});
    EXPECT_EQ(finished.exit.status, 0) << finished.errors;
    EXPECT_THAT(finished.output, HasSubstr("C++ Q, 24 bytes: they agree"));
}

TEST_F(LayoutCommand, ReadsSourcesHoweverTheyWereSaved) {
    const std::string glsl =
        "#version 450\r\n// caf\xE9\r\nlayout(binding = 0) uniform P { float a; vec2 b; };\r\n";
    const std::string cpp = "// caf\xE9\r\nstruct P { float a, b[2]; };\r\n";
    const auto utf16 = [](const std::string& latin1) {
        std::string bytes = "\xFF\xFE";
        for (const char character : latin1)
            bytes += {character, '\0'};
        return bytes;
    };
    const std::string clean = layout("layout(binding = 0) uniform P { float a; vec2 b; };",
                                     "\xEF\xBB\xBFstruct P { float a, b[2]; };")
                                  .output;
    EXPECT_THAT(clean, HasSubstr("MISMATCH"));
    EXPECT_EQ(layout(glsl, cpp).output, clean);
    EXPECT_EQ(layout(utf16(glsl), utf16(cpp)).output, clean);
}

TEST_F(LayoutCommand, WarnsOfAnErrorElsewhereAndFailsOnOneInTheStruct) {
    const std::string glsl = "layout(binding = 0) uniform P { float a; };";
    const auto elsewhere = layout(glsl, "struct P { float a; };\nAbsent b;");
    EXPECT_EQ(elsewhere.exit.status, 0);
    EXPECT_THAT(elsewhere.errors, HasSubstr("é.h:2: warning"));
    const auto within = layout(glsl, "struct P {\nAbsent a; };");
    EXPECT_EQ(within.exit.status, 2);
    EXPECT_THAT(within.errors, HasSubstr("é.h:2: error"));
}

TEST(LayoutWithoutLibclang, ShowsTheShadersSideAndSaysWhatToInstall) {
    const test::Environment absent{{"VKSTAGES_LIBCLANG", "no-such-library"}};
    const auto alone = test::runProgram({"layout", casePath("mat3.vert")}, absent);
    EXPECT_EQ(alone.exit.status, 0);
    EXPECT_THAT(alone.output, HasSubstr("normalMatrix"));
    const auto both =
        test::runProgram({"layout", casePath("mat3.vert"), "--cpp", casePath("mat3.hpp")}, absent);
    EXPECT_EQ(both.exit.status, 2);
    EXPECT_EQ(both.output, alone.output);
    EXPECT_THAT(both.errors, HasSubstr("Install libclang-dev"));
}

} // namespace
} // namespace vkstages::alignment
