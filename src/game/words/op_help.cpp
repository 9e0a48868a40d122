#include "game/words/op_help.hpp"

#include <fmt/format.h>

#include <string_view>

#include "game/words/names.hpp"
#include "game/words/objects.hpp"
#include "lang/program/op_text.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;

// In these texts, {0} stands for what the op works on.

std::string_view memory_help(const lang::Op& op, const vm::Options& options) {
    const bool buffers = rules_of(options.memory).delays_stores();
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
            if (op.drains)
                return "Writes {0} atomically, once this thread's earlier stores have reached "
                       "memory.";
            return buffers ? "Writes {0} into this thread's store buffer. Others see it only once "
                             "you flush it."
                           : "Writes {0} in shared memory, over whatever is there by now.";
        case OpCode::TestAndSet: return "In one step: sets {0} to true, and gives its old value.";
        case OpCode::Exchange:
            return "In one step: stores a new value in {0}, and gives the old one.";
        case OpCode::FetchAdd: return "In one step: updates {0}, and gives its old value.";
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
                                       : (op.in_library ? "Does nothing for one step: a pause "
                                                          "orders **nothing** between threads."
                                                        : "Does nothing for one step.");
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
        case OpCode::Call: return "Calls the function. The caller's locals wait on the call stack.";
        case OpCode::Return: return "Goes back to the caller.";
        case OpCode::Allocate:
            return "Makes room for a local that has an address, or is a struct or a large array.";
        case OpCode::Release:
            return "The local ceases to exist. Any pointer to it that is left now **dangles**.";
        case OpCode::Malloc:
            return "Makes a block on the heap, filled with zeros. It lasts until it is freed.";
        case OpCode::Free:
            return "Frees the block. Any pointer to it that is left now **dangles**.";
        case OpCode::ReserveThread:
            return "Chooses the `pthread_t` of a new thread, which has not started yet.";
        case OpCode::Spawn:
            return "Starts the new thread. From here on it can step, before or after its creator.";
        case OpCode::Join: return "Waits until that thread has ended, and takes what it returned.";
        case OpCode::Detach: return "Lets that thread go: nobody may join it now.";
        case OpCode::Finish: return "Ends this thread. Its locals cease to exist.";
        case OpCode::Exit:
            return "Ends the whole program. Other threads stop **wherever they are**.";
        case OpCode::Pick:
            if (op.extent != 0)
                return "A real run could go either way here. You are the scheduler, so you choose.";
            return "Draws a random number. You are the scheduler, so you choose it.";
        case OpCode::Service: return "A call of the C library, in one step.";
        case OpCode::Undefined:
            return "The call is misused in a way that C or POSIX leaves undefined.";
        case OpCode::Refuse: return "This is not supported, so the run stops here.";
        case OpCode::BadCall:
            return "Calls through a pointer that leads to no function of that type, which is an "
                   "error.";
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
        uses_object(op.code)
            ? words_for(op.code).help(machine.program().variable(op.target.variable))
            : memory_help(op, machine.options());
    return fmt::format(fmt::runtime(text),
                       code_span(place_text(machine.program(), code, op.target)));
}

std::string variable_help(const lang::Variable& variable) {
    if (is_object(variable.type)) return std::string(words_for(variable.type).about(variable));
    return "Shared memory: every thread can read and write it, one access per step.";
}

}  // namespace interleave::game
