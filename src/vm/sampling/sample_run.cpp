#include "vm/sampling/sample_run.hpp"

#include <algorithm>
#include <random>
#include <vector>

namespace interleave::vm {

Fault sample_run(const Machine& machine, Policy policy, std::size_t most_steps,
                 const std::function<bool(const View&, Move)>& goes_on, std::size_t patience) {
    Fault fault = machine.initial_fault();
    State state = machine.initial_state();
    Choices choices;
    std::minstd_rand random(1);
    Move move{};
    for (std::size_t work = 0; !fault && work < most_steps;) {
        // Nobody can tell whether another thread steps first, so there is no need to ask who can.
        const lang::OpCode next = View(machine, state).op(move.thread).code;
        if (work > 0 && is_private(next) && next != lang::OpCode::Repeat && work % 64 != 0 &&
            !machine.restricts_scheduling()) {
            move = {move.thread};
        } else {
            machine.list_choices(state, choices);
            std::vector<Move>& moves = choices.moves;
            std::erase_if(moves, [](Move each) { return each.kind == MoveKind::SpuriousWake; });
            if (moves.empty()) break;
            if (work > patience) policy = Policy::Oldest;
            const auto later =
                std::ranges::find_if(moves, [&](Move other) { return other.thread > move.thread; });
            if (policy == Policy::AtRandom) move = moves[random() % moves.size()];
            if (policy == Policy::Newest) move = moves.back();
            if (policy == Policy::Oldest) move = moves.front();
            if (policy == Policy::InTurn) move = later != moves.end() ? *later : moves.front();
        }
        if (!goes_on(View(machine, state), move)) break;
        const StepResult result = machine.step(state, move);
        work += result.work;
        fault = result.fault;
    }
    return fault;
}

}  // namespace interleave::vm
