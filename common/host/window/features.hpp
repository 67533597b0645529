#pragma once

#include "host/window/feature.hpp"

namespace vkstages::host {

class FrameSource;
struct StageBench;
struct Workbench;

Features makeGeneralFeatures(Workbench& bench, FrameSource& source); // for every source
Features makeStageFeatures(Workbench& bench, const StageBench& stages);

} // namespace vkstages::host
