#pragma once

#include "analysis/analysis.hpp"

namespace vkstages::host {

// A capture and its analysis, which are only ever replaced together. Neither is null.
struct AnalysedFrame {
    explicit AnalysedFrame(capture::Capture captured = {})
        : capture(std::make_shared<capture::Capture>(std::move(captured))),
          analysis(std::make_shared<analysis::Analysis>(analysis::analyse(*capture))) {}

    std::shared_ptr<const capture::Capture> capture;
    std::shared_ptr<const analysis::Analysis> analysis;
};

} // namespace vkstages::host
