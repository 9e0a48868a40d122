#include "prover/check.hpp"

#include <utility>

#include "prover/bottleneck.hpp"
#include "prover/growth.hpp"
#include "prover/stages/stages.hpp"
#include "prover/state_space.hpp"
#include "prover/traces/idle_laps.hpp"
#include "vm/sampling/long_loop.hpp"
#include "vm/sampling/sample_run.hpp"

namespace interleave::prover {

namespace {

/// A search would meet this limit only after all the ways in which the first threads can
/// interleave.
vm::Fault too_many_threads(const vm::Machine& machine) {
    constexpr std::size_t kSteps = 100'000;
    if (machine.thread_count() < lang::limits::kThreads || !machine.uses(lang::OpCode::Spawn))
        return {};
    const vm::Fault fault = sample_run(machine, vm::Policy::Oldest, kSteps,
                                       [](const vm::View&, vm::Move) { return true; });
    return fault.cause == vm::Cause::TooManyThreads ? fault : vm::Fault{};
}

/// Samples a run when first asked, since most searches never need to know.
class LongLoops {
public:
    explicit LongLoops(const vm::Machine& machine) : machine_(machine) {}

    const std::optional<lang::CountedLoop>& first() {
        if (!first_) first_ = vm::find_long_loop(machine_);
        return *first_;
    }
    bool are_hopeless() {
        if (!are_hopeless_) are_hopeless_ = first() && vm::has_hopeless_loops(machine_);
        return *are_hopeless_;
    }

private:
    const vm::Machine& machine_;
    std::optional<std::optional<lang::CountedLoop>> first_;
    std::optional<bool> are_hopeless_;
};

Report search(const vm::Machine& machine, const Request& request, FindingLog& log) {
    Report report;
    if (request.plain || machine.initial_fault()) {
        report = StateSpace(machine, request).report(request);
        for (Finding& finding : report.findings) log.add(std::move(finding), Route::Shortest);
    } else {
        report = search_in_stages(machine, request, log);
        report.cautions = log.cautions;
    }
    report.findings = log.findings();
    if (log.has_enough()) report.stop_short(Ending::FirstFinding);
    return report;
}

}  // namespace

Report check(const vm::Machine& machine, const Request& request) {
    LongLoops long_loops(machine);
    Request bounded = request;
    FindingLog log(machine, bounded);
    const vm::Fault crowd = too_many_threads(machine);
    bounded.limits.is_hopeless = [&] {
        // A program that has failed is not worth a long wait.
        return request.gives_up_on_long_loops &&
               (crowd ||
                (long_loops.first() && (!log.kinds().empty() || long_loops.are_hopeless())));
    };
    Report report = search(machine, bounded, log);
    if (report.ending == Ending::FirstFinding) return report;
    if (crowd && report.ending != Ending::Interrupted) {
        report.ending = Ending::MachineLimit;
        report.machine_limit = crowd;
    }
    if (report.overtaking) remove_idle_laps(machine, *report.overtaking);
    if (report.complete() || report.ending == Ending::MachineLimit) return report;
    report.long_loop = long_loops.first();
    // In proportion, so that a small search stays quick.
    if (!report.long_loop) report.growth = find_growth(machine, report.states);
    if (!report.long_loop && !report.growth)
        report.bottleneck = find_bottleneck(machine, report.states);
    return report;
}

}  // namespace interleave::prover
