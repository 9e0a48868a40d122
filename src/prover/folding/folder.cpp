#include "prover/folding/folder.hpp"

#include <algorithm>
#include <optional>

#include "prover/symmetry/block_names.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::prover {
namespace {

using lang::Op;
using lang::OpCode;

/// End the folding of a private loop that is endless, and of one that has a condition.
constexpr std::size_t kMostFoldedInLap = 256;
constexpr std::size_t kMostFolded = 65'536;
/// After so many private ops in a row, as many more are run one by one, to see if they only spin.
constexpr std::size_t kPrivateOpsUnwatched = 128;

/// For a thread that is alone, there is then no state in between that anything could tell.
bool has_one_way_on(const vm::View& view, ThreadId thread) {
    const OpCode code = view.op(thread).code;
    return code != OpCode::Pick && code != OpCode::Remainder && !own_obstacle(view, thread) &&
           spins_on(view, thread).empty();
}

/// A thread that has yet to be created counts too.
bool is_idle(const vm::View& view, ThreadId thread) {
    return view.asleep(thread) || view.finished(thread);
}

/// Tells when a thread is only going round and round. A stride must end in the same place whatever
/// the search has forgotten, so the answer cannot depend on dead values or on the names of blocks.
class SpinWatch {
public:
    [[nodiscard]] bool is_spinning(const vm::State& state, const Op& op) {
        if (++steps_ == next_look_) {
            next_look_ *= 2;
            watched_ = &op;
            earlier_.clear();
        } else if (&op == watched_ && looks(state)) {
            return true;
        }
        if (op.code == OpCode::Malloc || op.code == OpCode::Allocate) watched_ = nullptr;
        return false;
    }

private:
    bool looks(const vm::State& state) {
        // After one lap, the dead values that a lap writes have settled.
        if (earlier_.empty()) {
            earlier_ = state;
            return false;
        }
        // Only once, since memory may be large.
        watched_ = nullptr;
        return state == earlier_;
    }

    std::size_t steps_ = 0;
    std::size_t next_look_ = 32;
    const Op* watched_ = nullptr;
    vm::State earlier_;
};

}  // namespace

Folder::Folder(const vm::Machine& machine, FoldRules rules)
    : machine_(machine),
      rules_(rules),
      independence_(machine, rules),
      locks_(machine),
      tracer_(machine, independence_, locks_),
      acts_(independence_.sharing() != nullptr ? independence_.sharing()->acts() : nullptr) {}

void Folder::set_twins(const Twins& twins, const vm::View& start) {
    independence_.set_twins(twins);
    for (const ThreadId thread : machine_.threads()) watch_names(start, thread);
}

void Folder::watch_names(const vm::View& view, ThreadId thread) const {
    const Twins* const twins = independence_.twins();
    if (twins == nullptr || twins->all().empty()) return;
    const Op& op = view.op(thread);
    if (has(op.code, lang::Trait::ManagesThreads))
        told_apart_ = told_apart_ | twins->told_apart_by(view, thread);
    if (!has_target(op.code) || !view.variable(op.target).may_be_in_block()) return;
    const std::optional<vm::Address> target = view.target(thread);
    if (!target) return;
    if (!uses_object(op.code)) {
        // It copies a lock, and with that the tag of its owner.
        if (reads_memory(op.code) && locks_.covers(*target)) told_apart_ = twins->all();
    } else if (has(view.variable(op.target).type, lang::TypeTrait::NamesThread) &&
               op.code != OpCode::Initialise && !locks_.keeps_owner_of(view, *target)) {
        told_apart_ = told_apart_ | (twins->of(thread) & twins->all());
    }
}

bool Folder::is_alone(const vm::View& view, ThreadId thread) const {
    return thread == ThreadId{} &&
           (absent_threads(view) | vm::ThreadSet::of(thread)) == machine_.threads() &&
           machine_.program().possibles.empty() && machine_.daemons().empty();
}

vm::ThreadSet Folder::sift(const vm::State& state, std::vector<vm::Move>& moves) const {
    vm::ThreadSet put_off;
    if (rules_.keeps_fairness) return put_off;
    const vm::View view(machine_, state);
    std::erase_if(moves, [&](vm::Move move) {
        if (move.kind != vm::MoveKind::Run || !independence_.can_put_off(view, move.thread))
            return move.kind == vm::MoveKind::Stay;
        put_off.add(move.thread);
        return true;
    });
    const auto is_incidental = [&](vm::Move move) {
        return move.kind == vm::MoveKind::SpuriousWake || view.op(move.thread).winds_down;
    };
    if (!put_off.empty() && std::ranges::all_of(moves, is_incidental))
        moves.push_back({put_off.front()});
    return put_off;
}

bool Folder::take(Walk& walk, vm::Move move) const {
    const vm::View before(machine_, walk.state);
    const Op& op = before.op(move.thread);
    Sharing* const sharing = move.runs_op() ? independence_.sharing() : nullptr;
    if (watches_addresses_ && move.runs_op() && looks_at_address(before, move.thread))
        has_seen_address_ = true;
    if (walk.footprint != nullptr && walk.footprint->is_complete)
        tracer_.trace_op(before, move.thread, *walk.footprint);
    if (sharing != nullptr &&
        (op.code == OpCode::SemaphoreWait || op.code == OpCode::SemaphoreSignal) &&
        !independence_.is_unnoted(op.target))
        sharing->follow_permit(walk.state, move.thread);
    const bool traces = walk.footprint != nullptr && walk.footprint->is_complete;
    const bool is_group =
        sharing != nullptr && (op.code == OpCode::AtomicBegin || op.code == OpCode::AssertBegin);
    std::optional<ActWatch> watch;
    if (acts_ != nullptr && move.runs_op()) watch.emplace(before, move.thread);
    log_.clear();
    rules_.cautions->note_move(before, move);
    const vm::StepResult result =
        machine_.step(walk.state, move, traces || is_group || watch ? &log_ : nullptr);

    Stride& total = walk.total;
    if (result.fault && !machine_.has_outcome(walk.state, result.fault)) total.fault = result.fault;
    total.add(result);
    rules_.cautions->note_result(result);
    total.work += result.work;
    if (walk.moves != nullptr) walk.moves->push_back(move);
    const vm::View after(machine_, walk.state);
    if (traces) {
        // A failing `final` logs its reads too.
        if (result.fault) walk.footprint->is_complete = false;
        tracer_.trace_events(after, move.thread, log_, *walk.footprint);
    }
    // In another order, the block might still have been there.
    if (sharing != nullptr && total.fault)
        sharing->note_block(after, move.thread, total.fault.detail, Use::Read);
    if (watch) watch->add_acts(log_, *acts_);
    return (!is_group || independence_.judge_group(after, move.thread, log_)) && !total.fault;
}

bool Folder::take_if_free(Walk& walk, ThreadId thread, Freedom freedom) const {
    if (freedom < Freedom::Free && walk.footprint != nullptr && walk.footprint->is_complete)
        tracer_.trace_stop(vm::View(machine_, walk.state), thread, freedom, *walk.footprint);
    if (freedom < Freedom::Free) return false;
    if (freedom == Freedom::Tentative) before_attempt_ = walk.state;
    const Stride so_far = walk.total;
    const std::size_t acts_so_far = acts_ != nullptr ? acts_->size() : 0;
    if (take(walk, {thread})) return true;
    if (freedom == Freedom::Tentative) walk.state = before_attempt_;
    walk.total = so_far;
    if (acts_ != nullptr) acts_->resize(acts_so_far);
    if (walk.moves != nullptr) walk.moves->pop_back();
    return false;
}

bool Folder::can_pass(Walk& walk, ThreadId thread) const {
    const vm::View view(machine_, walk.state);
    return independence_.only_gathers(view, thread) &&
           independence_.sharing()->can_pass(view, thread, *view.target(thread));
}

void Folder::fold(Walk& walk, ThreadId thread, bool is_mover) const {
    if (machine_.restricts_scheduling()) return;
    bool runs_on = is_mover && is_alone(vm::View(machine_, walk.state), thread);
    SpinWatch watch;
    std::optional<std::size_t> watched_until;
    for (std::size_t count = 0; count < kMostFolded && !walk.total.fault; ++count) {
        if (!rules_.keeps_last_step && count >= watched_until.value_or(0)) {
            const std::size_t ran = machine_.run_private_ops(
                walk.state, thread, watched_until ? kMostFolded - count : kPrivateOpsUnwatched,
                watches_addresses_);
            count += ran;
            if (ran == kPrivateOpsUnwatched && !watched_until) watched_until = count + ran;
            walk.total.work += ran;
            if (walk.moves != nullptr) walk.moves->insert(walk.moves->end(), ran, {thread});
        }
        const vm::View view(machine_, walk.state);
        watch_names(view, thread);
        if (independence_.can_flush(view, thread)) {
            take(walk, {thread, vm::MoveKind::Flush, 0});
            continue;
        }
        const Op& op = view.op(thread);
        // Else an endless loop would be all one stride, and its cycle needlessly long.
        if (op.code == OpCode::Repeat && count >= kMostFoldedInLap) return;
        if (watch.is_spinning(walk.state, op)) return;
        // Progress counts for the thread that made the move, so others stop short of it.
        const bool is_groups_start =
            op.code == OpCode::AtomicBegin || op.code == OpCode::AssertBegin;
        if (!is_mover && (is_groups_start || (rules_.keeps_fairness && op.progress))) return;
        Freedom freedom = independence_.judge(view, thread);
        if (walk.is_gathering && !is_private(op.code)) {
            const bool passes = freedom == Freedom::Bound && can_pass(walk, thread);
            if (passes) {
                freedom = Freedom::Tentative;
                walk.total.rivals = walk.total.rivals | independence_.rivals(view, thread);
            }
            walk.is_gathering = passes || op.code == OpCode::Load || op.code == OpCode::Store;
        }
        runs_on = runs_on && op.code != OpCode::Repeat;
        if (runs_on && has_one_way_on(view, thread)) {
            take(walk, {thread});
        } else if (!take_if_free(walk, thread, freedom)) {
            return;
        }
        runs_on = runs_on && op.code != OpCode::Spawn;
    }
}

vm::ThreadSet Folder::fold_woken(Walk& walk, vm::ThreadSet idle) const {
    vm::ThreadSet woken;
    for (vm::ThreadSet before = idle | machine_.threads(); before != woken;) {
        before = woken;
        for (const ThreadId thread : idle - woken) {
            if (is_idle(vm::View(machine_, walk.state), thread)) continue;
            woken.add(thread);
            fold(walk, thread, false);
        }
    }
    return woken;
}

Stride Folder::start(vm::State& state, vm::Schedule* moves) const {
    Sharing* const sharing = independence_.sharing();
    // Whatever is free at the start comes only once, and so is no part of any cycle.
    if (rules_.keeps_fairness && sharing != nullptr && machine_.uses(OpCode::Spawn) &&
        !(rules_.keeps_waits && machine_.program().has_sections())) {
        FoldRules unfair = rules_;
        unfair.keeps_fairness = false;
        Folder opener(machine_, unfair);
        opener.watch_addresses(watches_addresses_);
        const Stride opening = opener.start(state, moves);
        has_seen_address_ = has_seen_address_ || opener.has_seen_address_;
        return opening;
    }
    if (acts_ != nullptr) acts_->clear();
    Walk walk{state, moves, nullptr};
    for (const ThreadId thread : fold_woken(walk, machine_.threads())) {
        if (sharing != nullptr) sharing->note_stop(vm::View(machine_, state), thread);
    }
    return walk.total;
}

Stride Folder::stride(vm::State& state, vm::Move move, vm::Schedule* moves,
                      Footprint* footprint) const {
    const vm::View view(machine_, state);
    Sharing* const sharing = independence_.sharing();
    if (acts_ != nullptr) acts_->clear();
    vm::ThreadSet idle;
    for (const ThreadId thread : machine_.threads() - vm::ThreadSet::of(move.thread)) {
        if (is_idle(view, thread)) idle.add(thread);
    }
    bool is_free = false;
    if (sharing != nullptr) {
        is_free = move.runs_op() ? independence_.judge(view, move.thread) >= Freedom::Free
                                 : move.kind == vm::MoveKind::Flush && move.choice == 0 &&
                                       independence_.can_flush(view, move.thread);
    }
    watch_names(view, move.thread);
    const bool winds_down = view.op(move.thread).winds_down;
    Walk walk{state, moves, footprint};
    Stride& total = walk.total;
    if (footprint != nullptr) tracer_.trace_start(view, move.thread, *footprint);
    total.rivals = independence_.rivals(view, move.thread);
    walk.is_gathering = move.runs_op() && !is_free && independence_.only_gathers(view, move.thread);
    is_free = take(walk, move) && is_free;
    if (move.kind != vm::MoveKind::Stay && (move.is_thread_step() || !rules_.keeps_fairness))
        fold(walk, move.thread, true);
    walk.is_gathering = false;
    const vm::ThreadSet moved = fold_woken(walk, idle) | vm::ThreadSet::of(move.thread);
    if (sharing != nullptr && !rules_.keeps_fairness) {
        for (const ThreadId thread : moved) sharing->note_stop(vm::View(machine_, state), thread);
    }
    // A `main` that winds down is owed no turn, so its progress must not hide a livelock.
    if (total.fault || (winds_down && total.progress)) {
        total.rivals = machine_.threads();
    } else {
        total.is_solo = is_free && !rules_.keeps_fairness;
    }
    return total;
}

}  // namespace interleave::prover
