#include "vm/sampling/sample_run.hpp"

#include <algorithm>
#include <optional>
#include <random>
#include <vector>

#include "vm/turns/moves.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::vm {
namespace {

/// The policy's choice, if that is an ordinary step and can be told without listing every move.
std::optional<Move> obvious_move(const View& view, Policy policy, ThreadId last) {
    const Machine& machine = view.machine();
    if (policy == Policy::AtRandom || machine.restricts_scheduling() ||
        machine.memory().delays_stores())
        return std::nullopt;
    const std::size_t count = machine.thread_count();
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t in_turn = policy == Policy::InTurn ? (index_of(last) + 1 + i) % count : i;
        const Move move{id_at<ThreadId>(policy == Policy::Newest ? count - 1 - i : in_turn)};
        const lang::OpCode code = view.op(move.thread).code;
        if (code == lang::OpCode::Remainder || has(code, lang::Trait::TimesOut)) break;
        if (code == lang::OpCode::End) continue;
        if (is_legal(view, move)) return move;
        if (!own_obstacle(view, move.thread)) break;
    }
    return std::nullopt;
}

}  // namespace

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
        if (work > patience) policy = Policy::Oldest;
        if (work > 0 && is_private(next) && next != lang::OpCode::Repeat && work % 64 != 0 &&
            !machine.restricts_scheduling()) {
            move = {move.thread};
        } else if (const auto obvious = obvious_move({machine, state}, policy, move.thread)) {
            move = *obvious;
        } else {
            machine.list_choices(state, choices);
            std::vector<Move>& moves = choices.moves;
            std::erase_if(moves, [](Move each) { return each.kind == MoveKind::SpuriousWake; });
            if (moves.empty()) break;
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
