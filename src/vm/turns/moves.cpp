// The legal moves in a state.

#include "vm/turns/moves.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "vm/facilities/interrupts.hpp"
#include "vm/library/chance.hpp"
#include "vm/turns/scheduling.hpp"

namespace interleave::vm {
namespace {

using lang::OpCode;

void add_runs(const View& view, ThreadId thread, std::vector<Move>& moves) {
    const ThreadSet candidates =
        uses_object(view.op(thread).code) ? wake_candidates(view, thread) : ThreadSet();
    if (candidates.size() < 2) return moves.push_back({thread});
    for (const ThreadId woken : candidates)
        moves.push_back({thread, MoveKind::Run, static_cast<std::uint8_t>(woken)});
}

void add_picks(const View& view, ThreadId thread, Choices& into) {
    const Word range = view.value(thread, view.op(thread).a);
    into.samples_chance = into.samples_chance || chance::is_sampled(range);
    for (std::size_t option = 0; option < chance::option_count(range); ++option)
        into.moves.push_back({thread, MoveKind::Pick, static_cast<std::uint8_t>(option)});
}

void add_thread_moves(const View& view, ThreadId thread, Choices& into) {
    const Obstacle::Kind own = own_obstacle(view, thread).kind;
    const OpCode code = view.op(thread).code;
    const bool can_time_out = own == Obstacle::Kind::Asleep && has(code, lang::Trait::TimesOut);
    if (own != Obstacle::Kind::None && !can_time_out) return;

    const Obstacle::Kind denied = view.machine().restricts_scheduling()
                                      ? scheduling::denial(view, thread).kind
                                      : Obstacle::Kind::None;
    // Under these two policies a thread is merely passed over. It is still owed a turn, and it
    // needs no processor to go on resting or to have its time run out.
    const bool passed_over =
        denied == Obstacle::Kind::NotYielded || denied == Obstacle::Kind::HigherPriority;
    if (denied != Obstacle::Kind::None && !passed_over) return;
    into.ready |= agent_of({thread});
    if (can_time_out) return into.moves.push_back({thread, MoveKind::TimeOut});
    if (!passed_over && code == OpCode::Pick) return add_picks(view, thread, into);
    if (!passed_over) add_runs(view, thread, into.moves);
    if (code == OpCode::Remainder) into.moves.push_back({thread, MoveKind::Stay});
}

void add_spurious_wakeups(const View& view, std::vector<Move>& moves) {
    for (const ThreadId thread : view.machine().threads()) {
        const lang::Op& op = view.op(thread);
        if (waits_on_condition(op.code) && view.asleep(thread) &&
            view.variable(op.target).discipline == lang::Discipline::Mesa) {
            moves.push_back({thread, MoveKind::SpuriousWake});
        }
    }
}

}  // namespace

void Machine::list_choices(std::span<const Word> state, Choices& into) const {
    const View view(*this, state);
    into.moves.clear();
    into.able = into.ready = 0;
    into.full_buffer = 0;
    into.samples_chance = false;
    if (restricts_scheduling_) {
        if (const ThreadSet inside = scheduling::inside_atomic(view); !inside.empty()) {
            add_runs(view, inside.front(), into.moves);
            // Half of a step is no moment at which the others could be called unable to step.
            into.able = agent_of({inside.front()});
            into.ready = ~Agents{0};
            return;
        }
    }
    for (const ThreadId thread : threads()) add_thread_moves(view, thread, into);
    if (memory_->delays_stores()) memory_->add_moves(view, into);
    for (const ThreadId handler : handlers_) interrupts::add_firings(view, handler, into.moves);
    // Never a way out of a deadlock.
    if (options_.spurious_wakeups && !into.moves.empty()) add_spurious_wakeups(view, into.moves);
    for (const Move move : into.moves) into.able |= agent_of(move);
    into.ready |= into.able;
    if (view.op(ThreadId{}).winds_down) into.ready &= ~agent_of({ThreadId{}});
}

bool is_legal(const View& view, Move move) {
    if (move != Move{move.thread} || view.machine().restricts_scheduling())
        return std::ranges::contains(view.machine().choices(view.state()).moves, move);
    return view.op(move.thread).code != OpCode::Pick && !own_obstacle(view, move.thread) &&
           wake_candidates(view, move.thread).size() < 2;
}

Choices Machine::choices(std::span<const Word> state) const {
    Choices found;
    list_choices(state, found);
    return found;
}

}  // namespace interleave::vm
