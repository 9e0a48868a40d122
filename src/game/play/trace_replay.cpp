#include "game/play/trace_replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "game/words/waits.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

[[noreturn]] void reject(const Run& run, vm::Move move, lang::Span place) {
    const std::string& name = run.machine().name_of(move.thread);
    std::vector<std::string> legal;
    for (const vm::Move other : run.moves()) {
        if (other.thread == move.thread) legal.push_back("'" + move_label(run.view(), other) + "'");
    }
    std::string reason = "the run is already over";
    if (!legal.empty()) {
        reason = fmt::format("here {} can only {}", name, lang::listed(legal, "or"));
    } else if (!run.moves().empty()) {
        const std::optional<Wait> wait = wait_of(run, move.thread);
        reason = name + " " + (wait ? unmarked(wait->phrase) : "has finished");
    }
    throw lang::SourceError(
        place, fmt::format("step {} cannot be taken: {}", run.cursor() + 1, reason),
        "was the trace made for this version of the code, and with the same machine flags?");
}

/// The thread's next move, if that runs an extra op.
std::optional<vm::Move> extra_move(const Run& run, ThreadId thread) {
    const auto move = std::ranges::find_if(
        run.moves(), [&](vm::Move each) { return each.thread == thread && each.runs_op(); });
    if (move == run.moves().end() || !run.view().op(thread).is_extra) return std::nullopt;
    return *move;
}

}  // namespace

std::optional<vm::FindingKind> finding_at_cursor(const Run& run, const std::optional<Loop>& loop,
                                                 vm::FindingSet wanted) {
    const std::optional<vm::FindingKind> other =
        run.final_finding() ? run.final_finding() : (loop ? loop->finding : std::nullopt);
    if (other && wanted.contains(*other)) return other;
    const bool is_locked_out = !run.locked_out().empty();
    if (is_locked_out && wanted.contains(vm::FindingKind::Deadlock))
        return vm::FindingKind::Deadlock;
    if (wanted.contains(vm::FindingKind::DataRace) && !run.fault() &&
        run.machine().find_race(run.state()))
        return vm::FindingKind::DataRace;
    return !other && is_locked_out ? vm::FindingKind::Deadlock : other;
}

Replay replay(const vm::Machine& machine, const level::Trace& trace, vm::FindingSet wanted,
              std::size_t max_work) {
    Replay result{Run(machine), {}, {}};
    Run& run = result.run;
    std::size_t work = 0;
    std::optional<std::size_t> cycle_start;
    lang::Span place;
    const auto play = [&](vm::Move move) {
        if (!run.is_legal(move)) reject(run, move, place);
        run.play(move);
        work += run.past().back().result.work;
        if (work > max_work)
            throw lang::SourceError(place, "the trace takes too long to replay",
                                    "find a shorter way");
    };
    const auto play_extras = [&](ThreadId thread) {
        while (const std::optional<vm::Move> move = extra_move(run, thread)) play(*move);
    };
    for (std::size_t i = 0; i < trace.moves.size(); ++i) {
        const vm::Move move = trace.moves[i];
        if (i < trace.places.size()) place = trace.places[i];
        if (i == trace.cycle_start) cycle_start = run.cursor();
        const std::size_t before = run.cursor();
        if (trace.extras && !trace.extras->contains(i) && move.runs_op()) play_extras(move.thread);
        // An extra op may fail first, where the op after it used to.
        if (run.cursor() == before || !run.fault() || i + 1 < trace.moves.size()) play(move);
    }
    result.loop = cycle_start ? run.loop_from(*cycle_start) : run.find_loop(wanted);
    result.finding = finding_at_cursor(run, result.loop, wanted);
    if (!trace.extras || result.loop || (result.finding && wanted.contains(*result.finding)))
        return result;
    // The threads may stand just short of a race, or of a lock.
    const std::size_t end = run.cursor();
    for (const ThreadId thread : machine.threads()) play_extras(thread);
    if (const auto later = finding_at_cursor(run, {}, wanted);
        later && !run.fault() && wanted.contains(*later)) {
        result.finding = later;
    } else {
        run.go_to(end);
        run.forget_future();
    }
    return result;
}

Replay replay(const vm::Machine& machine, const prover::Finding& finding) {
    level::Trace trace;
    trace.moves = finding.schedule;
    trace.moves.insert(trace.moves.end(), finding.cycle.begin(), finding.cycle.end());
    if (!finding.cycle.empty()) trace.cycle_start = finding.schedule.size();
    return replay(machine, trace, {finding.kind});
}

prover::Finding split_at_loop(const Run& run, const std::optional<Loop>& loop) {
    prover::Finding finding{{}, run.schedule(), {}};
    if (loop && loop->finding) {
        finding.cycle.assign(finding.schedule.begin() + static_cast<std::ptrdiff_t>(loop->start),
                             finding.schedule.end());
        finding.schedule.resize(loop->start);
    }
    return finding;
}

}  // namespace interleave::game
