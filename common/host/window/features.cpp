#include "host/window/features.hpp"

namespace vkstages::host {

// Each in a file of its own, in features/.
std::unique_ptr<Feature> makeSteppingFeature(Workbench& bench, FrameSource& source);
std::unique_ptr<Feature> makeLabFeature(Workbench& bench);
std::unique_ptr<Feature> makeExperimentsFeature(const StageBench& bench);
std::unique_ptr<Feature> makeMachineFeature(const StageBench& bench);
std::unique_ptr<Feature> makeCourseFeature(const StageBench& bench);
std::unique_ptr<Feature> makeCodeFeature(const StageBench& bench);
std::unique_ptr<Feature> makeReloadFeature(const StageBench& bench);
std::unique_ptr<Feature> makeModelFeature(const StageBench& bench);
std::unique_ptr<Feature> makeControlsFeature(const StageBench& bench);

Features makeGeneralFeatures(Workbench& bench, FrameSource& source) {
    Features features;
    features.push_back(makeSteppingFeature(bench, source));
    return features;
}

Features makeStageFeatures(Workbench& bench, const StageBench& stages) {
    Features features;
    features.push_back(makeLabFeature(bench)); // it needs no stage, but only their top bar leads back from it
    features.push_back(makeExperimentsFeature(stages));
    features.push_back(makeMachineFeature(stages));
    features.push_back(makeCourseFeature(stages));
    // After the course, of which the Code tab is a part, and after whatever chooses a recipe's mistakes.
    features.push_back(makeCodeFeature(stages));
    features.push_back(makeReloadFeature(stages));
    features.push_back(makeModelFeature(stages));    // it takes any dropped file that those before it leave
    features.push_back(makeControlsFeature(stages)); // last, since the others may ask for a stage or options
    return features;
}

} // namespace vkstages::host
