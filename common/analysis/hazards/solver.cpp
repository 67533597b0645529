// Walks the frames in order, placing each access and each dependency in the model of ordering.hpp.
#include "analysis/hazards/solver.hpp"

#include "analysis/hazards/pairing.hpp"
#include "analysis/hazards/signals.hpp"

#include <algorithm>

namespace vkstages::analysis {

using capture::Transition;

namespace {

// The moments within one command. A first scope ends before a second starts, so that the barriers of one
// call do not chain with each other.
enum Moment : std::uint8_t { Leaving, ScopeEnd, Between, ScopeStart, Working, TicksPerCommand };

} // namespace

class HazardSolver::Walk {
public:
    explicit Walk(const Infos& infos) : pairing_(infos, history_), signals_(history_) {}

    void run(const capture::Frame& calls, const Trace& trace, std::span<const BarrierEntry> barriers,
             int frame) {
        calls_ = &calls;
        trace_ = &trace;
        barriers_ = barriers;
        frame_ = frame;
        std::size_t nextBarrier = 0;
        for (index_ = 0; index_ < trace.steps.size(); ++index_) {
            if (command().isRecorded())
                enterBatch(command().batch + 1);
            else
                closeSubmit();
            now_ += TicksPerCommand;
            // An unknown command in a buffer only adds accesses, but these may order work.
            if (!step().isModelled() && (!command().isRecorded() || step().is<cmd::BeginPass>()))
                complete_ = false;

            if (step().is<cmd::BeginPass>()) beginPass(nextBarrier);
            std::vector<Sync> syncs;
            for (; nextBarrier < barriers.size() && barriers[nextBarrier].command == index_; ++nextBarrier)
                addSyncs(nextBarrier, syncs);
            if (!step().goesWithDraws()) runsOfDraws_.clear();
            if (step().is<cmd::Draw>())
                runDraw();
            else
                runCommand(syncs);
        }
        closeSubmit();
    }

    Dependencies finish() {
        Dependencies dependencies = pairing_.finish();
        dependencies.complete = dependencies.complete && complete_ && signals_.complete();
        return dependencies;
    }

private:
    struct PassDependency {
        std::uint32_t srcSubpass = 0;
        std::uint32_t dstSubpass = 0;
        Sync sync;
    };

    const capture::Command& command() const { return calls_->commands[index_]; }
    const Step& step() const { return trace_->steps[index_]; }
    Agent queue() const { return agentOf(command().queue); }

    // A draw whose accesses all only extended runs does the same again, until one of them starts a new run.
    void runDraw() {
        const auto [known, added] = runsOfDraws_.try_emplace(step().accesses.data());
        if (!added) {
            for (const std::size_t run : known->second)
                pairing_.extend(run, index_, now_ + Working);
            return;
        }
        for (const Access& access : step().accesses)
            if (const auto run = place(access, queue(), Working, {})) known->second.push_back(*run);
        if (known->second.size() != step().accesses.size()) runsOfDraws_.clear();
    }

    void runCommand(const std::vector<Sync>& syncs) {
        const bool ofEngine = step().is<cmd::Acquire, cmd::Present>();
        if (ofEngine) engine_ = static_cast<Agent>(static_cast<std::uint64_t>(engine_) + 1);
        // What was stopped before the driver is analysed as if it had run.
        if (step().is<cmd::Submit>() && (command().result >= VK_SUCCESS || !command().ran())) {
            submit_ = index_;
            batchesBegun_ = 0;
        } else if (!command().isRecorded()) {
            signals_.hostCall(command(), *step().command, engine_, now_ + ScopeStart,
                              {.frame = frame_, .command = index_});
        }
        if (const auto* set = step().as<cmd::SetEvent>())
            events_[set->event] = command().isRecorded() ? now_ + ScopeEnd : 0;

        const std::span<const Access> accesses = step().accesses;
        std::size_t at = 0;
        for (; at < accesses.size() && (at < step().leaving || accesses[at].kind == Access::Kind::Transition);
             ++at)
            place(accesses[at], queue(), at < step().leaving ? Leaving : Between, syncs);
        for (const Sync& sync : syncs)
            history_.add(sync);
        for (; at < accesses.size(); ++at)
            place(accesses[at],
                  ofEngine                 ? engine_
                  : command().isRecorded() ? queue()
                                           : Agent::Cpu,
                  Working, syncs);
    }

    std::optional<std::size_t> place(const Access& access, Agent agent, Moment moment,
                                     const std::vector<Sync>& syncs) {
        Operation operation{{access, frame_, index_, index_, command().queue}, agent, now_ + moment};
        if (step().pass) {
            operation.pass = passes_;
            operation.touch.renderPass = step().pass->renderPass;
            operation.touch.passBegunAt = passBegunAt_;
            operation.touch.subpass =
                step().subpass - (moment == Leaving && step().is<cmd::NextSubpass>() ? 1 : 0);
        }
        if (access.kind == Access::Kind::Transition) {
            const Transition& transition = step().transitions[access.index];
            operation.touch.transition = transition;
            if (transition.cause == Transition::Cause::Barrier)
                surroundByBarrier(transition, syncs, operation);
            else if (!surroundByPass(transition, operation))
                return std::nullopt;
        }
        return pairing_.add(std::move(operation));
    }

    // `syncs` are the command's, in order; a wait for several events has one for each.
    static void surroundByBarrier(const Transition& transition, const std::vector<Sync>& syncs,
                                  Operation& operation) {
        if (syncs.empty()) return;
        const auto own =
            std::ranges::equal_range(syncs, std::optional(*syncs.front().link.barrier + transition.index), {},
                                     [](const Sync& sync) { return sync.link.barrier; });
        operation.entries.assign(own.begin(), own.end());
        operation.exits = operation.entries;
    }

    // After the rules for automatic layout transitions. False for an attachment that no subpass uses.
    bool surroundByPass(const Transition& transition, Operation& operation) const {
        if (!step().pass || transition.index >= step().pass->pass.attachments.size()) return false;
        const capture::RenderPass& pass = step().pass->pass;
        const auto uses = [&](std::uint32_t subpass) {
            return subpass < pass.subpasses.size() &&
                   std::ranges::count(pass.subpasses[subpass], transition.index,
                                      &capture::RenderPass::Reference::attachment) > 0;
        };
        const bool last = transition.cause == Transition::Cause::FinalLayout;
        const std::uint32_t into = last ? VK_SUBPASS_EXTERNAL : step().subpass;
        for (const auto& [src, dst, sync] : dependencies_) {
            if (transition.cause == Transition::Cause::InitialLayout ? src == VK_SUBPASS_EXTERNAL && uses(dst)
                                                                     : uses(src) && src < into)
                operation.entries.push_back(sync);
            if (dst == into && (!last || uses(src))) operation.exits.push_back(sync);
        }
        return pass.attachments[transition.index].firstSubpass.has_value();
    }

    // A dependency's scopes are whole subpasses, so their ends are looked up in advance.
    void beginPass(std::size_t nextBarrier) {
        ++passes_;
        passBegunAt_ = index_;
        subpassTicks_ = {now_};
        std::size_t end = index_ + 1;
        for (; end < trace_->steps.size(); ++end) {
            const Step& later = trace_->steps[end];
            if (later.is<cmd::NextSubpass>())
                subpassTicks_.push_back(now_ + (end - index_) * TicksPerCommand);
            if (later.is<cmd::BeginPass, cmd::EndPass>() || later.commandBuffer == ObjectId::None) break;
        }
        subpassTicks_.push_back(now_ + (end - index_) * TicksPerCommand);

        dependencies_.clear();
        for (; nextBarrier < barriers_.size() && barriers_[nextBarrier].command <= end; ++nextBarrier) {
            const BarrierEntry& entry = barriers_[nextBarrier];
            if (!entry.barrier && entry.srcSubpass != entry.dstSubpass)
                dependencies_.push_back({entry.srcSubpass, entry.dstSubpass, syncOfDependency(nextBarrier)});
        }
    }

    Tick subpassTick(std::size_t subpass) const {
        return subpassTicks_[std::min(subpass, subpassTicks_.size() - 1)];
    }

    Sync syncOfDependency(std::size_t index) const {
        const BarrierEntry& entry = barriers_[index];
        const std::size_t src = entry.srcSubpass;
        const std::size_t dst = entry.dstSubpass;
        const bool fromOutside = src == VK_SUBPASS_EXTERNAL;
        return {firstScope(queue(), fromOutside ? 0 : subpassTick(src) + ScopeStart,
                           subpassTick(fromOutside ? 0 : src + 1) + ScopeEnd, entry.masks.srcStages,
                           entry.masks.srcAccess),
                secondScope(queue(), subpassTick(dst) + ScopeStart,
                            dst == VK_SUBPASS_EXTERNAL ? forEver : subpassTick(dst + 1) + ScopeEnd,
                            entry.masks.dstStages, entry.masks.dstAccess),
                {entry.dependencyIndex ? Link::Kind::SubpassDependency : Link::Kind::ImplicitDependency,
                 frame_, entry.command, entry.object, index}};
    }

    void addSyncs(std::size_t index, std::vector<Sync>& syncs) {
        const BarrierEntry& entry = barriers_[index];
        if (!entry.barrier) {
            // A dependency of a subpass on itself orders nothing: it only allows a barrier.
            if (entry.srcSubpass != entry.dstSubpass) syncs.push_back(syncOfDependency(index));
            return;
        }
        const capture::Barrier& barrier = *entry.barrier;
        const bool confined = step().pass && barrier.events.empty();
        Sync sync{firstScope(queue(), confined ? subpassTick(step().subpass) + ScopeStart : 0,
                             now_ + ScopeEnd, barrier.masks.srcStages, barrier.masks.srcAccess),
                  secondScope(queue(), now_ + ScopeStart,
                              confined ? subpassTick(step().subpass + 1) + ScopeEnd : forEver,
                              barrier.masks.dstStages, barrier.masks.dstAccess),
                  {Link::Kind::Barrier, frame_, index_, {}, index},
                  entry.object,
                  barrier.range,
                  barrier.offset,
                  barrier.size};
        if (barrier.events.empty()) syncs.push_back(sync);
        for (const ObjectId event : barrier.events) {
            sync.first.until = events_[event];
            sync.link.kind = Link::Kind::Event;
            sync.link.object = event;
            syncs.push_back(sync);
        }
    }

    // Ends the batches before number `count` - 1, and begins that one.
    void enterBatch(std::size_t count) {
        if (!submit_) return;
        const Agent agent = agentOf(calls_->commands[*submit_].queue);
        const std::vector<capture::Batch>& batches = trace_->steps[*submit_].as<cmd::Submit>()->batches;
        for (; batchesBegun_ < std::min(count, batches.size() + 1); ++batchesBegun_) {
            now_ += TicksPerCommand;
            runsOfDraws_.clear();
            if (batchesBegun_ > 0) signals_.endBatch(batches[batchesBegun_ - 1], agent, now_ + ScopeEnd);
            if (batchesBegun_ < batches.size())
                signals_.beginBatch(batches[batchesBegun_], agent, now_ + ScopeStart,
                                    {.frame = frame_, .command = *submit_});
        }
    }

    void closeSubmit() {
        enterBatch(SIZE_MAX);
        if (submit_)
            signals_.endSubmit(trace_->steps[*submit_].as<cmd::Submit>()->fence,
                               agentOf(calls_->commands[*submit_].queue), now_ + ScopeEnd);
        submit_.reset();
    }

    SyncHistory history_;
    Pairing pairing_;
    Signals signals_;
    bool complete_ = true;

    const capture::Frame* calls_ = nullptr;
    const Trace* trace_ = nullptr;
    std::span<const BarrierEntry> barriers_;
    int frame_ = 0;
    std::size_t index_ = 0;
    Tick now_ = 0;
    Agent engine_ = Agent::FirstPresentation;
    std::map<const Access*, std::vector<std::size_t>> runsOfDraws_; // by the accesses that draws share
    std::map<ObjectId, Tick> events_;                               // where each was last set

    std::optional<std::size_t> submit_; // the one whose commands these are
    std::size_t batchesBegun_ = 0;

    std::uint64_t passes_ = 0;
    std::size_t passBegunAt_ = 0;
    std::vector<Tick> subpassTicks_{0}; // where each subpass starts, and where the pass ends
    std::vector<PassDependency> dependencies_;
};

HazardSolver::HazardSolver(const Infos& infos) : walk_(std::make_unique<Walk>(infos)) {}

HazardSolver::~HazardSolver() = default;

void HazardSolver::add(const capture::Frame& frame, const Trace& trace,
                       std::span<const BarrierEntry> barriers, int number) {
    walk_->run(frame, trace, barriers, number);
}

Dependencies HazardSolver::finish() {
    return walk_->finish();
}

} // namespace vkstages::analysis
