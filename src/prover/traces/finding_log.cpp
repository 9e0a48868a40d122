#include "prover/traces/finding_log.hpp"

#include <algorithm>
#include <utility>

#include "prover/traces/idle_laps.hpp"
#include "prover/traces/simplify.hpp"

namespace interleave::prover {

void FindingLog::add(Finding finding, Route route) {
    if (!wants(finding.kind)) return;
    remove_idle_laps(machine_, finding);
    if (route == Route::Any && !is_cycle(finding.kind)) {
        simplify(machine_, finding);
        remove_idle_laps(machine_, finding);
    }
    kinds_.add(finding.kind);
    if (request_.on_finding) request_.on_finding(finding);
    const auto place = std::ranges::lower_bound(findings_, finding.kind, {}, &Finding::kind);
    findings_.insert(place, std::move(finding));
}

}  // namespace interleave::prover
