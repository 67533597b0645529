// Loads a plugin again when it is rebuilt, and one that appears while the window is open.
#include "base/files.hpp"
#include "host/window/stage_bench.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace vkstages::host {
namespace {

class ReloadFeature final : public Feature {
public:
    explicit ReloadFeature(const StageBench& bench) : bench_(bench) {}

    bool poll() override {
        if (loaded_ || std::exchange(fellBack_, false)) return true;
        // A file is loaded once two looks, this far apart, have found it the same.
        constexpr std::chrono::milliseconds interval(300);
        const auto now = std::chrono::steady_clock::now();
        if (now - lastLook_ < interval) return false;
        lastLook_ = now;

        const Builds before = std::exchange(onDisk_, look());
        for (const auto& [file, build] : onDisk_) {
            const bool still = before.contains(file) && before.at(file) == build;
            if (!still || std::exchange(bench_.catalogue.tried[file], build) == build) continue;
            load(file);
            return true;
        }
        return reportRefusals();
    }

    // Not sooner, so that the UI never sees one build's options beside another's stage.
    void afterUi(ui::Requests& /*requests*/) override {
        if (!loaded_) return;
        const std::shared_ptr<const Plugin> plugin = std::exchange(loaded_, nullptr);
        const OptionValues chosen = *bench_.player.options();
        std::shared_ptr<const Plugin> old;
        try {
            old = bench_.catalogue.put(plugin);
        } catch (const InputError& error) {
            bench_.notices.error(error.what());
            return;
        }
        if (old != chosen.plugin()) {
            bench_.notices.add(capture::Severity::Note,
                               fmt::format("{} the stage {}.", old ? "reloaded" : "loaded", plugin->info.id));
            return;
        }
        trial_ = Trial{plugin, chosen, bench_.player.stage() != nullptr};
        bench_.player.setOptions(chosen.carriedOverTo(plugin));
    }

    void afterFrame() override {
        const std::optional<Trial> trial = std::exchange(trial_, std::nullopt);
        if (!trial) return;
        Player& player = bench_.player;
        const std::shared_ptr<const Plugin> chosen = player.options()->plugin();
        const bool failedToStart = chosen == trial->before.plugin(); // the player has said why, and gone back
        const bool failedToDraw = chosen == trial->plugin && player.stage() == nullptr;
        if (!failedToStart && !failedToDraw)
            bench_.notices.add(capture::Severity::Note,
                               fmt::format("reloaded the stage {}.", trial->plugin->info.id));
        if ((!failedToStart && !failedToDraw) || !trial->wasRunning) return;

        if (failedToDraw) {
            bench_.notices.error(player.whyStopped());
            player.setOptions(trial->before);
        }
        std::ranges::replace(bench_.catalogue.plugins, trial->plugin, trial->before.plugin());
        bench_.notices.add(capture::Severity::Warning, fmt::format("{}: the build before this one goes on.",
                                                                   utf8Of(trial->plugin->file)));
        fellBack_ = true;
    }

private:
    // A new build of the chosen stage, until it has drawn a frame. The old one stays loaded meanwhile.
    struct Trial {
        std::shared_ptr<const Plugin> plugin;
        OptionValues before;
        bool wasRunning = false;
    };

    struct Refusal {
        std::filesystem::path file;
        std::string build;
        std::string message;
        std::chrono::steady_clock::time_point time;
    };

    Builds look() const {
        Builds builds;
        for (const std::filesystem::path& folder : allPluginFolders(bench_.arguments.pluginFolders)) {
            try {
                for (const std::filesystem::path& file : librariesIn(folder))
                    builds[file] = buildOf(file);
            } catch (const std::runtime_error&) {
                continue; // a build folder may be deleted and made again
            }
        }
        return builds;
    }

    void load(const std::filesystem::path& file) {
        // What was said of the build before is out of date.
        for (std::size_t index = bench_.notices.all().size(); index-- > 0;)
            if (bench_.notices.all()[index].text.find(utf8Of(file.filename())) != std::string::npos)
                bench_.notices.dismiss(index);
        try {
            loaded_ = loadPlugin(file, LoadFrom::Copy);
        } catch (const InputError& error) {
            refusals_.push_back({file, onDisk_.at(file), error.what(), lastLook_});
        }
    }

    // A linker may leave its output empty while it thinks, which is no news unless it stays so.
    bool reportRefusals() {
        constexpr std::chrono::seconds patience(2);
        std::erase_if(refusals_,
                      [](const Refusal& refusal) { return buildOf(refusal.file) != refusal.build; });
        if (refusals_.empty() || lastLook_ - refusals_.front().time < patience) return false;
        bench_.notices.error(refusals_.front().message);
        refusals_.erase(refusals_.begin());
        return true;
    }

    StageBench bench_;
    std::chrono::steady_clock::time_point lastLook_;
    Builds onDisk_;
    std::vector<Refusal> refusals_;        // not yet reported
    std::shared_ptr<const Plugin> loaded_; // and not yet in the catalogue
    std::optional<Trial> trial_;
    bool fellBack_ = false;
};

} // namespace

std::unique_ptr<Feature> makeReloadFeature(const StageBench& bench) {
    return std::make_unique<ReloadFeature>(bench);
}

} // namespace vkstages::host
