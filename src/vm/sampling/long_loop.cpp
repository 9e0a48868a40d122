#include "vm/sampling/long_loop.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>
#include <vector>

#include "vm/sampling/sample_run.hpp"

namespace interleave::vm {

namespace {

/// Shows each further round of a long loop, with its number, for as long as `goes_on` says. False
/// if the sample ends before the loops do.
template <typename GoesOn>
bool watch_long_loops(const Machine& machine, const GoesOn& goes_on) {
    constexpr std::size_t kSteps = 300'000;
    // If no loop gets farther than before in so many, none is on its way to being long.
    constexpr std::size_t kStepsOfPatience = 1500;
    const std::vector<lang::CountedLoop>& loops = machine.program().loops;
    if (loops.empty()) return true;
    struct Count {
        std::size_t rounds = 0;
        Word last_a = 0;
        Word last_b = 0;
        std::size_t most_rounds = 0;
    };
    std::map<std::pair<const lang::Op*, ThreadId>, Count> counts;
    std::size_t steps = 0;
    std::size_t patience = kStepsOfPatience;
    sample_run(machine, Policy::InTurn, 2 * kSteps, [&](const View& view, Move move) {
        if (patience-- == 0 || ++steps == kSteps) return false;
        const lang::Op& op = view.op(move.thread);
        if (op.code != lang::OpCode::Branch || op.in_library || move.kind != MoveKind::Run)
            return true;
        Count& count = counts[{&op, move.thread}];
        const Word a = view.value(move.thread, op.a);
        const Word b = view.value(move.thread, op.b);
        if (a == count.last_a && b == count.last_b) return true;
        // A test that comes out false ends the loop, and the next time round starts afresh.
        count = {op.calculate(view.frame(move.thread)) != 0 ? count.rounds + 1 : 0, a, b,
                 std::max(count.most_rounds, count.rounds)};
        if (count.rounds > count.most_rounds) patience = kStepsOfPatience;
        if (count.rounds < kLongLoop) return true;
        const lang::Span statement = view.code(move.thread).statement_of(op).span;
        const auto loop = std::ranges::find(loops, statement, &lang::CountedLoop::span);
        return loop == loops.end() || view.unfinished().size() < 2 ||
               goes_on(*loop, move.thread, count.rounds);
    });
    return steps < kSteps;
}

}  // namespace

std::optional<lang::CountedLoop> find_long_loop(const Machine& machine) {
    std::optional<lang::CountedLoop> found;
    watch_long_loops(machine, [&](const lang::CountedLoop& loop, ThreadId, std::size_t) {
        found = loop;
        return false;
    });
    return found;
}

bool has_hopeless_loops(const Machine& machine) {
    constexpr double kStatesThatFit = 30e6;
    std::map<ThreadId, std::size_t> longest;
    const bool has_seen_all = watch_long_loops(
        machine, [&](const lang::CountedLoop&, ThreadId thread, std::size_t rounds) {
            longest[thread] = std::max(longest[thread], rounds);
            return true;
        });
    // Each thread can be in any of its rounds, though they may be twins.
    double states = 1;
    for (double threads = 0; const std::size_t rounds : longest | std::views::values)
        states *= static_cast<double>(rounds) / ++threads;
    return !longest.empty() && (!has_seen_all || states > kStatesThatFit);
}

}  // namespace interleave::vm
