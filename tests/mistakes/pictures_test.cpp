// What the mistakes do to the picture, and that no edit can do lasting harm.
#include "mistakes/workshop.hpp"
#include "support/folders.hpp"
#include "ui/experiments/editable.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace vkstages::test {
namespace {

using Colour = std::array<int, 3>;

Colour pixelAt(const Pixels& picture, std::size_t index) {
    return {picture.rgba[4 * index], picture.rgba[4 * index + 1], picture.rgba[4 * index + 2]};
}

// The same frame with a mistake off and on. The top left pixel of the right one is the background.
struct Comparison {
    Pixels right;
    Pixels wrong;

    Comparison(Workshop& workshop, const std::string& mistake) {
        workshop.start(mistake, false);
        right = workshop.picture();
        workshop.start(mistake);
        wrong = workshop.picture();
    }

    std::size_t size() const { return right.rgba.size() / 4; }
    Colour background() const { return pixelAt(right, 0); }

    template <class Test>
    double count(const Pixels& picture, Test holds) const {
        double found = 0;
        for (std::size_t index = 0; index < size(); ++index)
            found += holds(pixelAt(picture, index), index) ? 1 : 0;
        return found;
    }
    double drawn(const Pixels& picture) const {
        return count(picture, [&](Colour colour, std::size_t) { return colour != background(); });
    }
    double changed() const {
        return count(wrong,
                     [&](Colour colour, std::size_t index) { return colour != pixelAt(right, index); });
    }
    // Pixels that only one of them covers. `flipped` turns the right one upside down.
    double outlineDifference(bool flipped = false) const {
        return count(wrong, [&](Colour colour, std::size_t index) {
            const std::size_t row = flipped ? right.height - 1 - index / right.width : index / right.width;
            return (colour == background()) !=
                   (pixelAt(right, row * right.width + index % right.width) == background());
        });
    }
    // Of one channel, over what the right one covers.
    double mean(const Pixels& picture, std::size_t channel) const {
        double sum = 0;
        for (std::size_t index = 0; index < size(); ++index)
            if (pixelAt(right, index) != background()) sum += pixelAt(picture, index).at(channel);
        return sum / drawn(right);
    }
};

TEST(MistakePictures, SomeLeaveOnlyTheBackground) {
    Workshop workshop;
    for (const char* mistake : {"colour-write-mask", "empty-scissor", "sample-count-mismatch", "winding",
                                "ubo-vec2-first", "set-not-written", "set-not-bound"}) {
        const Comparison pictures(workshop, mistake);
        EXPECT_GT(pictures.drawn(pictures.right), 300) << mistake;
        EXPECT_EQ(pictures.drawn(pictures.wrong), 0) << mistake;
    }
}

TEST(MistakePictures, ABackbufferThatNothingWritesIsBlackAndNotAnEarlierFrame) {
    Workshop workshop;
    for (const char* mistake : {"missing-transition", "missing-usage", "no-resolve"}) {
        workshop.start(mistake, false);
        workshop.capture(); // every backbuffer now holds the right picture
        const Comparison pictures(workshop, mistake);
        const auto lit = [](Colour colour, std::size_t) { return colour != Colour{}; };
        EXPECT_GT(pictures.count(pictures.right, lit), 300) << mistake;
        EXPECT_EQ(pictures.count(pictures.wrong, lit), 0) << mistake;
    }
}

TEST(MistakePictures, ALostComponentIsZeroAndASmallStrideMovesTheCorners) {
    Workshop workshop;
    const Comparison format(workshop, "vertex-format");
    EXPECT_GT(format.mean(format.right, 2), 100);
    EXPECT_EQ(format.mean(format.wrong, 2), 0);
    EXPECT_EQ(format.mean(format.wrong, 0), format.mean(format.right, 0));

    // The floats after the first position make the corners (1, 0) and (0, 0.5): an eighth of the picture.
    const Comparison stride(workshop, "vertex-stride");
    EXPECT_NEAR(stride.drawn(stride.wrong) / static_cast<double>(stride.size()), 0.125, 0.01);
    const std::size_t nearRightEdge = std::size_t{stride.right.width} * (stride.right.height / 2) + 88;
    EXPECT_EQ(pixelAt(stride.right, nearRightEdge), stride.background());
    EXPECT_NE(pixelAt(stride.wrong, nearRightEdge), stride.background());
}

TEST(MistakePictures, WrongProjectionsAndDepthChangeWhatIsSeen) {
    Workshop workshop;
    const Comparison flip(workshop, "no-y-flip");
    EXPECT_LT(flip.outlineDifference(true), 0.02 * flip.drawn(flip.right));
    EXPECT_GT(flip.outlineDifference(), 0.2 * flip.drawn(flip.right));

    const Comparison range(workshop, "gl-depth-range");
    // Only what is nearest is cut away, which mostly bares what lay behind it.
    EXPECT_LT(range.drawn(range.wrong), range.drawn(range.right));
    EXPECT_GT(range.changed(), 0.05 * range.drawn(range.right));
    EXPECT_LT(range.changed(), 0.5 * range.drawn(range.right));

    const Comparison depth(workshop, "no-depth-test");
    EXPECT_EQ(depth.outlineDifference(), 0);
    EXPECT_GT(depth.changed(), 0.1 * depth.drawn(depth.right));

    const Comparison offset(workshop, "dynamic-offset");
    const auto red = [](Colour colour, std::size_t) { return colour[0] > 60 && colour[0] > 1.6 * colour[1]; };
    EXPECT_GT(offset.count(offset.right, red), 10);
    EXPECT_LT(offset.count(offset.wrong, red), 0.2 * offset.count(offset.right, red));
    EXPECT_GT(offset.drawn(offset.wrong), 0.7 * offset.drawn(offset.right));
}

TEST(MistakePictures, WrongStructsKeepTheShapesAndSpoilTheLight) {
    Workshop workshop;
    for (const char* mistake : {"ubo-nested-struct", "ubo-float-array", "ubo-mat3"}) {
        const Comparison pictures(workshop, mistake);
        EXPECT_LT(pictures.outlineDifference(), 0.02 * pictures.drawn(pictures.right)) << mistake;
        EXPECT_GT(std::abs(pictures.mean(pictures.wrong, 0) - pictures.mean(pictures.right, 0)), 5)
            << mistake;
    }
    // The shader's red, green and blue are the struct's green, blue and padding.
    const Comparison colour(workshop, "ubo-two-vec3");
    EXPECT_LT(colour.mean(colour.wrong, 2), 0.8 * colour.mean(colour.right, 2));
    EXPECT_GT(colour.mean(colour.wrong, 0), 0.9 * colour.mean(colour.right, 0));
}

TEST(MistakePictures, WrongFormatsAndSamplersShowInTheTextures) {
    Workshop workshop;
    const Comparison albedo(workshop, "albedo-unorm");
    EXPECT_GT(albedo.mean(albedo.wrong, 1), 1.05 * albedo.mean(albedo.right, 1));

    const Comparison normals(workshop, "normal-map-srgb");
    EXPECT_LT(normals.outlineDifference(), 0.02 * normals.drawn(normals.right));
    EXPECT_GT(normals.changed(), 0.8 * normals.drawn(normals.right));

    const Comparison levels(workshop, "max-lod-zero");
    const auto edges = [&](const Pixels& picture) {
        return levels.count(picture, [&](Colour colour, std::size_t index) {
            return index > 0 && std::abs(colour[1] - pixelAt(picture, index - 1)[1]) > 25;
        });
    };
    EXPECT_GT(edges(levels.wrong), 1.5 * edges(levels.right));
}

// One way to edit a run: a call to leave out, or a member with the values that it may take.
struct Opening {
    Edit edit;
    capture::Value original;
    ui::Editable editable;
};

std::vector<Opening> openingsOf(const capture::Capture& capture) {
    std::vector<Opening> openings;
    const auto addMembers = [&](const auto& subject, const capture::Value& root) {
        for (const std::string& path : ui::editablePaths(root)) {
            const std::optional<Edit> edit = ui::editOf(subject, path);
            const capture::Value& original = memberAt(root, path);
            if (const auto editable = ui::editableAt(root, path, original); edit && editable)
                openings.push_back({*edit, original, *editable});
        }
    };
    for (const auto& [id, object] : capture.objects)
        addMembers(object, object.info);
    for (const capture::Frame* frame : {&capture.setup, &capture.frame})
        for (const capture::Command& command : frame->commands) {
            addMembers(command, command.args);
            // Twice, as calls are few beside members.
            if (const std::optional<Edit> drop = ui::dropOf(command))
                openings.insert(openings.end(), 2, {*drop});
        }
    return openings;
}

Edit randomEdit(const std::vector<Opening>& openings, std::mt19937& random) {
    using Kind = capture::Value::Kind;
    const auto& [edit, original, editable] = openings[random() % openings.size()];
    if (edit.path.empty()) return edit;
    const double number = std::lerp(editable.min, editable.max, static_cast<double>(random() % 101) / 100);
    capture::Value value = static_cast<std::uint64_t>(std::max(number, 0.0));
    if (original.kind() == Kind::Float) value = static_cast<float>(number);
    if (original.kind() == Kind::Bool) value = !original.as<bool>();
    if (!editable.choices.empty()) value = editable.choices[random() % editable.choices.size()];
    if (original.kind() == Kind::Flags && random() % 2 == 0)
        value = capture::Value::named(*original.type(), original.u64() ^ value.u64());
    Edit made = edit;
    made.to = toText(value);
    return made;
}

TEST(RandomEdits, AThousandDoNoHarmAndUndoingThemGivesBackTheFirstPicture) {
    Workshop workshop(
        {.model = sourceFolder() / "tests/cases/models/clean/tile.obj", .size = VkExtent2D{32, 24}});
    host::Headless& headless = workshop.headless();
    std::vector<host::OptionValues> runs;
    for (const auto& plugin : headless.catalogue().plugins)
        for (const Variant& variant : plugin->info.variants)
            if (plugin->info.id != "faulty")
                runs.emplace_back(headless.defaultsOf(plugin->info.id)).set(host::variantKey, variant.id);
    runs.emplace_back(headless.defaultsOf("offscreen")).set("sync", "event");

    const int seed = testing::UnitTest::GetInstance()->random_seed();
    std::mt19937 random(GTEST_FLAG_GET(shuffle) ? seed : 1); // --gtest_shuffle tries others
    std::size_t applied = 0;
    std::size_t stopped = 0;
    std::size_t changedPictures = 0;
    for (std::size_t run = 0; applied < 1000; ++run) {
        const host::OptionValues& options = runs[run % runs.size()];
        SCOPED_TRACE(options.plugin()->info.id + " " + options.variant().id);
        headless.start(options);
        const Pixels first = workshop.picture();
        const std::vector<Opening> openings = openingsOf(headless.stage().capture());
        for (const std::size_t together : {1, 1, 1, 2, 3, 4, 6, 10, 16, 24}) {
            std::vector<Edit> edits(together);
            std::ranges::generate(edits, [&] { return randomEdit(openings, random); });
            headless.start(options, {}, edits);
            headless.drawFrame(0);
            changedPictures += workshop.picture().rgba != first.rgba ? 1 : 0;
            const capture::Capture capture = headless.stage().capture();
            analysis::analyse(capture);
            applied += headless.stage().changes().size();
            stopped += std::ranges::all_of(capture.frame.commands, &capture::Command::ran) ? 0 : 1;
        }
        headless.start(options);
        ASSERT_TRUE(workshop.picture().rgba == first.rgba);
        // Messages about the host's own calls are never forgotten, so this also shows that there were none.
        for (const capture::Message& message : headless.stage().capture().messages)
            FAIL() << message.text;
    }
    EXPECT_GT(stopped, 30);
    EXPECT_GT(changedPictures, 30);
}

} // namespace
} // namespace vkstages::test
