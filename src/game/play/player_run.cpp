#include "game/play/player_run.hpp"

#include <algorithm>
#include <atomic>
#include <iterator>
#include <utility>

#include "game/play/stepping.hpp"
#include "game/play/trace_replay.hpp"
#include "game/words/finding_text.hpp"
#include "game/words/names.hpp"
#include "game/words/step_links.hpp"

namespace interleave::game {
namespace {

using Kind = Standing::Kind;

/// The micro-ops that one click may run. Each copies the state, so a huge one allows fewer.
std::size_t longest_action(const vm::State& state) {
    constexpr std::size_t kWordsCopied = 20'000'000;
    return std::clamp<std::size_t>(kWordsCopied / state.size(), 16, 2000);
}

bool is_main(vm::Move move) {
    return move.runs_op() || move.kind == vm::MoveKind::Fire;
}

std::set<std::size_t> guilty_steps(const Run& run, const Standing& standing) {
    std::set<std::size_t> steps = cited_steps(standing.explanation);
    if (run.cursor() > 0 && !is_cycle(*standing.finding)) steps.insert(run.cursor());
    if (standing.finding != vm::FindingKind::Deadlock) return steps;
    // Each thread's last step is what brought it to where it is stuck.
    vm::ThreadSet stuck = run.is_deadlocked() ? run.view().unfinished() : run.locked_out();
    for (std::size_t step = run.cursor(); step > 0 && !stuck.empty(); --step) {
        const ThreadId thread = run.past()[step - 1].move.thread;
        if (stuck.contains(thread)) steps.insert(step);
        stuck = stuck - vm::ThreadSet::of(thread);
    }
    return steps;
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
    offer(main_moves(thread), Stride::Statement, true);
}

void PlayerRun::run_on(ThreadId thread, Stride stride) {
    offer(main_moves(thread), stride, true);
}

bool PlayerRun::is_on_line(ThreadId thread, const lang::Op& op) const {
    return op.code != lang::OpCode::End &&
           line_.contains(machine().program().thread(thread).code.statement_of(op).span.begin);
}

void PlayerRun::run_to(ThreadId thread, lang::Span line) {
    line_ = line;
    bool has_left = !is_on_line(thread, run_.view().op(thread));
    for (std::size_t i = run_.cursor(); has_plan_ && i < run_.steps().size(); ++i) {
        const Step& step = run_.steps()[i];
        if (step.move.thread != thread) continue;
        if (has_left && is_on_line(thread, *step.op)) return go_to(i);
        has_left = !is_on_line(thread, *step.op);
    }
    run_on(thread, Stride::ToLine);
}

void PlayerRun::micro_step(ThreadId thread) {
    set_expanded(thread, true);
    offer(main_moves(thread), Stride::MicroOp, true);
}

void PlayerRun::step_other(ThreadId thread) {
    offer(other_moves(thread), Stride::MicroOp, true);
}

void PlayerRun::make(vm::Move move) {
    if (!is_over() && run_.is_legal(move)) take(move, Stride::MicroOp, true);
}

void PlayerRun::answer(std::size_t option) {
    if (option < question_.size())
        take(question_[option], question_stride_, question_starts_action_);
}

void PlayerRun::offer(std::vector<vm::Move> moves, Stride stride, bool starts_action) {
    if (moves.size() == 1) return take(moves.front(), stride, starts_action);
    question_ = std::move(moves);
    question_stride_ = stride;
    question_starts_action_ = starts_action;
}

bool PlayerRun::goes_on(ThreadId thread, Stride stride, std::size_t start) const {
    const std::span<const Step> action = run_.past().subspan(start);
    const Step& last = action.back();
    // Threads that are locked out stay so, and the rest should not be slowed by it.
    const bool has_news =
        standing_.finding && (is_over() || standing_.finding != vm::FindingKind::Deadlock);
    if (stride == Stride::MicroOp || !last.move.runs_op() || has_news ||
        action.size() >= longest_action(run_.state()))
        return false;
    const vm::View view = run_.view();
    if (stride == Stride::Statement)
        return !enters_section(last.op->code) && continues_statement(view, thread, action);
    if (standing_.loop && standing_.loop->start >= start) return false;
    if (stride == Stride::ToLine)
        return !is_on_line(thread, view.op(thread)) || continues_statement(view, thread, action);
    // A library call is not split, and a thread is made in one go.
    const bool is_in_library = last.op->in_library && view.op(thread).in_library &&
                               continues_statement(view, thread, action);
    return stride == Stride::ToEnd || is_in_library || !touches_shared_next(view, thread);
}

void PlayerRun::play(vm::Move move, bool starts_action) {
    std::erase_if(races_, [&](const SeenRace& race) { return race.position > run_.cursor(); });
    if (failure_ && failure_->position > run_.cursor()) failure_.reset();
    run_.play(move, starts_action);
    note_race();
}

void PlayerRun::take(vm::Move move, Stride stride, bool starts_action) {
    const std::size_t start = run_.cursor();
    has_plan_ = false;
    while (true) {
        play(move, std::exchange(starts_action, false));
        assess();
        if (!goes_on(move.thread, stride, start)) break;
        std::vector<vm::Move> next = main_moves(move.thread);
        if (next.size() != 1) {
            offer(std::move(next), stride, false);
            break;
        }
        move = next.front();
    }
    explain();
}

void PlayerRun::note_race() {
    constexpr vm::FindingKind kRace = vm::FindingKind::DataRace;
    if (!machine().program().strictness.forbids_races || goal_.contains(kRace) || run_.fault() ||
        !machine().find_race(run_.state()))
        return;
    races_.push_back({run_.cursor(), explain_finding(run_, kRace, std::nullopt)});
}

const SeenRace* PlayerRun::race() const {
    const auto after = std::ranges::upper_bound(races_, run_.cursor(), {}, &SeenRace::position);
    return after == races_.begin() ? nullptr : &*std::prev(after);
}

void PlayerRun::assess() {
    version_ = next_version();
    question_.clear();
    standing_ = {};
    standing_.loop = run_.find_loop(goal_);
    standing_.finding = finding_at_cursor(run_, standing_.loop, goal_);
    if (standing_.finding) {
        standing_.title = run_.fault().cause == vm::Cause::InvariantFailed
                              ? "Invariant broken"
                              : finding_title(*standing_.finding);
        standing_.kind =
            goal_.contains(*standing_.finding) ? Kind::GoalReached : Kind::OtherFinding;
    } else if (run_.fault()) {
        standing_.kind = Kind::MachineLimit;
    } else if (run_.has_outcome()) {
        standing_.kind = Kind::Clean;
    }
}

void PlayerRun::explain() {
    if (failure_ && failure_->position == run_.cursor()) {
        standing_ = failure_->standing;
    } else if (standing_.finding) {
        standing_.explanation = explain_finding(run_, *standing_.finding, standing_.loop);
        if (failure() == nullptr)
            failure_ = Failure{run_.cursor(), standing_, guilty_steps(run_, standing_)};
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
        play(move, true);
    }
    has_plan_ = true;
    go_to(start);
}

void PlayerRun::set_expanded(ThreadId thread, bool expanded) {
    const vm::ThreadSet one = vm::ThreadSet::of(thread);
    expanded_ = expanded ? expanded_ | one : expanded_ - one;
}

}  // namespace interleave::game
