#pragma once

#include "analysis/trace/known_bytes.hpp"

#include <deque>

// What each command of a frame does, worked out once for all the analyses.
namespace vkstages::analysis {

struct Trace {
    std::vector<Step> steps; // one for each command
    std::vector<Draw> draws; // none for an earlier frame, of which only the accesses matter
    capture::ImageLayouts layoutsAfter;
    KnownBytes bytes; // after the whole frame, which the next one is like
    bool allModelled = true;

    struct Storage;
    std::shared_ptr<const Storage> storage; // what the steps and the draws point to
};

// Traces a capture's frames, oldest first. Most calls are the same in every frame, and are decoded once.
class Tracer {
public:
    Tracer(const capture::Capture& capture, const Infos& infos) : capture_(capture), infos_(infos) {}

    Trace next(const capture::Frame& frame);

private:
    const cmd::Any* decoded(const capture::Frame& frame, std::size_t index);
    void addHostWrites(const capture::Command& submit, std::vector<Access>& accesses);

    const capture::Capture& capture_;
    const Infos& infos_;
    std::shared_ptr<std::deque<cmd::Any>> commands_ = std::make_shared<std::deque<cmd::Any>>();
    const capture::Frame* before_ = nullptr;
    std::vector<const cmd::Any*> decodedBefore_;
    std::map<ObjectId, std::shared_ptr<const capture::Bytes>> submittedBytes_;
    KnownBytes bytes_;
};

// The transitions that the command makes.
std::vector<capture::Transition> follow(capture::LayoutTracker& layouts, const Step& step);

BoundState boundStateAfter(const Infos& infos, const Trace& trace, std::size_t command);

// Calls `visit` for each draw and dispatch, with what is bound then.
template <class AnyTrace, class Visit>
void forEachDraw(const Infos& infos, AnyTrace& trace, Visit visit) {
    StateTracker tracker(infos);
    std::size_t applied = 0;
    for (auto& draw : trace.draws) {
        for (; applied <= draw.command; ++applied)
            tracker.apply(trace.steps[applied], applied);
        visit(draw, tracker.state());
    }
}

} // namespace vkstages::analysis
