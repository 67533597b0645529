#pragma once

#include "analysis/analysis.hpp"
#include "analysis/trace/trace.hpp"

// The parts that analyse() is made of.
namespace vkstages::analysis {

Layouts layoutsOf(const capture::Capture& capture, const Trace& trace);
std::vector<BarrierEntry> barrierListOf(const capture::Capture& capture, const Trace& trace);
std::map<ObjectId, Uses> usesOf(const capture::Capture& capture, const Trace& setup, const Trace& frame);
std::vector<Finding> validationFindings(const capture::Capture& capture);
void addContents(const capture::Capture& capture, const std::vector<Trace>& traces, Analysis& analysis);

// Of the last of these frames, whose barriers are given.
Dependencies dependenciesOf(const capture::Capture& capture, std::span<const Trace> traces,
                            std::span<const BarrierEntry> lastBarriers);

// A pass's dependencies: those written out, in their order, and then the implicit ones.
std::vector<capture::RenderPass::Dependency> allDependencies(const capture::RenderPass& pass);

} // namespace vkstages::analysis
