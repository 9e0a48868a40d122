// Hands each micro-op to its primitive.

#include "vm/obstacle.hpp"
#include "vm/primitives/all.hpp"
#include "vm/private_ops.hpp"
#include "vm/stepper.hpp"

namespace interleave::vm {

using lang::OpCode;

void Stepper::run(std::uint8_t choice) {
    choice_ = choice;
    for (; result_.work < kOpsPerStep; ++result_.work) {
        const lang::Op& next = current();
        result_.progress = result_.progress || next.progress;
        result_.marks |= next.marks;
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
        const auto [next, cause] = run_private(op, own_frame());
        if (cause != Cause::None) return fail(cause, argument(op.target.index));
        return go_to(self_, next);
    }
    if (has_target(op.code)) {
        if (const auto address = locate(op.target)) execute_on(op, *address);
        return;
    }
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
        default: return done();
    }
}

void Stepper::execute_on(const lang::Op& op, Address target) {
    switch (op.code) {
        case OpCode::Load: return memory::load(*this, target);
        case OpCode::Store: return memory::store(*this, target);
        case OpCode::TransactionLoad: return transaction::load(*this, target);
        case OpCode::TransactionStore: return transaction::store(*this, target);
        case OpCode::Lock:
        case OpCode::Relock:
        case OpCode::MonitorEnter: return mutex::lock(*this, target);
        case OpCode::TryLock: return mutex::try_lock(*this, target);
        case OpCode::Unlock: return mutex::unlock(*this, target);
        case OpCode::MonitorLeave: return monitor::leave(*this, target);
        case OpCode::SemaphoreWait:
        case OpCode::SemaphoreTimedWait: return semaphore::wait(*this, target);
        case OpCode::SemaphoreTryWait: return semaphore::try_wait(*this, target);
        case OpCode::SemaphoreSignal: return semaphore::signal(*this, target);
        case OpCode::ConditionWait: return condition::wait(*this, target);
        case OpCode::ConditionSignal: return condition::signal(*this, target);
        case OpCode::ConditionBroadcast: return condition::broadcast(*this, target);
        case OpCode::HasWaiters: return done(Word{!sleepers(queue_at(target)).empty()});
        case OpCode::ReadLock: return rwlock::read_lock(*this, target);
        case OpCode::ReadUnlock: return rwlock::read_unlock(*this, target);
        case OpCode::WriteLock: return rwlock::write_lock(*this, target);
        case OpCode::WriteUnlock: return rwlock::write_unlock(*this, target);
        case OpCode::BarrierWait: return barrier::wait(*this, target);
        case OpCode::EventSet: return gate::set_event(*this, target, true);
        case OpCode::EventReset: return gate::set_event(*this, target, false);
        case OpCode::LatchCountDown: return gate::count_down(*this, target);
        case OpCode::EventWait:
        case OpCode::LatchWait: return done();
        case OpCode::Send: return channel::send(*this, target);
        case OpCode::Receive: return channel::receive(*this, target);
        case OpCode::PushBegin:
        case OpCode::PopBegin: return unsafe_queue::begin(*this, target);
        case OpCode::PushEnd: return unsafe_queue::end_push(*this, target);
        case OpCode::PopEnd: return unsafe_queue::end_pop(*this, target);
        case OpCode::QueueSize:
            return done(static_cast<Word>(unsafe_queue::items(*this, target).size()));
        default: return memory::update(*this, target);
    }
}

}  // namespace interleave::vm
