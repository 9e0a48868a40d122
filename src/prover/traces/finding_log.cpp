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
        const vm::Schedule before = finding.schedule;
        simplify(machine_, finding);
        if (finding.schedule != before) remove_idle_laps(machine_, finding);
    }
    if (finding.has_spurious_wakeup()) {
        if (!is_calm_complete_) search_calmly(finding.kind);
        finding.needs_spurious_wakeup = is_calm_complete_.value_or(false);
    }
    keep(std::move(finding));
}

void FindingLog::search_calmly(vm::FindingKind kind) {
    vm::Options options = machine_.options();
    options.spurious_wakeups = false;
    Request request = request_;
    request.overtaking = request.outcome_schedules = false;
    request.on_finding = [this](const Finding& finding) { keep(finding); };
    request.stops_at.add(kind);
    // The search that it is called from has memory of its own.
    request.limits.max_bytes /= 4;
    const Report calm = check({machine_.program(), options}, request);
    if (calm.ending != Ending::FirstFinding) is_calm_complete_ = calm.complete();
}

void FindingLog::keep(Finding finding) {
    if (!wants(finding.kind)) return;
    kinds_.add(finding.kind);
    if (request_.on_finding) request_.on_finding(finding);
    const auto rank = [](const Finding& each) {
        return std::pair{each.has_spurious_wakeup(), each.kind};
    };
    const auto place = std::ranges::lower_bound(findings_, rank(finding), {}, rank);
    findings_.insert(place, std::move(finding));
}

}  // namespace interleave::prover
