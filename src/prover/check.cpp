#include "prover/check.hpp"

#include <utility>

#include "prover/growth.hpp"
#include "prover/idle_laps.hpp"
#include "prover/reduced/search.hpp"
#include "prover/state_space.hpp"
#include "vm/trial/long_loop.hpp"

namespace interleave::prover {

namespace {

constexpr std::size_t kStatesBesideLongLoop = 300'000;
constexpr std::uint64_t kWorkBesideLongLoop = 30'000'000;

Report search(const vm::Machine& machine, const Request& request) {
    if (request.plain) return StateSpace(machine, request).report(request);
    if (std::optional<Report> report = ReducedSearch(machine, request, true).run())
        return std::move(*report);
    return *ReducedSearch(machine, request, false).run();
}

}  // namespace

Report check(const vm::Machine& machine, const Request& request) {
    const std::optional<lang::CountedLoop> long_loop =
        machine.is_dynamic() ? vm::find_long_loop(machine) : std::nullopt;
    Request bounded = request;
    if (long_loop && request.gives_up_on_long_loops) {
        bounded.limits.max_states = std::min(request.limits.max_states, kStatesBesideLongLoop);
        bounded.limits.max_work = std::min(request.limits.max_work, kWorkBesideLongLoop);
    }
    Report report = search(machine, bounded);
    if (!report.complete() && report.ending != Ending::MachineLimit) report.long_loop = long_loop;
    for (Finding& finding : report.findings) remove_idle_laps(machine, finding);
    if (report.overtaking) remove_idle_laps(machine, *report.overtaking);
    // In proportion, so that a small search stays quick.
    if (!report.complete() && report.ending != Ending::MachineLimit && !long_loop)
        report.growth = find_growth(machine, report.states);
    return report;
}

}  // namespace interleave::prover
