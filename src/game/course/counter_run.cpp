#include "game/course/counter_run.hpp"

#include <cstddef>
#include <string>

#include "game/play/trace_replay.hpp"

namespace interleave::game {

std::optional<CounterRun> find_counter_run(const level::Level& level, const level::Reason& reason,
                                           const prover::Limits& limits) {
    if (!reason.has_counter_run()) return std::nullopt;
    const std::string& code = reason.edited_code.empty() ? level.code : reason.edited_code;
    const vm::Machine machine = level.compile(code);
    prover::Request request;
    request.limits = limits;
    if (reason.never.empty()) {
        const prover::Report report = prover::check(machine, request);
        if (report.findings.empty()) return std::nullopt;
        const prover::Finding& found = report.findings.front();
        return CounterRun{machine, replay(machine, found).run.schedule(), {found.kind}};
    }
    // An invariant adds no op to any thread, so its run is also one of the code without it.
    const vm::Machine watched = level.compile(reason.code_to_search(level.code));
    request.liveness = false;
    request.stops_at = {vm::FindingKind::Assertion};
    const prover::Report report = prover::check(watched, request);
    const prover::Finding* found = report.find(vm::FindingKind::Assertion);
    if (found == nullptr ||
        !watched.program().invariants.back().owns(replay(watched, *found).run.fault().op))
        return std::nullopt;
    return CounterRun{machine, found->schedule, {}};
}

}  // namespace interleave::game
