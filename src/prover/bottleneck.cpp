#include "prover/bottleneck.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "vm/sampling/sample_run.hpp"

namespace interleave::prover {
namespace {

constexpr std::size_t kMostSteps = 200'000;
/// Two threads, or two rounds, are as few as can show anything.
constexpr std::size_t kFewest = 2;

/// One thread's dealings with one loop.
struct Rounds {
    std::size_t in_a_row = 0;
    Word last_a = 0;
    Word last_b = 0;
    std::size_t shared_steps_before = 0;
};

struct LoopWeight {
    std::size_t rounds = 0;
    /// Of all threads, inside it.
    std::size_t shared_steps = 0;
};

}  // namespace

Bottleneck find_bottleneck(const vm::Machine& machine, std::size_t states_searched) {
    const std::vector<lang::CountedLoop>& loops = machine.program().loops;
    std::vector<LoopWeight> weights(loops.size());
    std::vector<std::size_t> shared_steps(machine.thread_count());
    std::map<std::pair<const lang::Op*, ThreadId>, Rounds> rounds;
    sample_run(
        machine, vm::Policy::InTurn, std::min(kMostSteps, 1000 + 2 * states_searched),
        [&](const vm::View& view, vm::Move move) {
            const lang::Op& op = view.op(move.thread);
            std::size_t& steps = shared_steps[index_of(move.thread)];
            if (has_target(op.code) && view.unfinished().size() > 1) ++steps;
            if (op.code != lang::OpCode::Branch || op.in_library || move.kind != vm::MoveKind::Run)
                return true;
            const auto loop = std::ranges::find(loops, view.code(move.thread).statement_of(op).span,
                                                &lang::CountedLoop::span);
            if (loop == loops.end()) return true;
            Rounds& own = rounds[{&op, move.thread}];
            const Word a = view.value(move.thread, op.a);
            const Word b = view.value(move.thread, op.b);
            // A loop that waits is not counting.
            if (own.in_a_row > 0 && a == own.last_a && b == own.last_b) return true;
            LoopWeight& weight = weights[static_cast<std::size_t>(loop - loops.begin())];
            if (own.in_a_row > 0) weight.shared_steps += steps - own.shared_steps_before;
            own = {op.calculate(view.frame(move.thread)) != 0 ? own.in_a_row + 1 : 0, a, b, steps};
            weight.rounds = std::max(weight.rounds, own.in_a_row);
            return true;
        });

    Bottleneck found;
    std::size_t heaviest = 0;
    for (std::size_t i = 0; i < loops.size(); ++i) {
        if (weights[i].rounds <= kFewest || weights[i].shared_steps <= heaviest) continue;
        heaviest = weights[i].shared_steps;
        found.loop = loops[i];
        found.rounds = weights[i].rounds;
    }
    std::map<std::uint32_t, vm::ThreadSet> by_declaration;
    for (const ThreadId thread : machine.threads()) {
        if (shared_steps[index_of(thread)] > 0)
            by_declaration[machine.program().thread(thread).code.span.begin].add(thread);
    }
    for (const auto& [declaration, threads] : by_declaration) {
        if (threads.size() > std::max(static_cast<int>(kFewest), found.threads.size()))
            found.threads = threads;
    }
    return found;
}

}  // namespace interleave::prover
