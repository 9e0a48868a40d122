#include "game/op_help.hpp"

#include <fmt/core.h>

#include "game/words.hpp"
#include "lang/op_text.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;
using lang::Type;

// In these texts, {0} stands for what the op works on.

std::string_view signal_help(const lang::Variable& condition) {
    switch (condition.discipline) {
        case lang::Discipline::Hoare:
            return "Hands the monitor to a waiter of {0} **at once**. The signaller waits in the "
                   "urgent queue. With no waiter, nothing happens.";
        case lang::Discipline::Hansen:
            return "Picks a waiter of {0}, which gets the monitor as the signaller leaves. With no "
                   "waiter, nothing happens.";
        default:
            return "Wakes one waiter of {0}, which must then compete for the lock again. With no "
                   "waiter, the signal is **lost**.";
    }
}

std::string_view lock_help(const lang::Variable& lock) {
    if (lock.type == Type::Spinlock)
        return "Tries to take {0}. If it is held, the try fails, and the thread's next step is "
               "another try.";
    if (lock.type == Type::RecursiveMutex)
        return "Takes {0}. Its owner may take it again; any other thread cannot step until it is "
               "free.";
    return "Takes {0}. While it is held, even by this thread, the thread cannot step. There is no "
           "queue: whoever steps first gets it.";
}

std::string_view object_help(const lang::Op& op, const lang::Variable& object) {
    switch (op.code) {
        case OpCode::Lock: return lock_help(object);
        case OpCode::TryLock:
            return "Takes {0} if it is free, and gives true. Otherwise gives false, without "
                   "waiting.";
        case OpCode::Unlock: return "Releases {0}. Only its owner may.";
        case OpCode::Relock:
            return "After waking, takes {0} again. Another thread may get in first, and change "
                   "things.";
        case OpCode::SemaphoreWait:
            return "Takes one from {0}. If that leaves it below zero, the thread joins the queue "
                   "and sleeps.";
        case OpCode::SemaphoreTryWait:
            return "Takes one from {0} if it is above zero, and gives true. Otherwise gives false, "
                   "without waiting.";
        case OpCode::SemaphoreTimedWait:
            return "Like `wait` on {0}, but you may let the time run out. It then gives false, and "
                   "has **no** permit.";
        case OpCode::SemaphoreSignal:
            return object.qualifiers.weak
                       ? "Adds one to {0}. If threads sleep there, you choose which one wakes."
                       : "Adds one to {0}. If threads sleep there, the longest waiter wakes.";
        case OpCode::ConditionWait:
            return "Releases the lock and sleeps on {0}, in one step, until it is signalled.";
        case OpCode::ConditionSignal: return signal_help(object);
        case OpCode::ConditionBroadcast:
            return "Wakes every waiter of {0}. Each must then take the lock again.";
        case OpCode::HasWaiters: return "Gives true if some thread sleeps on {0}.";
        case OpCode::MonitorEnter:
            return "Enters {0}. Only one thread is inside at a time; the others cannot step until "
                   "it is free.";
        case OpCode::MonitorLeave: return "Leaves {0}, so that another thread can enter.";
        case OpCode::ReadLock:
            return "Takes {0} for reading. Readers share it, but not with a writer.";
        case OpCode::WriteLock:
            return "Takes {0} for writing. Nobody else may hold it: not even this thread, as a "
                   "reader.";
        case OpCode::ReadUnlock:
        case OpCode::WriteUnlock: return "Gives up this thread's hold on {0}.";
        case OpCode::BarrierWait:
            return "Arrives at {0} and sleeps. The last to arrive wakes them all.";
        case OpCode::EventSet: return "Sets {0}. Waiters can pass while it stays set.";
        case OpCode::EventReset:
            return "Clears {0}. A waiter that has not stepped yet has missed its chance.";
        case OpCode::EventWait: return "Passes only by stepping while {0} is set.";
        case OpCode::LatchCountDown: return "Takes one from {0}. Going below zero is an error.";
        case OpCode::LatchWait: return "Passes only once {0} has reached zero.";
        case OpCode::Send:
            return "Puts a value into {0}, waiting while it is full. With no room at all, waits "
                   "until the value is taken.";
        case OpCode::Receive: return "Takes the oldest value from {0}, waiting while it is empty.";
        case OpCode::PushBegin:
        case OpCode::PopBegin:
            return "Begins to change {0}, which is not thread-safe. It is an error if another "
                   "thread has begun too, or to pop when it is empty.";
        case OpCode::PushEnd:
        case OpCode::PopEnd: return "Finishes changing {0}. Only now do its contents change.";
        default: return "Gives the number of values in {0} at this instant.";
    }
}

std::string_view memory_help(const lang::Op& op, const vm::Options& options) {
    const bool buffers = options.memory != vm::MemoryModel::Sc;
    switch (op.code) {
        case OpCode::Load:
            if (op.hoisted)
                return "The optimiser reads {0} **once**, before the loop: nothing in the loop "
                       "changes it, and it is not `volatile`.";
            return buffers ? "Copies {0} from this thread's store buffer, or else from memory. "
                             "Other threads' buffers are out of sight."
                           : "Copies {0} from shared memory. The copy is private, and does not "
                             "follow later changes.";
        case OpCode::Store:
            return buffers ? "Writes {0} into this thread's store buffer. Others see it only once "
                             "you flush it."
                           : "Writes {0} in shared memory, over whatever is there by now.";
        case OpCode::TestAndSet: return "In one step: sets {0} to true, and gives its old value.";
        case OpCode::Exchange:
            return "In one step: stores a new value in {0}, and gives the old one.";
        case OpCode::FetchAdd: return "In one step: adds to {0}, and gives its old value.";
        case OpCode::CompareAndSwap:
            return "In one step: if {0} holds the expected value, stores the new one. Gives the "
                   "old value either way.";
        case OpCode::TransactionLoad:
            return "Reads {0}. If anything read so far has changed, the transaction rolls back and "
                   "starts again.";
        default: return "Notes a new value for {0}. Nobody else sees it before the commit.";
    }
}

std::string_view plain_help(const lang::Op& op, const vm::Options& options) {
    switch (op.code) {
        case OpCode::Branch:
            return "Decides where to go, from values **already read**. Memory may have changed "
                   "since.";
        case OpCode::Repeat: return "Goes round the loop again.";
        case OpCode::Work: return "Stands for some work that touches nothing shared.";
        case OpCode::AtomicBegin:
            return "Runs the whole block as one step. No other thread can come in between.";
        case OpCode::AssertBegin:
        case OpCode::Check:
            return "Checks, in one step, that this is true. If it is not, the run fails.";
        case OpCode::Fence: return "Waits until this thread's store buffer is empty.";
        case OpCode::TransactionBegin:
            return "Starts a transaction: its writes take effect all together, or not at all.";
        case OpCode::TransactionCommit:
            return "If all it read is unchanged, writes everything in one step. Otherwise rolls "
                   "back and starts again.";
        case OpCode::EnterCritical:
            return "Enters a critical section. This is **not** a lock: it stops nobody. Two "
                   "threads inside at once is a failure.";
        case OpCode::EnterReading:
            return "Starts reading. Other readers may be inside too, but a writer inside at the "
                   "same time is a failure.";
        case OpCode::LeaveSection: return "Leaves the section.";
        case OpCode::Progress:
            return "Marks useful work. A thread that never gets here again is starving.";
        case OpCode::Remainder:
            return "The thread's other business. It may go on, or stay here for as long as it "
                   "likes.";
        case OpCode::Yield:
            return options.cooperative ? "Gives up the processor, so that another thread may run."
                                       : "Does nothing for one step.";
        case OpCode::Sleep:
            return "Sleeps until another thread calls `wakeup` on it. An earlier wake-up does not "
                   "count.";
        case OpCode::Wakeup:
            return "Wakes that thread if it is asleep. If it is not, the wake-up is **lost**.";
        case OpCode::DisableInterrupts:
            return options.one_core
                       ? "Turns interrupts off. With one core, no other thread can step until they "
                         "are on again."
                       : "Turns interrupts off on this core. Threads on other cores run on.";
        case OpCode::EnableInterrupts: return "Turns interrupts on again.";
        default:
            return "Works on this thread's own registers and locals. No other thread can see or "
                   "change them.";
    }
}

}  // namespace

std::string op_help(const vm::Machine& machine, const lang::Routine& code, const lang::Op& op) {
    if (!has_target(op.code)) return std::string(plain_help(op, machine.options()));
    const std::string_view text =
        uses_object(op.code) ? object_help(op, machine.program().variable(op.target.variable))
                             : memory_help(op, machine.options());
    return fmt::format(fmt::runtime(text),
                       code_span(place_text(machine.program(), code, op.target)));
}

std::string variable_help(const lang::Variable& variable) {
    switch (variable.type) {
        case Type::Mutex:
            return "A lock with one owner at a time. There is no queue: once it is free, whoever "
                   "steps first gets it.";
        case Type::RecursiveMutex:
            return "A lock that its owner may take again. It is free once released as many times.";
        case Type::Spinlock:
            return "A lock whose waiters do not sleep: each of their steps is another try.";
        case Type::Semaphore:
            return "A count of permits. Below zero, it shows how many threads sleep in its queue.";
        case Type::Condition:
            return "A place to sleep until signalled. It has no value and no memory.";
        case Type::RwLock: return "Held by any number of readers, or by one writer.";
        case Type::Barrier:
            return "Holds threads until enough have arrived, then releases them all.";
        case Type::Event: return "A gate. Waiters pass only while it is set.";
        case Type::Latch: return "Counts down once. Waiters pass at zero.";
        case Type::Channel: return "Carries values from thread to thread, oldest first.";
        case Type::Queue:
            return "A container that is **not** thread-safe: changing it takes two steps.";
        case Type::Monitor: return "Only one thread at a time runs inside its functions.";
        default: return "Shared memory: every thread can read and write it, one access per step.";
    }
}

}  // namespace interleave::game
