#include "game/play/player_run.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "game/play/trace_replay.hpp"
#include "game/words/finding_text.hpp"

namespace interleave::game {
namespace {

using Kind = Standing::Kind;

/// Of a call of the library.
constexpr std::size_t kLongestStep = 2000;

bool is_main(vm::Move move) {
    return move.runs_op() || move.kind == vm::MoveKind::Fire;
}

/// Unique over all plays, so that nothing cached for one is taken for another's.
std::uint64_t next_version() {
    static std::atomic<std::uint64_t> last{0};
    return ++last;
}

}  // namespace

PlayerRun::PlayerRun(vm::Machine machine, vm::FindingSet goal)
    : run_(std::move(machine)), goal_(goal) {
    go_to(0);
}

std::vector<vm::Move> PlayerRun::main_moves(ThreadId thread) const {
    std::vector<vm::Move> moves = run_.moves();
    std::erase_if(
        moves, [&](vm::Move move) { return is_over() || move.thread != thread || !is_main(move); });
    return moves;
}

std::vector<vm::Move> PlayerRun::other_moves(ThreadId thread) const {
    std::vector<vm::Move> moves = run_.moves();
    std::erase_if(
        moves, [&](vm::Move move) { return is_over() || move.thread != thread || is_main(move); });
    return moves;
}

void PlayerRun::step(ThreadId thread) {
    offer(main_moves(thread), true, true);
}

void PlayerRun::micro_step(ThreadId thread) {
    set_expanded(thread, true);
    offer(main_moves(thread), false, true);
}

void PlayerRun::step_other(ThreadId thread) {
    offer(other_moves(thread), false, true);
}

void PlayerRun::make(vm::Move move) {
    if (!is_over() && run_.is_legal(move)) take(move, false, true);
}

void PlayerRun::answer(std::size_t option) {
    if (option < question_.size())
        take(question_[option], question_in_statement_, question_starts_action_);
}

void PlayerRun::offer(std::vector<vm::Move> moves, bool whole_statement, bool starts_action) {
    if (moves.size() == 1) return take(moves.front(), whole_statement, starts_action);
    question_ = std::move(moves);
    question_in_statement_ = whole_statement;
    question_starts_action_ = starts_action;
}

std::size_t PlayerRun::steps_in_action() const {
    const std::span<const Step> past = run_.past();
    return static_cast<std::size_t>(
        std::find_if(past.rbegin(), past.rend(),
                     [](const Step& step) { return step.starts_action; }) -
        past.rbegin());
}

bool PlayerRun::statement_goes_on(ThreadId thread) const {
    const Step& last = run_.past().back();
    // Threads that are locked out stay so, and the rest should not be slowed by it.
    const bool has_news =
        standing_.finding && (is_over() || standing_.finding != vm::FindingKind::Deadlock);
    if (!last.move.runs_op() || enters_section(last.op->code) || has_news) return false;
    const lang::Op& next = run_.view().op(thread);
    // A library call is one step, with its loops; but one that spins must let the player choose
    // again.
    if (last.op->in_library && next.in_library && next.statement == last.op->statement &&
        &next != last.op)
        return steps_in_action() < kLongestStep;
    if (has(last.op->code, lang::Trait::Implicit) ||
        (has(next.code, lang::Trait::Implicit) && next.code == lang::OpCode::Allocate))
        return &next > last.op &&
               (next.statement == last.op->statement || last.op->code == lang::OpCode::Allocate ||
                has(next.code, lang::Trait::Implicit));
    if (&next <= last.op) return false;
    // Going round an endless loop is not worth a click of its own.
    return next.statement == last.op->statement || next.code == lang::OpCode::Repeat;
}

void PlayerRun::take(vm::Move move, bool whole_statement, bool starts_action) {
    while (true) {
        run_.play(move, std::exchange(starts_action, false));
        assess();
        if (!whole_statement || !statement_goes_on(move.thread)) break;
        std::vector<vm::Move> next = main_moves(move.thread);
        if (next.size() != 1) {
            offer(std::move(next), true, false);
            break;
        }
        move = next.front();
    }
    explain();
}

void PlayerRun::assess() {
    version_ = next_version();
    question_.clear();
    standing_ = {};
    standing_.loop = run_.find_loop(goal_);
    standing_.finding = finding_at_cursor(run_, standing_.loop, goal_);
    if (standing_.finding) {
        standing_.kind =
            goal_.contains(*standing_.finding) ? Kind::GoalReached : Kind::OtherFinding;
    } else if (run_.fault()) {
        standing_.kind = Kind::MachineLimit;
    } else if (run_.has_outcome()) {
        standing_.kind = Kind::Clean;
    }
}

void PlayerRun::explain() {
    if (standing_.finding) {
        standing_.explanation = explain_finding(run_, *standing_.finding, standing_.loop);
    } else if (run_.fault()) {
        standing_.explanation = {explain_machine_limit(machine(), run_.fault())};
    } else if (standing_.loop) {
        standing_.explanation = {explain_harmless_loop(run_, *standing_.loop)};
    }
}

void PlayerRun::go_to(std::size_t position) {
    run_.go_to(position);
    assess();
    explain();
}

void PlayerRun::undo() {
    run_.undo();
    go_to(run_.cursor());
}

void PlayerRun::redo() {
    run_.redo();
    go_to(run_.cursor());
}

void PlayerRun::queue_up(std::span<const vm::Move> moves) {
    const std::size_t start = run_.cursor();
    for (const vm::Move move : moves) {
        if (!run_.is_legal(move)) break;
        run_.play(move);
    }
    go_to(start);
}

void PlayerRun::set_expanded(ThreadId thread, bool expanded) {
    const vm::ThreadSet one = vm::ThreadSet::of(thread);
    expanded_ = expanded ? expanded_ | one : expanded_ - one;
}

}  // namespace interleave::game
