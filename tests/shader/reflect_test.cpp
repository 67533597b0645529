#include "base/error.hpp"
#include "shader/compile.hpp"
#include "shader/reflect.hpp"

#include <gmock/gmock.h>
#include <random>

namespace vkstages::shader {
namespace {

std::vector<std::uint32_t> spirvOf(const std::string& glsl) {
    const Compilation compiled = compile("#version 450\n" + glsl, {.file = "test.frag"});
    for (const Diagnostic& diagnostic : compiled.diagnostics)
        ADD_FAILURE() << diagnostic.text();
    return compiled.spirv;
}

const std::string litShader = R"(
    struct Light { vec3 position; float radius; };
    layout(set = 1, binding = 2) uniform Scene { vec2 jitter; layout(row_major) mat2x3 skew; Light lights[3]; float grid[2][5]; } scene;
    layout(set = 0, binding = 1) readonly buffer Counts { uint total; uint each[]; };
    layout(push_constant) uniform Push { layout(offset = 16) float time; } push;
    layout(set = 0, binding = 0) uniform sampler2D maps[4];
    layout(set = 2, binding = 0, input_attachment_index = 1) uniform subpassInputMS lit;
    layout(set = 2, binding = 1, r32ui) writeonly uniform uimageBuffer marks;
    layout(location = 3) in vec2 uv;
    layout(location = 0) out vec4 colour;
    void main() { colour = texture(maps[1], uv + scene.jitter) * gl_FragCoord.x; })";

TEST(Reflect, GivesStd140OffsetsAndStrides) {
    const Reflection reflection = reflect(spirvOf(litShader));
    ASSERT_EQ(reflection.blocks.size(), 3U);
    const Block& scene = reflection.blocks[1];
    EXPECT_EQ(scene.type.name, "Scene");
    EXPECT_EQ(scene.instance, "scene");
    const auto& members = scene.type.members;
    EXPECT_EQ(members[1].offset, 16U);
    EXPECT_TRUE(members[1].type.rowMajor);
    EXPECT_EQ(members[1].type.size, 48U); // three rows of 16
    EXPECT_EQ(members[2].type.name, "Light[3]");
    EXPECT_EQ(members[2].type.members[0].type.members[1].offset, 12U);
    EXPECT_EQ(members[3].type.name, "float[2][5]");
    EXPECT_EQ(members[3].offset, 112U);
    EXPECT_EQ(members[3].type.stride, 80U);
    EXPECT_EQ(members[3].type.members[0].type.stride, 16U);
    EXPECT_EQ(reflection.blocks[0].kind, BlockKind::Storage);
    EXPECT_EQ(reflection.blocks[0].type.members[1].type.name, "uint[]");
    EXPECT_EQ(reflection.blocks[2].type.members[0].offset, 16U);
}

TEST(Reflect, ListsResourcesByBindingWithTheirUse) {
    const Reflection reflection = reflect(spirvOf(litShader));
    std::vector<std::string> seen;
    seen.reserve(reflection.resources.size());
    for (const Resource& r : reflection.resources)
        seen.push_back(r.glslType + ' ' + r.name + (r.used ? " used " : " ") + (r.readable ? "r" : "") +
                       (r.writable ? "w" : ""));
    EXPECT_THAT(seen, testing::ElementsAre("sampler2D maps used r", "buffer Counts Counts r",
                                           "uniform Scene scene used r", "subpassInputMS lit r",
                                           "uimageBuffer marks w"));
    EXPECT_EQ(reflection.resources[0].count, 4U);
    EXPECT_EQ(reflection.resources[3].inputAttachmentIndex, 1U);
    EXPECT_EQ(reflection.resources[4].type, VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER);
    EXPECT_EQ(reflection.stage, VK_SHADER_STAGE_FRAGMENT_BIT);
    ASSERT_EQ(reflection.inputs.size(), 1U);
    EXPECT_EQ(reflection.inputs[0].location, 3U);
}

std::string accessesOf(const std::string& body) {
    const Reflection reflection = reflect(spirvOf(R"(
        layout(binding = 0) buffer Data { uint total; float each[]; } a;
        layout(binding = 1, r32ui) uniform uimage2D b;
        layout(location = 0) out float colour;
        void set(out float number) { number = 1; }
        void store() { a.total = 1; }
        void main() { )" + body + " }"));
    std::string seen;
    for (const Resource& r : reflection.resources)
        if (r.used) seen += r.name + ':' + (r.readable ? "r" : "") + (r.writable ? "w" : "");
    return seen;
}

TEST(Reflect, TellsWhatTheCodeDoesWithStorageWhateverItsQualifiers) {
    for (const auto& [body, expected] : {std::pair{"colour = a.each[a.total];", "a:r"},
                                         {"a.each[2] = 1;", "a:w"},
                                         {"a.total += 1;", "a:rw"},
                                         {"store();", "a:w"},
                                         {"set(a.each[0]);", "a:w"},
                                         {"atomicAdd(a.total, 1);", "a:rw"},
                                         {"colour = a.each.length();", "a:"},
                                         {"colour = imageLoad(b, ivec2(0)).x;", "b:r"},
                                         {"imageStore(b, imageSize(b), uvec4(0));", "b:w"},
                                         {"imageAtomicOr(b, ivec2(0), 1);", "b:rw"}})
        EXPECT_EQ(accessesOf(body), expected) << body;
}

TEST(Reflect, FollowsDeviceAddressesRoundACircleAndThroughACast) {
    const Reflection reflection = reflect(spirvOf(R"(
        #extension GL_EXT_buffer_reference : require
        #extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
        layout(buffer_reference) buffer Node;
        layout(buffer_reference) buffer Node { float weight; Node next; };
        layout(buffer_reference) buffer Total { float sum; };
        layout(push_constant) uniform Push { Node first[2]; uint64_t total; };
        void main() { Total(total).sum = first[1].next.weight; })"));
    EXPECT_THAT(
        reflection.blocks.at(0).pointers,
        testing::ElementsAre(Pointer{"first[0]", 0, 0}, Pointer{"first[1]", 8, 0}, Pointer{"total", 16, 1}));
    ASSERT_EQ(reflection.pointees.size(), 2U);
    const Pointee& node = reflection.pointees[0];
    const Pointee& total = reflection.pointees[1];
    EXPECT_THAT(node.block.pointers, testing::ElementsAre(Pointer{"next", 8, 0}));
    EXPECT_EQ(std::tuple(node.block.type.name, node.read, node.written), std::tuple("Node", true, false));
    EXPECT_EQ(std::tuple(total.block.type.name, total.read, total.written), std::tuple("Total", false, true));
}

TEST(Reflect, GivesTheSizeOfAWorkGroupWithItsSpecialisationConstants) {
    const auto [x, y, z] = reflect(compile("#version 450\nlayout(local_size_x = 8, local_size_y = 4, "
                                           "local_size_y_id = 7) in; void main() {}",
                                           {.file = "test.comp"})
                                       .spirv)
                               .localSize;
    EXPECT_EQ(std::tuple(x.size, y.size, z.size), std::tuple(8U, 4U, 1U));
    EXPECT_EQ(x.constantId, std::nullopt);
    EXPECT_EQ(y.constantId, 7U);
}

TEST(Reflect, ReadsCodeOfALanguageAndACapabilityThatItHasNotHeardOf) {
    std::vector<std::uint32_t> spirv = spirvOf(litShader);
    constexpr std::uint32_t opSource = 3 << 16 | 3;
    constexpr std::uint32_t opCapability = 2 << 16 | 17;
    const auto source = std::ranges::find(spirv, opSource);
    ASSERT_NE(source, spirv.end());
    source[1] = 900;
    spirv.insert(spirv.begin() + 5, {opCapability, 90'000});
    EXPECT_EQ(reflect(spirv).blocks.size(), 3U);
}

TEST(Reflect, SizesArraysByTheDefaultsOfSpecialisationConstants) {
    const Reflection reflection = reflect(spirvOf(R"(layout(constant_id = 0) const int n = 3;
        layout(binding = 0) uniform Sized { vec4 plain[n]; vec4 doubled[2 * n]; }; void main() {})"));
    EXPECT_EQ(reflection.blocks[0].type.members[0].type.count, 3U);
    EXPECT_EQ(reflection.blocks[0].type.members[1].type.count, 6U);
}

TEST(Reflect, TakesABufferReferenceAsAnAddress) {
    const Reflection reflection = reflect(spirvOf(R"(#extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Node;
        layout(buffer_reference) buffer Node { Node next; vec4 value; };
        layout(push_constant) uniform Push { float time; Node head; Node more[2]; }; void main() {})"));
    const DataType& push = reflection.blocks.at(0).type;
    EXPECT_EQ(push.members[1].type.size, 8U);
    EXPECT_EQ(push.members[2].type.count, 2U);
    EXPECT_EQ(push.size, 32U);
}

TEST(Reflect, RefusesAnUnknownEntryPoint) {
    EXPECT_THROW(reflect(spirvOf(litShader), "other"), InputError);
}

TEST(Reflect, RefusesEveryTruncation) {
    const std::vector<std::uint32_t> spirv = spirvOf(litShader);
    for (std::size_t length = 0; length < spirv.size(); ++length)
        EXPECT_THROW(reflect(std::span(spirv).first(length)), InputError) << length;
}

TEST(Reflect, RefusesOrReadsDamagedCode) {
    const std::vector<std::uint32_t> spirv = spirvOf(litShader);
    std::mt19937 random(5);
    int refused = 0;
    for (int round = 0; round < 1500; ++round) {
        std::vector<std::uint32_t> damaged = spirv;
        damaged[random() % damaged.size()] ^= 1U << random() % (round % 2 ? 32 : 6);
        try {
            reflect(damaged);
        } catch (const InputError&) {
            ++refused;
        }
    }
    EXPECT_GT(refused, 500);
}

TEST(Reflect, RefusesNestingPastTheLimit) {
    std::string dimensions;
    for (int depth = 0; depth < 40; ++depth)
        dimensions += "[1]";
    const auto spirv =
        spirvOf("layout(binding = 0) uniform Deep { float x" + dimensions + "; }; void main() {}");
    EXPECT_THAT([&] { reflect(spirv); }, testing::ThrowsMessage<InputError>(testing::HasSubstr("32 deep")));
}

} // namespace
} // namespace vkstages::shader
