// Hands each micro-op to the code that gives it meaning.

#include <cstdint>

#include "vm/facilities/interrupts.hpp"
#include "vm/facilities/sleeping.hpp"
#include "vm/facilities/threads.hpp"
#include "vm/facilities/transaction.hpp"
#include "vm/library/chance.hpp"
#include "vm/library/console.hpp"
#include "vm/memory/call_stack.hpp"
#include "vm/memory/heap.hpp"
#include "vm/objects.hpp"
#include "vm/private_ops.hpp"
#include "vm/stepper.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::vm {

using lang::OpCode;

void Stepper::run(std::uint8_t choice) {
    choice_ = choice;
    for (; result_.work < kOpsPerStep; ++result_.work) {
        const lang::Op& next = current();
        result_.progress = result_.progress || next.progress;
        result_.is_incidental = result_.is_incidental || next.winds_down;
        execute(next);
        if (result_.fault || !current().glued || wake_candidates(*this, self_).size() > 1) return;
    }
    fail(Cause::StepTooLong);
}

void Stepper::enter_section(const lang::Op& entry) {
    done();
    for (const ThreadId other : machine().threads()) {
        const lang::Op& there = op(other);
        if (other != self_ && conflicts(entry, there.critical_sections, there.reading_sections)) {
            result_.fault = {Cause::Overlap, self_, &entry, tag_of(other)};
            return;
        }
    }
}

void Stepper::execute(const lang::Op& op) {
    if (is_private(op.code)) {
        if (measures_between_blocks(op, own_frame())) {
            for (const Word pointer : {argument(op.a), argument(op.b)}) heap::share(*this, pointer);
        }
        const auto [next, cause, overflowed] = run_private(op, own_frame());
        if (overflowed) result_.overflowed = &op;
        if (cause == Cause::Unwritten) return fail(cause, unwritten_input(op, own_frame()));
        if (cause != Cause::None) return fail(cause, argument(op.target.index));
        return go_to(self_, next);
    }
    if (has_target(op.code)) {
        if (const auto address = locate(op.target)) execute_on(op, *address);
        return;
    }
    if (needs_written(op, own_frame())) return fail(Cause::Unwritten, argument(op.a));
    switch (op.code) {
        case OpCode::Check: return argument(op.a) != 0 ? done() : fail(Cause::AssertFailed);
        case OpCode::EnterCritical:
        case OpCode::EnterReading: return enter_section(op);
        case OpCode::Remainder: note_rest(); return done();
        case OpCode::Sleep: return sleep(QueueKey::Sleep, false);
        case OpCode::Wakeup: return sleeping::wakeup(*this);
        case OpCode::DisableInterrupts: return interrupts::set_enabled(*this, false);
        case OpCode::EnableInterrupts: return interrupts::set_enabled(*this, true);
        case OpCode::TransactionBegin: return transaction::begin(*this);
        case OpCode::TransactionCommit: return transaction::commit(*this);
        case OpCode::Fence: return machine().memory().fence(*this);
        default: return execute_library(op);
    }
}

void Stepper::execute_library(const lang::Op& op) {
    const Word a = argument(op.a);
    switch (op.code) {
        case OpCode::Call: return call_stack::call(*this);
        case OpCode::Return: return call_stack::leave(*this);
        case OpCode::Allocate:
        case OpCode::Malloc: return heap::allocate(*this);
        case OpCode::Release:
        case OpCode::Free: return heap::free(*this);
        case OpCode::OwnBlock: return heap::own_block(*this);
        case OpCode::Expose: heap::share(*this, a); return done(exposed(a, op.scalar));
        case OpCode::ReserveThread: return threads::reserve(*this);
        case OpCode::Spawn: return threads::spawn(*this);
        case OpCode::Join: return threads::join(*this);
        case OpCode::Detach: return threads::detach(*this);
        case OpCode::Self: return threads::self(*this);
        case OpCode::Finish: return threads::finish(*this);
        case OpCode::Exit: return threads::exit(*this);
        case OpCode::Pick:
            result_.samples = chance::is_sampled(a);
            return a == 0 ? fail(Cause::DivisionByZero) : done(chance::value_of(a, choice_));
        case OpCode::Service: return console::run_service(*this);
        case OpCode::Refuse: return fail(Cause::Unsupported);
        case OpCode::Undefined: return fail(Cause::Undefined);
        case OpCode::BadCall: return fail(Cause::BadCall, a);
        default: return done();
    }
}

void Stepper::execute_on(const lang::Op& op, Address target) {
    switch (op.code) {
        case OpCode::Load: return machine().memory().load(*this, target);
        case OpCode::Store: return machine().memory().store(*this, target);
        case OpCode::TransactionLoad: return transaction::load(*this, target);
        case OpCode::TransactionStore: return transaction::store(*this, target);
        default:
            return uses_object(op.code) ? meaning_of(op.code).run(*this, target)
                                        : machine().memory().update(*this, target);
    }
}

}  // namespace interleave::vm
