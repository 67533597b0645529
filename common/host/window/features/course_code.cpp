// The Code tab's files, and shaders that change as the stage runs.
#include "base/files.hpp"
#include "host/log.hpp"
#include "host/window/features/live_shaders.hpp"
#include "host/window/stage_bench.hpp"
#include "platform/system.hpp"
#include "ui/course/code.hpp"
#include "ui/course/course.hpp"

#include <algorithm>
#include <utility>

namespace vkstages::host {
namespace {

std::filesystem::path variantFileOf(const Plugin& plugin, const std::string& name) {
    std::error_code ignored;
    const bool shader = std::filesystem::exists(plugin.shaderFolder / pathOf(name), ignored);
    return ((shader ? plugin.shaderFolder : plugin.sourceFolder) / pathOf(name)).lexically_normal();
}

class CodeFeature final : public Feature {
public:
    explicit CodeFeature(const StageBench& bench) : bench_(bench) {
        bench.player.onRecipe([this](StageRecipe& recipe) { live_.amend(recipe); });
    }

    bool poll() override {
        // Half-typed code is not compiled. An edit is stored only after it has had time to run, so that one
        // which hangs the GPU does not come back with the next start.
        const Clock::duration rest = Clock::now() - lastTyped_;
        if (rest > std::chrono::milliseconds(250) && std::exchange(typed_, false))
            live_.sourcesEdited();
        else if (!typed_ && rest > std::chrono::seconds(1))
            sources_.store();

        bool news = false;
        if (const RunningStage* stage = bench_.player.stage(); stage != nullptr && live_.update(*stage)) {
            bench_.player.rebuild();
            news = true;
        }
        if (!std::ranges::equal(code_.diagnostics, live_.diagnostics(), {}, &shader::Diagnostic::text,
                                &shader::Diagnostic::text)) {
            code_.diagnostics = live_.diagnostics();
            for (const shader::Diagnostic& diagnostic : code_.diagnostics)
                if (!sources_.file(pathOf(diagnostic.file)).edit) log(diagnostic.text());
            news = true;
        }
        for (const std::filesystem::path& file : {code_.shown.path, code_.other.path})
            if (!file.empty() && sources_.refresh(file)) {
                live_.sourcesEdited();
                news = true;
            }
        news =
            news || (!code_.shown.path.empty() && sources_.file(code_.shown.path).text() != code_.shown.text);
        for (std::string& warning : sources_.takeWarnings()) {
            bench_.notices.add(capture::Severity::Warning, std::move(warning));
            news = true;
        }
        return news;
    }

    void beforeUi(ui::View& /*view*/, ui::Ui& ui) override {
        listFiles();
        code_.edited = live_.files();
        std::erase_if(code_.edited,
                      [&](const std::filesystem::path& file) { return !sources_.file(file).edit; });
        code_.shown = sourceFile(code_.wanted);
        code_.other = sourceFile(code_.wantedOther);
        ui.course->code = &code_;
    }

    void afterUi(ui::Requests& requests) override {
        using Request = ui::Code::Request;
        const Request request = std::exchange(code_.request, Request::None);
        const std::filesystem::path& file = code_.shown.path;
        if (request == Request::None || !code_.shown.editable) return;
        requests.redraw = true;
        sources_.edit(file, code_.shown.text);
        typed_ = request == Request::Edit;
        lastTyped_ = Clock::now();
        if (typed_) return;
        try {
            if (request == Request::Save) sources_.save(file);
        } catch (const InputError& error) {
            bench_.notices.error(std::string(error.what()) + " Your edit is kept.");
        }
        if (request == Request::Revert) sources_.revert(file);
        if (request == Request::Unrevert) sources_.unrevert(file);
        live_.sourcesEdited();
    }

private:
    using Clock = std::chrono::steady_clock;

    void listFiles() {
        const OptionValues& options = *bench_.player.options();
        const std::shared_ptr<const Plugin>& plugin = options.plugin();
        const auto variant = static_cast<std::size_t>(&options.variant() - plugin->info.variants.data());
        if (listed_.lock() == plugin && code_.variant == variant) return;

        const ui::VariantFiles old =
            code_.variants.empty() ? ui::VariantFiles{} : code_.variants[code_.variant];
        code_.variants.clear();
        for (const Variant& each : plugin->info.variants) {
            code_.variants.push_back({each.id});
            for (const std::string& name : each.files)
                code_.variants.back().files.push_back(variantFileOf(*plugin, name));
        }
        code_.variant = variant;
        const bool sameStage = std::exchange(listed_, plugin).lock() == plugin;
        if (code_.scrollTo) return; // a step has just opened a quote
        const std::filesystem::path next =
            sameStage ? counterpartOf(code_.wanted, old, code_.variants[variant]) : "";
        if (std::exchange(code_.wanted, next) != next) code_.marked = {};
    }

    ui::SourceFile sourceFile(const std::filesystem::path& path) {
        if (path.empty()) return {};
        const Sources::File& file = sources_.file(path);
        return {.path = path,
                .text = file.text(),
                .fault = file.disk.fault(),
                .editable = file.edit || std::ranges::count(live_.files(), path) != 0,
                .edited = file.edit.has_value(),
                .changedOnDisk = file.edit && file.edit->base != file.disk.text(),
                .reverted = file.reverted.has_value()};
    }

    StageBench bench_;
    Sources sources_{platform::configFolder() / "shader-edits"};
    LiveShaders live_{sources_};
    ui::Code code_;
    std::weak_ptr<const Plugin> listed_;
    bool typed_ = false;
    Clock::time_point lastTyped_;
};

} // namespace

std::unique_ptr<Feature> makeCodeFeature(const StageBench& bench) {
    return std::make_unique<CodeFeature>(bench);
}

} // namespace vkstages::host
