#include "prover/reduced/folder.hpp"

#include <algorithm>
#include <optional>

#include "prover/reduced/block_names.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/library/console.hpp"
#include "vm/memory/reach.hpp"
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

bool would_fail(const vm::View& view, ThreadId thread, const Op& op) {
    if (op.code == OpCode::LocalLoad || op.code == OpCode::LocalStore ||
        (op.code == OpCode::Index && op.extent != 0))
        return static_cast<std::uint64_t>(view.value(thread, op.target.index)) >= op.extent;
    return (op.operation == lang::Operator::Divide || op.operation == lang::Operator::Remainder) &&
           !op.calculate(view.frame(thread));
}

/// Every word of the fixed part that an op might work on.
template <typename Visit>
void for_each_address(const vm::Machine& machine, const Op& op, const Visit& visit) {
    const lang::Variable& variable = machine.program().variable(op.target.variable);
    const std::size_t length = variable.site ? 0 : variable.length();
    const bool is_fixed = !op.target.index.in_frame();
    const std::size_t first = is_fixed ? static_cast<std::size_t>(op.target.index.value) : 0;
    for (std::size_t element = first; element < std::min(length, is_fixed ? first + 1 : length);
         ++element) {
        visit(machine.layout().address({op.target.variable, static_cast<std::uint32_t>(element)}));
    }
}

/// For a thread that is alone, there is then no state in between that anything could tell.
bool has_one_way_on(const vm::View& view, ThreadId thread) {
    const OpCode code = view.op(thread).code;
    return code != OpCode::Pick && code != OpCode::Remainder && !own_obstacle(view, thread) &&
           spins_on(view, thread).empty();
}

void add_word(Footprint& footprint, vm::Address address) {
    if (!footprint.is_complete ||
        std::find(footprint.words.begin(), footprint.words.end(), address) != footprint.words.end())
        return;
    footprint.words.push_back(address);
    footprint.is_complete = footprint.words.size() <= kLargestFootprint;
}

}  // namespace

Folder::Folder(const vm::Machine& machine, bool liveness, bool watches_addresses)
    : machine_(machine),
      liveness_(liveness),
      watches_addresses_(watches_addresses),
      readers_(machine.layout().shared_size()),
      writers_(readers_.size()),
      is_watched_(readers_.size()),
      is_tried_(machine.program().variables.size()) {
    for (const ThreadId thread : machine.threads()) find_users(thread);
    for (const lang::Routine& property : machine.program().invariants) find_watched(property);
    for (const lang::Routine& property : machine.program().possibles) find_watched(property);
    // An exit can come before or after any store, and the outcome shows which.
    const bool exits = machine.program().uses(OpCode::Exit);
    for (vm::Address address = 0; exits && address < machine.layout().running(); ++address) {
        if (machine.program().variable(machine.layout().cell_at(address).variable).in_outcome())
            is_watched_[address] = true;
    }
}

void Folder::find_users(ThreadId thread) {
    for (const Op& op : machine_.program().thread(thread).code.ops) {
        if (has(op.code, Trait::Tries) || op.code == OpCode::Destroy ||
            op.code == OpCode::Initialise)
            is_tried_[index_of(op.target.variable)] = true;
        if (reads_memory(op.code))
            for_each_address(machine_, op,
                             [&](vm::Address address) { readers_[address].add(thread); });
        if (writes_memory(op.code))
            for_each_address(machine_, op,
                             [&](vm::Address address) { writers_[address].add(thread); });
    }
}

void Folder::find_watched(const lang::Routine& property) {
    for (const Op& op : property.ops) {
        if (uses_object(op.code)) watched_.is_complete = false;
        if (op.code != OpCode::Load) continue;
        for_each_address(machine_, op, [&](vm::Address address) {
            is_watched_[address] = true;
            add_word(watched_, address);
        });
    }
}

bool Folder::can_fold(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    if (is_private(op.code)) return !would_fail(view, thread, op);
    const bool is_sc = machine_.options().memory == vm::MemoryModel::Sc;
    const vm::ThreadSet self = vm::ThreadSet::of(thread);
    switch (op.code) {
        case OpCode::Yield:
        case OpCode::Progress:
        case OpCode::DisableInterrupts:
        case OpCode::EnableInterrupts: return true;
        case OpCode::Fence: return is_sc;
        case OpCode::Remainder: return !liveness_;
        case OpCode::Load:
        case OpCode::Store: {
            const std::optional<vm::Address> cell = view.target(thread);
            if (cell && vm::is_located(*cell)) return can_fold_library(view, thread);
            if (!is_sc || !cell || !(writers_[*cell] - self).empty()) return false;
            return op.code == OpCode::Load ||
                   (!is_watched_[*cell] && (readers_[*cell] - self).empty());
        }
        default:
            return has(op.code, Trait::Releases)
                       ? can_release_early(view, thread)
                       : machine_.is_dynamic() && can_fold_library(view, thread);
    }
}

bool Folder::can_fold_library(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    const lang::Program& program = machine_.program();
    const Word a = view.value(thread, op.a);
    if (own_obstacle(view, thread)) return false;
    switch (op.code) {
        case OpCode::Call:
        case OpCode::Return:
        case OpCode::OwnBlock:
        case OpCode::Expose:
        case OpCode::Self: return true;
        // Which of the threads that are alike it gets makes no difference.
        case OpCode::ReserveThread:
            return std::ranges::any_of(program.threads, [&](const lang::Thread& room) {
                return a != 0 && room.start == a;
            });
        case OpCode::Allocate: return a >= 0;
        case OpCode::Malloc: return a >= 0 && !program.reuses_blocks;
        case OpCode::Release:
        case OpCode::Free: {
            const std::optional<vm::Block> block = view.find_block(a);
            return a == 0 ||
                   (block && view.is_unseen(vm::address_in(block->id, 0, 1)) && !block->is_shared &&
                    (op.code == OpCode::Release ||
                     vm::check_free(program, a, true) == vm::Cause::None));
        }
        case OpCode::Service: return vm::console::goes_unseen(view, thread);
        case OpCode::Check: return a != 0;
        default: break;
    }
    if ((!reads_memory(op.code) && !writes_memory(op.code)) || has(op.code, Trait::RollsBack))
        return false;
    const std::optional<vm::Address> cell = view.target(thread);
    return cell && vm::is_located(*cell) && view.is_unseen(*cell) &&
           (op.code == OpCode::Load || !view.variable(op.target).is_indirect ||
            view.reach(view.frame(thread), op.target, true).cause == vm::Cause::None);
}

bool Folder::is_alone(const vm::View& view, ThreadId thread) const {
    for (const ThreadId other : machine_.threads() - vm::ThreadSet::of(thread)) {
        if (!view.finished(other) || vm::memory::buffered(view, other) > 0) return false;
    }
    return machine_.program().possibles.empty() && machine_.daemons().empty();
}

bool Folder::can_release_early(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    const lang::Variable& object = view.variable(op.target);
    const std::optional<vm::Address> cell = view.target(thread);
    if (liveness_ || !cell || vm::is_located(*cell) || view.settings(*cell) != 0 ||
        is_tried_[index_of(op.target.variable)] || own_obstacle(view, thread))
        return false;
    if (!has(object.type, lang::TypeTrait::NamesThread)) return !object.qualifiers.weak;
    return object.discipline == lang::Discipline::Mesa && view[*cell] == vm::tag_of(thread);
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

void Folder::take(vm::State& state, vm::Move move, Stride& total, vm::Schedule* moves,
                  Footprint* footprint) const {
    thread_local vm::EventLog log;
    log.clear();
    if (watches_addresses_ && move.runs_op() &&
        looks_at_address(vm::View(machine_, state), move.thread))
        has_seen_address_ = true;
    if (footprint != nullptr) trace_op(vm::View(machine_, state), move.thread, *footprint);
    const bool logs = footprint != nullptr && footprint->is_complete;
    const vm::StepResult result = machine_.step(state, move, logs ? &log : nullptr);
    if (result.fault && !machine_.has_outcome(state, result.fault)) total.fault = result.fault;
    total.progress = total.progress || result.progress;
    total.rested = total.rested || result.rested;
    total.marks |= result.marks;
    total.work += result.work;
    if (moves != nullptr) moves->push_back(move);
    if (!logs) return;
    // A failing `final` logs its reads too.
    if (result.fault) footprint->is_complete = false;
    bool wakes_checks = false;
    for (const vm::Event& event : log) {
        if (event.kind == vm::Event::Kind::Read || event.kind == vm::Event::Kind::Write)
            add_word(*footprint, event.address);
        wakes_checks =
            wakes_checks || (event.kind == vm::Event::Kind::Write && is_watched_[event.address]);
    }
    if (!wakes_checks) return;
    for (const vm::Address address : watched_.words) add_word(*footprint, address);
    footprint->is_complete = footprint->is_complete && watched_.is_complete;
}

void Folder::fold(vm::State& state, ThreadId thread, bool is_mover, Stride& total,
                  vm::Schedule* moves, Footprint* footprint) const {
    if (machine_.restricts_scheduling()) return;
    if (machine_.is_dynamic()) return fold_dynamic(state, thread, is_mover, total, moves);
    const vm::View view(machine_, state);
    for (std::size_t count = 0; count < kMostFolded && !total.fault && can_fold(view, thread);
         ++count) {
        if (!is_mover && counts_for_mover(view.op(thread))) return;
        take(state, {thread}, total, moves, footprint);
    }
}

void Folder::fold_dynamic(vm::State& state, ThreadId thread, bool is_mover, Stride& total,
                          vm::Schedule* moves) const {
    bool runs_on = is_mover && is_alone(vm::View(machine_, state), thread);
    for (std::size_t count = 0; count < kMostFoldedInC && !total.fault; ++count) {
        const std::size_t ran =
            machine_.run_private_ops(state, thread, kMostFoldedInC - count, watches_addresses_);
        count += ran;
        total.work += ran;
        if (moves != nullptr) moves->insert(moves->end(), ran, {thread});
        const vm::View view(machine_, state);
        const Op& op = view.op(thread);
        // Else an endless loop would be all one stride, and its cycle needlessly long.
        if (op.code == OpCode::Repeat && count >= kMostFolded) return;
        runs_on = runs_on && op.code != OpCode::Repeat;
        if (!(runs_on && has_one_way_on(view, thread)) && !can_fold(view, thread)) return;
        if (!is_mover && counts_for_mover(op)) return;
        runs_on = runs_on && op.code != OpCode::Spawn;
        take(state, {thread}, total, moves, nullptr);
    }
}

Stride Folder::start(vm::State& state, vm::Schedule* moves) const {
    Stride total;
    // Allocating and calling can pass a limit, which only a stride can report.
    for (const ThreadId thread : machine_.is_dynamic() ? vm::ThreadSet() : machine_.threads())
        fold(state, thread, false, total, moves, nullptr);
    return total;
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
    Stride total;
    take(state, move, total, moves, footprint);
    if (move.kind != vm::MoveKind::Stay && (move.is_thread_step() || !liveness_))
        fold(state, move.thread, true, total, moves, footprint);
    // Then whoever it woke, and whoever they wake.
    for (bool any_woke = true; any_woke;) {
        any_woke = false;
        for (const ThreadId thread : asleep) {
            if (is_asleep(thread)) continue;
            asleep = asleep - vm::ThreadSet::of(thread);
            any_woke = true;
            fold(state, thread, false, total, moves, footprint);
        }
    }
    return total;
}

}  // namespace interleave::prover
