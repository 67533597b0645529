#pragma once

#include "base/error.hpp"
#include "host/gpu/swapchain.hpp"
#include "host/plugins/option_values.hpp"
#include "import/load.hpp"

#include <functional>

namespace vkstages::host {

// A stage threw. The plugin's own exception never leaves RunningStage, as its code may be unloaded.
class StageError : public InputError {
public:
    using InputError::InputError;
};

// The machine's fault, and not the stage's.
class StageShortOfMemory : public StageError {
public:
    using StageError::StageError;
};

using Spirv = std::vector<std::uint32_t>;
using LoadedModel = std::shared_ptr<const importing::Loaded>;

// All that a stage is made from.
struct StageRecipe {
    OptionValues options;
    std::function<LoadedModel()> model;                  // called only where the stage asks for it
    std::map<std::string, Spirv, std::less<>> shaders{}; // by file name; others are read as they were built
    std::vector<const Mistake*> mistakes{};              // of the plugin that `options` keeps loaded
    std::vector<Edit> edits{};                           // besides those of the mistakes
};

// One run of one variant, with its calls filed under a scope of their own. It must be made, resized and
// destroyed while the device is idle. The constructor and the methods throw StageError.
class RunningStage final : private Context {
public:
    RunningStage(const Device& device, StageRecipe recipe, const Swapchain& swapchain, VkExtent2D extent);
    ~RunningStage();
    RunningStage(const RunningStage&) = delete;
    RunningStage& operator=(const RunningStage&) = delete;

    void resize(const Swapchain& swapchain, VkExtent2D extent);
    void setLiveOptions(const OptionValues& options) { recipe_.options = options; }

    // Where the stage throws, the frame's command buffer is begun afresh, so that it can still be submitted.
    void record(Frame frame, float time, const Orbit& orbit);
    VkPipelineStageFlags acquireWaitStage() const { return stage_->acquireWaitStage(); }

    // Destroys the stage, and returns the names of the objects that it left alive.
    std::vector<std::string> stop();

    capture::Capture capture() const; // of the last frame
    std::vector<capture::Change> changes() const { return device_.session().changes(scope_); }
    bool runsBuiltShaders() const; // as they are on disk now, with no edit

    const StageRecipe& recipe() const { return recipe_; }
    const StageInfo& info() const { return recipe_.options.plugin()->info; }
    const LoadedModel& shownModel() const { return model_; } // null where the stage shows none
    layer::Scope scope() const { return scope_; }
    VkExtent2D extent() const { return extent_; }
    VkFormat backbufferFormat() const override { return format_; }

private:
    const Gpu& gpu() const override { return device_.gpu(); }
    const Options& options() const override { return recipe_.options; }
    std::span<const std::uint32_t> shader(std::string_view file) override;
    const Model& model() override;
    void describe(DataType cppStruct) override;

    void run(layer::Phase phase, std::string_view when, const std::function<void()>& step);

    const Device& device_;
    StageRecipe recipe_;
    layer::Scope scope_;
    VkFormat format_;
    VkExtent2D extent_{};
    LoadedModel model_;
    std::vector<DataType> cppStructs_;
    std::unique_ptr<Stage> stage_;
};

std::filesystem::path builtShaderFile(const Plugin& plugin, std::string_view name);
Spirv readSpirv(const std::filesystem::path& file); // unchecked; throws InputError

// "The stage triangle left 2 objects alive: ..." with the remedy.
std::string leakMessage(const StageInfo& stage, std::span<const std::string> names);

} // namespace vkstages::host
