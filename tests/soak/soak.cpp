#include "soak/soak.hpp"

#include "base/files.hpp"
#include "soak/restless_user.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fstream>
#include <gmock/gmock.h>
#include <unistd.h>

namespace vkstages::test {
namespace {
using testing::HasSubstr;
using testing::Not;

bool isBroken(host::Sandbox& sandbox) {
    const host::RunningStage* stage = sandbox.player().stage();
    return stage == nullptr || !stage->recipe().mistakes.empty() || !stage->recipe().edits.empty();
}

std::string describeState(host::Sandbox& sandbox) {
    const VkExtent2D size = sandbox.window().size();
    std::string state = fmt::format("{}x{}", size.width, size.height);
    const host::RunningStage* stage = sandbox.player().stage();
    if (stage == nullptr) return state;
    state += " " + stage->info().id;
    for (const Option& option : stage->info().options)
        state += fmt::format(" {}={}", option.key, stage->recipe().options.choice(option.key));
    for (const Mistake* mistake : stage->recipe().mistakes)
        state += " mistake " + mistake->id;
    for (const Edit& edit : stage->recipe().edits)
        state += fmt::format(" edit {} {}={}", edit.call, edit.path, edit.to);
    return state;
}

// Notices are read and closed, as they would cover the window.
void readNotices(host::Notices& notices, Tally& tally) {
    while (!notices.all().empty()) {
        const std::string& text = notices.all().front().text;
        EXPECT_THAT(text, Not(HasSubstr(" alive: ")));
        EXPECT_THAT(text, Not(HasSubstr("made again"))) << "a fault that recovery would hide";
        if (text.find("the stage flat.") != std::string::npos) ++tally["(reloads)"];
        notices.dismiss(0);
    }
}

// Screenshots are saved there.
class InFolder {
public:
    InFolder() { std::filesystem::current_path(folder_.path()); }
    ~InFolder() { std::filesystem::current_path(before_); }

private:
    std::filesystem::path before_ = std::filesystem::current_path();
    ScratchFolder folder_;
};

// So that LeakSanitizer can still tell the driver's allocations by its name, once the loader has let it go.
void keepDriversLoaded() {
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);)
        if (line.find("/libvulkan_") != std::string::npos)
            dlopen(line.substr(line.find('/')).c_str(), RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

} // namespace

Tally soak(int actions, std::uint32_t seed, const XServer* server) {
    const PluginCopy plugin("flat");
    const InFolder folder;
    // Timing has a say too, so a seed does not repeat a run exactly. This tells what led up to a crash.
    std::ofstream trail(platform::cacheFolder().parent_path() / fmt::format("soak-{}.log", seed));
    const host::Arguments arguments{.size = VkExtent2D{800, 600}, .pluginFolders = {plugin.folder()}};
    auto sandbox = std::make_unique<host::Sandbox>(arguments);
    if (server != nullptr)
        server->xdotool({"search", "--class", "vkstages", "windowmove", "0", "0", "windowfocus"});
    keepDriversLoaded();
    RestlessUser user(*sandbox, plugin, server, seed);

    Tally tally;
    const auto watch = [&](const std::function<void()>& turn) {
        const bool wasBroken = isBroken(*sandbox);
        const std::uint64_t before = sandbox->device().instance().messageCount();
        turn();
        const bool said = sandbox->device().instance().messageCount() != before;
        EXPECT_TRUE(!said || wasBroken || isBroken(*sandbox)) << "unprovoked, in " << describeState(*sandbox);
        ++tally[wasBroken ? "(turns while broken)" : "(turns while correct)"];
        if (said) ++tally["(turns with a message)"];
        if (const host::RunningStage* stage = sandbox->player().stage())
            ++tally["(turns in " + stage->info().id + ")"];
        readNotices(sandbox->notices(), tally);
    };
    for (int action = 0; action < actions && !testing::Test::HasFailure(); ++action) {
        alarm(120);
        const std::string_view name = user.choose();
        ++tally[std::string(name)];
        trail << action << ' ' << name << ", in " << describeState(*sandbox) << '\n' << std::flush;
        watch([&] { user.act(); });
        // Mostly the next action comes at once. Some things are done only after several frames of quiet.
        for (std::size_t turns = user.below(12) == 0 ? 8 : user.below(2); turns > 0; --turns)
            watch([&] { sandbox->turn(); });
        if (sandbox->window().framebufferSize().width * sandbox->window().framebufferSize().height == 1)
            ++tally["(actions at 1x1)"];
    }
    tally["(replays)"] = static_cast<int>(sandbox->device().session().replayCount());

    // Validation names each object that outlives the device.
    testing::internal::CaptureStderr();
    sandbox.reset();
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
    alarm(0);
    return tally;
}

} // namespace vkstages::test
