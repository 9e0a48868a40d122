#include "prover/reduced/folder.hpp"

#include <algorithm>
#include <optional>

#include "vm/turns/obstacle.hpp"

namespace interleave::prover {
namespace {

using lang::Op;
using lang::OpCode;
using lang::Trait;

/// Ends the folding of a long or endless private loop.
constexpr std::size_t kMostFolded = 256;
constexpr std::size_t kLargestFootprint = 24;

bool would_fail(const vm::View& view, ThreadId thread, const Op& op) {
    if (op.code == OpCode::LocalLoad || op.code == OpCode::LocalStore) {
        return static_cast<std::uint32_t>(view.value(thread, op.target.index)) >= op.extent;
    }
    return !lang::apply(op.operation, 1, view.value(thread, op.b));
}

/// Every address that an op might work on.
template <typename Visit>
void for_each_address(const vm::Machine& machine, const Op& op, const Visit& visit) {
    const std::size_t length = machine.program().variable(op.target.variable).length();
    const bool is_fixed = !op.target.index.in_frame();
    const std::size_t first = is_fixed ? static_cast<std::uint32_t>(op.target.index.value) : 0;
    for (std::size_t element = first; element < std::min(length, is_fixed ? first + 1 : length);
         ++element) {
        visit(machine.layout().address({op.target.variable, static_cast<std::uint32_t>(element)}));
    }
}

void add_word(Footprint& footprint, vm::Address address) {
    if (!footprint.is_complete ||
        std::find(footprint.words.begin(), footprint.words.end(), address) != footprint.words.end())
        return;
    footprint.words.push_back(address);
    footprint.is_complete = footprint.words.size() <= kLargestFootprint;
}

}  // namespace

Folder::Folder(const vm::Machine& machine, bool liveness)
    : machine_(machine),
      liveness_(liveness),
      readers_(machine.layout().shared_size()),
      writers_(readers_.size()),
      is_watched_(readers_.size()),
      is_tried_(machine.program().variables.size()) {
    for (const ThreadId thread : machine.threads()) find_users(thread);
    for (const lang::Routine& property : machine.program().invariants) find_watched(property);
    for (const lang::Routine& property : machine.program().possibles) find_watched(property);
}

void Folder::find_users(ThreadId thread) {
    for (const Op& op : machine_.program().thread(thread).code.ops) {
        if (has(op.code, Trait::Tries)) is_tried_[index_of(op.target.variable)] = true;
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
            if (!is_sc || !cell || !(writers_[*cell] - self).empty()) return false;
            return op.code == OpCode::Load ||
                   (!is_watched_[*cell] && (readers_[*cell] - self).empty());
        }
        default: return has(op.code, Trait::Releases) && can_release_early(view, thread);
    }
}

bool Folder::can_release_early(const vm::View& view, ThreadId thread) const {
    const Op& op = view.op(thread);
    const lang::Variable& object = view.variable(op.target);
    const std::optional<vm::Address> cell = view.target(thread);
    if (liveness_ || !cell || is_tried_[index_of(op.target.variable)] || own_obstacle(view, thread))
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
    const vm::View view(machine_, state);
    for (std::size_t count = 0; count < kMostFolded && !total.fault && can_fold(view, thread);
         ++count) {
        // Progress and marks count for the thread that made the move, so others stop short of them.
        const Op& op = view.op(thread);
        if (!is_mover && (op.marks != 0 || (liveness_ && op.progress))) return;
        take(state, {thread}, total, moves, footprint);
    }
}

Stride Folder::start(vm::State& state, vm::Schedule* moves) const {
    Stride total;
    for (const ThreadId thread : machine_.threads())
        fold(state, thread, false, total, moves, nullptr);
    return total;
}

Stride Folder::stride(vm::State& state, vm::Move move, vm::Schedule* moves,
                      Footprint* footprint) const {
    const vm::View view(machine_, state);
    vm::ThreadSet asleep;
    for (const ThreadId thread : machine_.threads()) {
        if (view.asleep(thread) && thread != move.thread) asleep.add(thread);
    }
    Stride total;
    take(state, move, total, moves, footprint);
    if (move.kind != vm::MoveKind::Stay && (move.is_thread_step() || !liveness_))
        fold(state, move.thread, true, total, moves, footprint);
    // Then whoever it woke, and whoever they wake.
    for (bool any_woke = true; any_woke;) {
        any_woke = false;
        for (const ThreadId thread : asleep) {
            if (view.asleep(thread)) continue;
            asleep = asleep - vm::ThreadSet::of(thread);
            any_woke = true;
            fold(state, thread, false, total, moves, footprint);
        }
    }
    return total;
}

}  // namespace interleave::prover
