#include "game/causes/history.hpp"

#include <algorithm>
#include <iterator>
#include <set>

#include "vm/facilities/memory.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;
using EventKind = vm::Event::Kind;

/// One atomic step can make a million accesses; its first and last tell the story.
constexpr std::ptrdiff_t kEventsAtEachEnd = 32;

bool is_in_assert(const lang::Op* op) {
    while (op->glued) --op;
    return op->code == OpCode::AssertBegin;
}

}  // namespace

History::History(const vm::Machine& machine)
    : machine_(&machine), state_(machine.initial_state()), buffered_(machine.thread_count()) {}

void History::add_entry(vm::Move move) {
    const vm::View now = view();
    const lang::Op& op = now.op(move.thread);
    const std::size_t step = entries_.size();
    const bool flushes = move.kind == vm::MoveKind::Flush;
    const std::optional<vm::Address> target =
        flushes ? vm::memory::pending_store(now, move.thread, move.choice).address
                : now.target(move.thread);
    entries_.push_back({move, &op, target, {}, false});
    if (move.kind == vm::MoveKind::Pick) entries_.back().range = now.value(move.thread, op.a);
    if (move.kind != vm::MoveKind::Run) return;
    const auto add = [&](Access::Kind kind, vm::Address address) {
        accesses_.push_back({kind, address, 0, step, step, move.thread, &op});
    };
    if (uses_object(op.code) && target) add(Access::Kind::Object, *target);
    if (op.code == OpCode::Sleep) add(Access::Kind::Bed, index_of(move.thread));
    if (op.code == OpCode::Wakeup)
        add(Access::Kind::Bed, static_cast<std::size_t>(std::int64_t{op.a.value} +
                                                        now.value(move.thread, op.target.index)));
    if (enters_section(op.code) || op.code == OpCode::LeaveSection)
        add(Access::Kind::Section, op.extent);
}

void History::add_attempt(ThreadId thread) {
    add_entry({thread});
}

vm::StepResult History::play(vm::Move move) {
    const std::size_t step = entries_.size();
    std::vector<std::size_t>& buffer = buffered_[index_of(view().identity(move.thread))];
    add_entry(move);
    vm::EventLog events;
    const vm::StepResult result = machine_->step(state_, move, &events);
    entries_.back().made_progress = result.progress;
    entries_.back().has_written = std::ranges::contains(events, EventKind::Write, &vm::Event::kind);
    std::erase_if(events, [](const vm::Event& event) { return event.kind == EventKind::Printed; });
    // The access that failed is one of the two whose order decided it.
    const vm::Cause cause = result.fault.cause;
    if (cause == vm::Cause::Dangling || cause == vm::Cause::DoubleFree) {
        accesses_.push_back(
            {cause == vm::Cause::DoubleFree ? Access::Kind::End : Access::Kind::Object,
             vm::address_in(lang::block_of(result.fault.detail), 0, 1), 0, step, step, move.thread,
             result.fault.op});
    }
    if (std::ssize(events) > 2 * kEventsAtEachEnd)
        events.erase(events.begin() + kEventsAtEachEnd, events.end() - kEventsAtEachEnd);
    for (const vm::Event& event : events) {
        Access access{Access::Kind::Write, event.address, event.value, step, step,
                      move.thread,         event.op};
        if (event.kind == EventKind::Deferred && event.op->code == OpCode::Store)
            buffer.push_back(step);
        if (event.kind == EventKind::Woke)
            entries_.back().woke.add(static_cast<ThreadId>(event.value));
        if ((event.kind == EventKind::Lost || event.kind == EventKind::FailedTry) &&
            !accesses_.empty() && accesses_.back().step == step)
            accesses_.back().in_vain = true;
        if (event.kind == EventKind::Read) {
            access.kind = Access::Kind::Read;
            access.is_check = !machine_->program().thread(move.thread).code.owns(event.op) ||
                              is_in_assert(event.op);
        } else if (event.kind == EventKind::Freed) {
            access.kind = Access::Kind::End;
        } else if (event.kind != EventKind::Write) {
            continue;
        } else if (move.kind == vm::MoveKind::Flush) {
            access.issued = buffer[move.choice];
            access.op = entries_[access.issued].op;
            buffer.erase(buffer.begin() + move.choice);
        }
        accesses_.push_back(access);
    }
    return result;
}

const Access* History::source_of(const Access& read) const {
    const Access* source = nullptr;
    for (const Access* access = accesses_.data(); access != &read; ++access) {
        if (access->kind == Access::Kind::Write && vm::overlap(access->address, read.address))
            source = access;
    }
    return source;
}

Consequence consequence_of(const History& history, const Access& read) {
    Consequence found;
    if (read.is_check || !read.op->result.in_frame()) return found;
    std::set<Word> carriers{read.op->result.value};
    const auto carries = [&](const lang::Operand& operand) {
        return operand.in_frame() && carriers.contains(operand.value);
    };
    const std::vector<History::Entry>& entries = history.entries();
    for (std::size_t step = read.step + 1; step < entries.size() && !carriers.empty(); ++step) {
        if (entries[step].move.thread != read.thread || !entries[step].move.runs_op()) continue;
        const lang::Op& op = *entries[step].op;
        const bool takes_it = carries(op.a) || carries(op.b);
        if (op.code == OpCode::Branch && takes_it) found.test = std::min(found.test, step);
        if (carries(op.target.index)) found.indexed = std::min(found.indexed, step);
        if (op.code == OpCode::Store && takes_it && entries[step].target == read.address)
            found.stored_back = std::min(found.stored_back, step);
        if (!op.result.in_frame()) continue;
        if ((op.code == OpCode::Compute || op.code == OpCode::Convert ||
             op.code == OpCode::Index) &&
            takes_it) {
            carriers.insert(op.result.value);
        } else {
            carriers.erase(op.result.value);
        }
    }
    return found;
}

}  // namespace interleave::game
