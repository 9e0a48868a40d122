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

constexpr std::size_t kStatesBesideLongLoop = 300'000;
constexpr std::uint64_t kWorkBesideLongLoop = 30'000'000;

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

Report search(const vm::Machine& machine, const Request& request) {
    FindingLog log(machine, request);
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
    // Threads that are declared have loops written to be searched, however long.
    const std::optional<lang::CountedLoop> long_loop =
        machine.uses(lang::OpCode::Spawn) ? vm::find_long_loop(machine) : std::nullopt;
    Request bounded = request;
    const vm::Fault crowd = too_many_threads(machine);
    if ((long_loop || crowd) && request.gives_up_on_long_loops) {
        bounded.limits.max_states = std::min(request.limits.max_states, kStatesBesideLongLoop);
        bounded.limits.max_work = std::min(request.limits.max_work, kWorkBesideLongLoop);
    }
    Report report = search(machine, bounded);
    if (report.ending == Ending::FirstFinding) return report;
    if (crowd && report.ending != Ending::Interrupted) {
        report.ending = Ending::MachineLimit;
        report.machine_limit = crowd;
    }
    if (report.overtaking) remove_idle_laps(machine, *report.overtaking);
    if (report.complete() || report.ending == Ending::MachineLimit) return report;
    report.long_loop = long_loop;
    // In proportion, so that a small search stays quick.
    if (!long_loop) report.growth = find_growth(machine, report.states);
    if (!long_loop && !report.growth) report.bottleneck = find_bottleneck(machine, report.states);
    return report;
}

}  // namespace interleave::prover
