#include "prover/folding/folder.hpp"

#include <algorithm>
#include <optional>

#include "prover/folding/block_names.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::prover {
namespace {

using lang::Op;
using lang::OpCode;
using lang::Trait;

/// Ends the folding of a long or endless private loop.
constexpr std::size_t kMostFolded = 256;
/// C programs calculate for longer, and a loop that has a condition is likely to end.
constexpr std::size_t kMostFoldedInC = 65'536;
constexpr std::size_t kLargestFootprint = 24;

/// For a thread that is alone, there is then no state in between that anything could tell.
bool has_one_way_on(const vm::View& view, ThreadId thread) {
    const OpCode code = view.op(thread).code;
    return code != OpCode::Pick && code != OpCode::Remainder && !own_obstacle(view, thread) &&
           spins_on(view, thread).empty();
}

/// Tells when a thread is only going round and round. A stride must end in the same place whatever
/// the search has forgotten, so the answer cannot depend on dead values or on the names of blocks.
class SpinWatch {
public:
    [[nodiscard]] bool is_spinning(const vm::State& state, const Op& op) {
        has_allocated_ = has_allocated_ || op.code == OpCode::Malloc || op.code == OpCode::Allocate;
        if (++steps_ == next_look_) {
            next_look_ *= 2;
            watched_ = &op;
            earlier_.clear();
            return false;
        }
        if (&op != watched_ || has_allocated_) return false;
        // After one lap, the dead values that a lap writes have settled.
        if (earlier_.empty()) {
            earlier_ = state;
            return false;
        }
        // Only once, since memory may be large.
        watched_ = nullptr;
        return state == earlier_;
    }

private:
    std::size_t steps_ = 0;
    std::size_t next_look_ = 32;
    const Op* watched_ = nullptr;
    vm::State earlier_;
    bool has_allocated_ = false;
};

void add_word(Footprint& footprint, vm::Address address) {
    if (!footprint.is_complete ||
        std::find(footprint.words.begin(), footprint.words.end(), address) != footprint.words.end())
        return;
    footprint.words.push_back(address);
    footprint.is_complete = footprint.words.size() <= kLargestFootprint;
}

}  // namespace

Folder::Folder(const vm::Machine& machine, FoldRules rules, bool watches_addresses)
    : machine_(machine),
      rules_(rules),
      independence_(machine, rules),
      watches_addresses_(watches_addresses) {}

bool Folder::is_alone(const vm::View& view, ThreadId thread) const {
    for (const ThreadId other : machine_.threads() - vm::ThreadSet::of(thread)) {
        if (!view.finished(other) || vm::memory::buffered(view, other) > 0) return false;
    }
    return machine_.program().possibles.empty() && machine_.daemons().empty();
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
    const auto is_idle = [&](vm::Move move) {
        return move.kind == vm::MoveKind::SpuriousWake || view.op(move.thread).winds_down;
    };
    if (!put_off.empty() && std::ranges::all_of(moves, is_idle)) moves.push_back({put_off.front()});
    return put_off;
}

void Folder::trace_op(const vm::View& view, ThreadId thread, Footprint& footprint) const {
    const Op& op = view.op(thread);
    const std::optional<vm::Address> target = view.target(thread);
    if (target) add_word(footprint, *target);
    const auto involves_others = [&](const Op& each) {
        if (each.glued)
            return !is_private(each.code) && each.code != OpCode::Check &&
                   !reads_memory(each.code) && !writes_memory(each.code);
        if (!uses_object(each.code)) {
            return has(each.code, Trait::NamesThread) || (each.code >= OpCode::TransactionBegin &&
                                                          each.code <= OpCode::TransactionCommit);
        }
        // The other monitors hand over to a sleeper.
        return !has(each.code, Trait::OwnWordsOnly) || !target ||
               view.variable(each.target).discipline != lang::Discipline::Mesa ||
               !wake_candidates(view, thread).empty();
    };
    if (target && has(op.code, Trait::OwnWordsOnly)) {
        for (vm::Address i = 1; i < machine_.layout().variable(op.target.variable).stride; ++i)
            add_word(footprint, *target + i);
    }
    if (involves_others(op)) footprint.is_complete = false;
    for (const Op* inner = &op; inner->code != OpCode::End && (++inner)->glued;) {
        if (involves_others(*inner) || inner->code == OpCode::TransactionLoad ||
            inner->code == OpCode::TransactionStore)
            footprint.is_complete = false;
    }
}

void Folder::trace_events(const vm::EventLog& log, Footprint& footprint) const {
    bool wakes_checks = false;
    for (const vm::Event& event : log) {
        if (event.kind == vm::Event::Kind::Read || event.kind == vm::Event::Kind::Write)
            add_word(footprint, event.address);
        wakes_checks = wakes_checks || (event.kind == vm::Event::Kind::Write &&
                                        independence_.is_watched(event.address));
    }
    if (!wakes_checks) return;
    for (const vm::Address address : independence_.watched_words()) add_word(footprint, address);
    footprint.is_complete = footprint.is_complete && !independence_.checks_read_objects();
}

bool Folder::take(Walk& walk, vm::Move move) const {
    const vm::View before(machine_, walk.state);
    const Op& op = before.op(move.thread);
    Sharing* const sharing = move.runs_op() ? independence_.sharing() : nullptr;
    if (watches_addresses_ && move.runs_op() && looks_at_address(before, move.thread))
        has_seen_address_ = true;
    if (walk.footprint != nullptr) trace_op(before, move.thread, *walk.footprint);
    if (sharing != nullptr &&
        (op.code == OpCode::SemaphoreWait || op.code == OpCode::SemaphoreSignal) &&
        !independence_.is_unnoted(op.target))
        sharing->follow_permit(walk.state, move.thread);
    const bool traces = walk.footprint != nullptr && walk.footprint->is_complete;
    const bool is_group =
        sharing != nullptr && (op.code == OpCode::AtomicBegin || op.code == OpCode::AssertBegin);
    log_.clear();
    rules_.cautions->note_move(before, move);
    const vm::StepResult result =
        machine_.step(walk.state, move, traces || is_group ? &log_ : nullptr);

    Stride& total = walk.total;
    if (result.fault && !machine_.has_outcome(walk.state, result.fault)) total.fault = result.fault;
    total.add(result);
    rules_.cautions->note_result(result);
    total.marks |= result.marks;
    total.work += result.work;
    if (walk.moves != nullptr) walk.moves->push_back(move);
    if (traces) {
        // A failing `final` logs its reads too.
        if (result.fault) walk.footprint->is_complete = false;
        trace_events(log_, *walk.footprint);
    }
    const vm::View after(machine_, walk.state);
    // In another order, the block might still have been there.

    if (sharing != nullptr && total.fault)
        sharing->note_block(after, move.thread, total.fault.detail, Use::Read);
    return (!is_group || independence_.judge_group(after, move.thread, log_)) && !total.fault;
}

bool Folder::take_if_free(Walk& walk, ThreadId thread, Freedom freedom) const {
    if (freedom == Freedom::NotNow && walk.footprint != nullptr)
        trace_op(vm::View(machine_, walk.state), thread, *walk.footprint);
    if (freedom < Freedom::Free) return false;
    if (freedom == Freedom::OnTrial) before_trial_ = walk.state;
    const Stride so_far = walk.total;
    if (take(walk, {thread})) return true;
    if (freedom == Freedom::OnTrial) walk.state = before_trial_;
    walk.total = so_far;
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
    const bool is_dynamic = machine_.is_dynamic();
    const std::size_t most = is_dynamic ? kMostFoldedInC : kMostFolded;
    bool runs_on = is_dynamic && is_mover && is_alone(vm::View(machine_, walk.state), thread);
    SpinWatch watch;
    for (std::size_t count = 0; count < most && !walk.total.fault; ++count) {
        if (is_dynamic && !rules_.keeps_last_step) {
            const std::size_t ran =
                machine_.run_private_ops(walk.state, thread, most - count, watches_addresses_);
            count += ran;
            walk.total.work += ran;
            if (walk.moves != nullptr) walk.moves->insert(walk.moves->end(), ran, {thread});
        }
        const vm::View view(machine_, walk.state);
        if (independence_.can_flush(view, thread)) {
            take(walk, {thread, vm::MoveKind::Flush, 0});
            continue;
        }
        const Op& op = view.op(thread);
        // Else an endless loop would be all one stride, and its cycle needlessly long.
        if (op.code == OpCode::Repeat && count >= kMostFolded) return;
        if (is_dynamic && watch.is_spinning(walk.state, op)) return;
        // Progress and marks count for the thread that made the move, so others stop short of them.
        const bool is_groups_start =
            op.code == OpCode::AtomicBegin || op.code == OpCode::AssertBegin;
        if (!is_mover &&
            (op.marks != 0 || is_groups_start || (rules_.keeps_fairness && op.progress)))
            return;
        Freedom freedom = independence_.judge(view, thread);
        if (walk.is_gathering && !is_private(op.code)) {
            const bool passes = freedom == Freedom::Bound && can_pass(walk, thread);
            if (passes) freedom = Freedom::OnTrial;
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

Stride Folder::start(vm::State& state, vm::Schedule* moves) const {
    Walk walk{state, moves, nullptr};
    // Allocating and calling can pass a limit, which only a stride can report.
    for (const ThreadId thread : machine_.is_dynamic() ? vm::ThreadSet() : machine_.threads()) {
        fold(walk, thread, false);
        if (independence_.sharing() != nullptr)
            independence_.sharing()->note_stop(vm::View(machine_, state), thread);
    }
    return walk.total;
}

Stride Folder::stride(vm::State& state, vm::Move move, vm::Schedule* moves,
                      Footprint* footprint) const {
    // A thread that has yet to be created counts too.
    const auto is_asleep = [&](ThreadId thread) {
        const vm::View view(machine_, state);
        return view.asleep(thread) || (machine_.is_dynamic() && view.finished(thread));
    };
    vm::ThreadSet asleep;
    for (const ThreadId thread : machine_.threads()) {
        if (is_asleep(thread) && thread != move.thread) asleep.add(thread);
    }
    const vm::View view(machine_, state);
    bool is_free = false;
    if (independence_.sharing() != nullptr) {
        is_free = move.runs_op() ? independence_.judge(view, move.thread) >= Freedom::Free
                                 : move.kind == vm::MoveKind::Flush && move.choice == 0 &&
                                       independence_.can_flush(view, move.thread);
    }
    Walk walk{state, moves, footprint};
    walk.is_gathering = move.runs_op() && !is_free && independence_.only_gathers(view, move.thread);
    is_free = take(walk, move) && is_free;
    if (move.kind != vm::MoveKind::Stay && (move.is_thread_step() || !rules_.keeps_fairness))
        fold(walk, move.thread, true);
    walk.is_gathering = false;
    vm::ThreadSet moved = vm::ThreadSet::of(move.thread);
    // Then whoever it woke, and whoever they wake.
    for (bool any_woke = true; any_woke;) {
        any_woke = false;
        for (const ThreadId thread : asleep) {
            if (is_asleep(thread)) continue;
            asleep = asleep - vm::ThreadSet::of(thread);
            any_woke = true;
            moved.add(thread);
            fold(walk, thread, false);
        }
    }
    for (const ThreadId thread :
         rules_.keeps_fairness || independence_.sharing() == nullptr ? vm::ThreadSet() : moved)
        independence_.sharing()->note_stop(vm::View(machine_, state), thread);
    // A thread that makes progress may do so for ever, and would never give the others a turn.
    walk.total.is_solo =
        is_free && !rules_.keeps_fairness && !walk.total.fault && !walk.total.progress;
    return walk.total;
}

}  // namespace interleave::prover
