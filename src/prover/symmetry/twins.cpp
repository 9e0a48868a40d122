#include "prover/symmetry/twins.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "vm/facilities/threads.hpp"

namespace interleave::prover {
namespace {

enum class Constants : std::uint8_t { MayDiffer, MustMatch };

/// Instances of one declaration differ only where they use `id`.
bool same_code(const lang::Routine& first, const lang::Routine& second, Constants constants) {
    const auto same_operand = [&](const lang::Operand& a, const lang::Operand& b) {
        return a.kind == b.kind &&
               (a.value == b.value || (a.is_constant() && constants == Constants::MayDiffer));
    };
    const auto same_place = [&](const lang::Place& a, const lang::Place& b) {
        return a.variable == b.variable && a.offset == b.offset && same_operand(a.index, b.index);
    };
    const auto same_op = [&](const lang::Op& a, const lang::Op& b) {
        return a.span == b.span && a.code == b.code && a.operation == b.operation &&
               a.next == b.next && a.alternative == b.alternative && a.progress == b.progress &&
               a.extent == b.extent && a.live_registers == b.live_registers &&
               same_operand(a.a, b.a) && same_operand(a.b, b.b) &&
               same_operand(a.result, b.result) && same_place(a.target, b.target) &&
               same_place(a.guard, b.guard) &&
               std::ranges::equal(a.arguments, b.arguments, same_operand);
    };
    return first.span == second.span && first.entry == second.entry &&
           first.local_slots == second.local_slots && first.registers == second.registers &&
           std::ranges::equal(first.ops, second.ops, same_op);
}

/// The runs of two or more neighbours that are alike.
template <typename AreAlike>
std::vector<vm::ThreadSet> runs_among(vm::ThreadSet threads, const AreAlike& are_alike) {
    std::vector<vm::ThreadSet> runs;
    std::optional<ThreadId> last;
    for (const ThreadId thread : threads) {
        if (!last || index_of(*last) + 1 != index_of(thread) || !are_alike(*last, thread))
            runs.emplace_back();
        runs.back().add(thread);
        last = thread;
    }
    std::erase_if(runs, [](vm::ThreadSet run) { return run.size() < 2; });
    return runs;
}

/// Whether the op leaves its thread's name where no record of the search would show it.
bool leaves_name(const lang::Program& program, const lang::Op& op) {
    const bool names = has(op.code, lang::Trait::NamesThread);
    if (uses_object(op.code))
        return (names || op.glued) && program.variable(op.target.variable).may_be_in_block();
    return names && op.code != lang::OpCode::Self && op.code != lang::OpCode::Exit;
}

}  // namespace

Twins::Twins(const vm::Machine& machine) : quirks_(machine.thread_count()) {
    for (const ThreadId thread : machine.threads()) sets_.push_back(vm::ThreadSet::of(thread));
}

Twins::Twins(const vm::View& start, const SiteSet& renamed, const Test& allows)
    : Twins(start.machine()) {
    const vm::Machine& machine = start.machine();
    if (machine.restricts_scheduling() || machine.uses(lang::OpCode::Wakeup)) return;
    const auto are_alike = [&](ThreadId a, ThreadId b) {
        return start.pc(a) == start.pc(b) && start.persona(a) == a && start.persona(b) == b &&
               machine.daemons().contains(a) == machine.daemons().contains(b) &&
               same_code(start.code(a), start.code(b), Constants::MayDiffer);
    };
    const auto are_equal = [&](ThreadId a, ThreadId b) {
        return same_code(start.code(a), start.code(b), Constants::MustMatch) &&
               std::equal(start.frame(a), start.frame(a) + start.code(a).frame_size(),
                          start.frame(b));
    };
    for (const vm::ThreadSet run : runs_among(start.unfinished(), are_alike)) {
        if (std::ranges::any_of(
                start.code(run.front()).ops,
                [&](const lang::Op& op) { return leaves_name(machine.program(), op); }) ||
            adopt(start, run, renamed, allows))
            continue;
        for (const vm::ThreadSet part : runs_among(run, are_equal)) {
            if (part != run) adopt(start, part, renamed, allows);
        }
    }
}

bool Twins::adopt(const vm::View& start, vm::ThreadSet threads, const SiteSet& renamed,
                  const Test& allows) {
    std::optional<std::vector<Quirks>> found = find_quirks(start, threads, renamed);
    if (!found || !allows(threads, *found)) return false;
    for (auto next = found->begin(); const ThreadId thread : threads) {
        sets_[index_of(thread)] = threads;
        quirks_[index_of(thread)] = std::move(*next++);
    }
    all_ = all_ | threads;
    return true;
}

std::optional<ThreadId> Twins::joined_by(const vm::View& view, ThreadId thread) const {
    const lang::Op& op = view.op(thread);
    if (op.code != lang::OpCode::Join || thread != ThreadId{}) return std::nullopt;
    const std::optional<ThreadId> slot =
        vm::threads::slot_of(view.machine().program(), view.value(thread, op.a));
    return slot && all_.contains(*slot) && !view.is_vacant(*slot) ? slot : std::nullopt;
}

vm::ThreadSet Twins::told_apart_by(const vm::View& view, ThreadId thread) const {
    const lang::Program& program = view.machine().program();
    const lang::Op& op = view.op(thread);
    const Word named = view.value(thread, op.a);
    vm::ThreadSet found;
    if (op.code == lang::OpCode::ReserveThread) {
        for (const ThreadId twin : all_) {
            if (program.thread(twin).start == named) found.add(twin);
        }
        return found;
    }
    // With a lock, `main` could be in a deadlock with just the one that it waits for.
    const bool is_any =
        thread == ThreadId{} && !op.glued && view.life(thread, vm::Life::Holds) == 0;
    const bool picks_one =
        op.code == lang::OpCode::Detach || (op.code == lang::OpCode::Join && !is_any);
    const std::optional<ThreadId> slot = vm::threads::slot_of(program, named);
    return picks_one && slot ? of(*slot) & all_ : found;
}

}  // namespace interleave::prover
