#include "prover/check.hpp"

#include "prover/growth.hpp"
#include "prover/idle_laps.hpp"
#include "prover/reduced/search.hpp"
#include "prover/state_space.hpp"

namespace interleave::prover {

Report check(const vm::Machine& machine, const Request& request) {
    Report report = request.plain ? StateSpace(machine, request).report(request)
                                  : ReducedSearch(machine, request).run();
    for (Finding& finding : report.findings) remove_idle_laps(machine, finding);
    if (report.overtaking) remove_idle_laps(machine, *report.overtaking);
    // In proportion, so that a small search stays quick.
    if (!report.complete() && report.ending != Ending::MachineLimit)
        report.growth = find_growth(machine, report.states);
    return report;
}

}  // namespace interleave::prover
