#include "host/window/shelf.hpp"

#include "base/files.hpp"

#include <algorithm>
#include <set>

namespace vkstages::host {
namespace {

bool isSmall(const Model& model) {
    std::set<const Pixels*> images;
    for (const Material& material : model.materials)
        images.insert({material.albedo.get(), material.normalMap.get()});
    std::size_t bytes = std::span(model.vertices).size_bytes() + std::span(model.indices).size_bytes();
    for (const Pixels* image : images)
        bytes += image->rgba.size();
    return bytes <= 32 * mebibyte;
}

bool isUnchanged(const StageRecipe& recipe) {
    return recipe.mistakes.empty() && recipe.edits.empty();
}

// A student's own stage is always stopped, so that they hear of its leaks at once.
bool isWorthKeeping(const RunningStage& stage) {
    return stage.shownModel() && isSmall(stage.shownModel()->model) && isUnchanged(stage.recipe()) &&
           stage.recipe().options.plugin()->file.parent_path() == shippedStagesFolder() &&
           stage.runsBuiltShaders();
}

} // namespace

bool Shelf::pack(RunningStage& stage, const Swapchain& swapchain) {
    if (!isWorthKeeping(stage)) return false;
    try {
        stage.resize(swapchain, {1, 1});
        return true;
    } catch (const StageError&) {
        return false;
    }
}

std::unique_ptr<RunningStage> Shelf::take(const StageRecipe& recipe) {
    std::erase_if(stages_, [&](const auto& stage) { return stage->shownModel() != recipe.model(); });
    const auto found = std::ranges::find(stages_, recipe.options.plugin()->info.id,
                                         [](const auto& stage) { return stage->info().id; });
    if (found == stages_.end()) return nullptr;
    std::unique_ptr<RunningStage> stage = std::move(*found);
    stages_.erase(found);
    if (!isUnchanged(recipe) || !recipe.shaders.empty() || !stage->runsBuiltShaders() ||
        !recipe.options.differsOnlyInLiveOptions(stage->recipe().options))
        return nullptr;
    stage->setLiveOptions(recipe.options);
    return stage;
}

} // namespace vkstages::host
