#pragma once

#include <array>
#include <cstdint>

#include "lang/limits.hpp"
#include "lang/vocabulary/rows.hpp"

/// Every type and micro-op of the language, with its spellings, operands and traits. The checker,
/// the prover's independence and the level schema all follow from these rows.
namespace interleave::lang {

enum class Type : std::uint8_t {
    Void,
    Int,
    Bool,
    Mutex,
    RecursiveMutex,
    Spinlock,
    Semaphore,
    BinarySemaphore,
    Condition,
    RwLock,
    Barrier,
    Event,
    Latch,
    Channel,
    Queue,
    Monitor,
};

enum class OpCode : std::uint8_t {
    // Private to the thread.
    Compute,
    Branch,
    Jump,
    Repeat,
    LocalLoad,
    LocalStore,
    LocalFill,
    Work,
    Convert,
    Index,
    Math,
    // Groups that run as one step.
    AtomicBegin,
    AssertBegin,
    Check,
    // Shared memory.
    Load,
    Store,
    TestAndSet,
    Exchange,
    FetchAdd,
    CompareAndSwap,
    Fence,
    TransactionBegin,
    TransactionLoad,
    TransactionStore,
    TransactionCommit,
    // Marks for the findings, and scheduling.
    EnterCritical,
    EnterReading,
    LeaveSection,
    Progress,
    Remainder,
    Yield,
    Sleep,
    Wakeup,
    DisableInterrupts,
    EnableInterrupts,
    // Calls that are not expanded in place, and addressed memory.
    Call,
    Return,
    Allocate,
    Release,
    OwnBlock,
    Malloc,
    Free,
    Expose,
    // Threads that come and go.
    ReserveThread,
    Spawn,
    Join,
    Detach,
    Self,
    Finish,
    Exit,
    // The rest of the C library.
    Pick,
    Service,
    Refuse,
    Undefined,
    BadCall,
    // Synchronisation objects.
    Initialise,
    Destroy,
    Lock,
    TryLock,
    Unlock,
    Relock,
    SemaphoreWait,
    SemaphoreTryWait,
    SemaphoreTimedWait,
    SemaphoreSignal,
    SemaphoreValue,
    BinaryWait,
    BinaryTryWait,
    BinaryTimedWait,
    BinarySignal,
    ConditionWait,
    ConditionTimedWait,
    ConditionSignal,
    ConditionBroadcast,
    HasWaiters,
    MonitorEnter,
    MonitorLeave,
    ReadLock,
    ReadUnlock,
    WriteLock,
    WriteUnlock,
    TryReadLock,
    TryWriteLock,
    EitherUnlock,
    BarrierWait,
    EventSet,
    EventReset,
    EventWait,
    LatchCountDown,
    LatchWait,
    Send,
    Receive,
    PushBegin,
    PushEnd,
    PopBegin,
    PopEnd,
    QueueSize,
    /// Closes every routine; a thread that stands here has finished.
    End,
};

namespace table {

using enum Trait;
using O = OpCode;
using R = Receiver;
using T = Type;
using Is = TypeTrait;

constexpr Word kLargestCount = 1'000'000'000;

// clang-format off
/// In the order of Type. Where two share a spelling, errors speak of the first.
inline constexpr auto kPrimitives = std::to_array<Primitive>({
    {T::Void, "void"},
    {T::Int, "int", {Is::Counts}, Start{INT32_MIN, INT32_MAX}},
    {T::Bool, "bool boolean", {Is::Counts}, Start{INT32_MIN, INT32_MAX}},
    {T::Mutex, "mutex mutex_t pthread_mutex_t", {Is::NamesThread}, {}, {
        Operation{O::Lock, "lock acquire mutex_lock pthread_mutex_lock", 0, T::Void, {Blocks, OwnWordsOnly, Takes}, "lock(m)"},
        Operation{O::Unlock, "unlock release mutex_unlock pthread_mutex_unlock", 0, T::Void, {OwnWordsOnly, Releases}, "unlock(m)"},
        Operation{O::TryLock, "try_lock", 0, T::Bool, {Tries, OwnWordsOnly}, "try_lock(m)"},
        Operation{O::Relock, "", 0, T::Void, {Blocks, OwnWordsOnly, Takes}},
    }, {}, "PTHREAD_MUTEX_INITIALIZER MUTEX_INITIALIZER"},
    {.type = T::RecursiveMutex, .spellings = "recursive_mutex", .traits = {Is::NamesThread}, .like = T::Mutex},
    {.type = T::Spinlock, .spellings = "spinlock pthread_spinlock_t", .traits = {Is::NamesThread}, .like = T::Mutex},
    // A sleeper's place in the queue follows from the count.
    {T::Semaphore, "semaphore Semaphore sem_t", {Is::Counts, Is::Permits}, Start{0, kLargestCount}, {
        Operation{O::SemaphoreWait, "wait P down acquire sem_wait semWait", 0, T::Void, {Sleeps, OwnWordsOnly, Takes}, "wait(s)"},
        Operation{O::SemaphoreSignal, "signal V up release sem_post sem_signal semSignal", 0, T::Void, {WakesOne, OwnWordsOnly, Releases}, "signal(s)"},
        Operation{O::SemaphoreTryWait, "try_wait", 0, T::Bool, {Tries, OwnWordsOnly}, "try_wait(s)"},
        Operation{O::SemaphoreTimedWait, "timed_wait", 0, T::Bool, {Sleeps, TimesOut, Tries, OwnWordsOnly}, "timed_wait(s)"},
        Operation{O::SemaphoreValue, "__value", 0, T::Int, {Observes, Tries, OwnWordsOnly}, "", R::Object, "count of"},
    }},
    // An early signal can be lost where a later one is not, so it is no release.
    {T::BinarySemaphore, "binary_semaphore", {Is::Counts, Is::Permits}, Start{0, 1}, {
        Operation{O::BinaryWait, "wait P down acquire sem_wait semWait semWaitB", 0, T::Void, {Sleeps, OwnWordsOnly}, "wait(s)"},
        Operation{O::BinarySignal, "signal V up release sem_post sem_signal semSignal semSignalB", 0, T::Void, {WakesOne, OwnWordsOnly}, "signal(s)"},
        Operation{O::BinaryTryWait, "try_wait", 0, T::Bool, {Tries, OwnWordsOnly}, "try_wait(s)"},
        Operation{O::BinaryTimedWait, "timed_wait", 0, T::Bool, {Sleeps, TimesOut, Tries, OwnWordsOnly}, "timed_wait(s)"},
    }},
    {T::Condition, "condition cond cond_t pthread_cond_t", {}, {}, {
        Operation{O::ConditionWait, "wait cwait cond_wait pthread_cond_wait", 1, T::Void, {Sleeps}, "wait(c, m)"},
        Operation{O::ConditionTimedWait, "__timed_wait", 1, T::Bool, {Sleeps, TimesOut}, "", R::Object, "timed_wait"},
        Operation{O::ConditionSignal, "signal csignal cnotify notify cond_signal pthread_cond_signal", 0, T::Void, {WakesOne}, "signal(c)"},
        Operation{O::ConditionBroadcast, "broadcast notifyAll cond_broadcast pthread_cond_broadcast", 0, T::Void, {}, "broadcast(c)"},
        Operation{O::HasWaiters, "has_waiters queue", 0, T::Bool, {Observes}, "has_waiters(c)"},
    }, {}, "PTHREAD_COND_INITIALIZER COND_INITIALIZER"},
    {T::RwLock, "rwlock pthread_rwlock_t", {Is::NamesThread}, {}, {
        Operation{O::ReadLock, "read_lock", 0, T::Void, {Blocks, NamesThread, Takes}, "read_lock(l)"},
        Operation{O::ReadUnlock, "read_unlock", 0, T::Void, {Releases}, "read_unlock(l)"},
        Operation{O::WriteLock, "write_lock", 0, T::Void, {Blocks, Takes}, "write_lock(l)"},
        Operation{O::WriteUnlock, "write_unlock", 0, T::Void, {Releases}, "write_unlock(l)"},
        Operation{O::TryReadLock, "__try_read_lock", 0, T::Bool, {Tries, NamesThread}, "", R::Object, "try_read_lock"},
        Operation{O::TryWriteLock, "__try_write_lock", 0, T::Bool, {Tries}, "", R::Object, "try_write_lock"},
        Operation{O::EitherUnlock, "__unlock_either", 0, T::Void, {Releases}, "", R::Object, "unlock"},
    }, {}, "PTHREAD_RWLOCK_INITIALIZER", limits::kThreads + 3},
    {T::Barrier, "barrier pthread_barrier_t", {Is::Sized}, Start{1, kLargestCount, "the number of threads it waits for"}, {
        Operation{O::BarrierWait, "wait", 0, T::Void, {Sleeps}, "wait(b)"},
    }},
    {T::Event, "event", {}, Start{0, 1}, {
        Operation{O::EventSet, "set", 0, T::Void, {OwnWordsOnly}, "set(e)"},
        Operation{O::EventReset, "reset", 0, T::Void, {OwnWordsOnly}, "reset(e)"},
        Operation{O::EventWait, "wait", 0, T::Void, {Blocks, OwnWordsOnly}, "wait(e)"},
    }},
    {T::Latch, "latch", {Is::Counts}, Start{0, kLargestCount}, {
        Operation{O::LatchCountDown, "count_down", 0, T::Void, {CanMisuse, OwnWordsOnly}, "count_down(l)"},
        Operation{O::LatchWait, "wait", 0, T::Void, {Blocks, OwnWordsOnly}, "wait(l)"},
    }},
    {T::Channel, "channel", {Is::Sized}, Start{0, limits::kChannelCapacity}, {
        Operation{O::Send, "send", 1, T::Void, {Blocks, Sleeps, Gives}, "send(ch, value)"},
        Operation{O::Receive, "receive", 0, T::Int, {Blocks, Takes}, "receive(ch)"},
    }, {}, "", 0},
    {T::Queue, "queue", {Is::NamesThread}, {}, {
        Operation{O::PushBegin, "push", 1, T::Void, {Begins, CanMisuse}, "push(q, value)", R::Object, "begin push", O::PushEnd},
        Operation{.code = O::PushEnd, .verb = "end push"},
        Operation{O::PopBegin, "pop", 0, T::Int, {Begins, CanMisuse}, "pop(q)", R::Object, "begin pop", O::PopEnd},
        Operation{.code = O::PopEnd, .verb = "end pop"},
        Operation{O::QueueSize, "size", 0, T::Int, {Observes}, "size(q)"},
    }, {}, "", 2 + limits::kQueueCapacity},
    // It is declared by a syntax of its own.
    {T::Monitor, "monitor", {Is::NamesThread}, {}, {
        Operation{O::MonitorEnter, "", 0, T::Void, {Blocks, OwnWordsOnly, Takes}},
        Operation{O::MonitorLeave, "", 0, T::Void, {OwnWordsOnly, Releases}},
    }},
});

constexpr Operation internal(OpCode code, Flags<Trait> traits = {}) {
    return {code, "", 0, T::Void, traits, "", R::Nothing};
}
constexpr Flags<Trait> kPrivate{Private, Observes, RollsBack};
constexpr Flags<Trait> kAtomic{Reads, Writes, Drains};

/// Those that work on no object, or on any.
inline constexpr auto kMachineOperations = std::to_array<Operation>({
    {O::Check, "assert", 0, T::Void, {Observes, RollsBack}, "assert(count > 0)", R::Value},
    {O::EnterCritical, "critical_section CS critical_region", 0, T::Void, {}, "critical_section()", R::Nothing},
    {O::Progress, "progress", 0, T::Void, {}, "progress()", R::Nothing},
    {O::Remainder, "remainder remainder_section noncritical_section non_critical_section", 0, T::Void, {Blocks}, "remainder()", R::Nothing},
    {O::Yield, "yield thread_yield sched_yield pthread_yield no_op", 0, T::Void, {RollsBack, Steers}, "yield()", R::Nothing},
    {O::Sleep, "sleep", 0, T::Void, {Sleeps, Steers}, "sleep()", R::Nothing},
    {O::Wakeup, "wakeup", 0, T::Void, {NamesThread, Steers}, "wakeup(Consumer)", R::Thread},
    {O::DisableInterrupts, "disable_interrupts", 0, T::Void, {Steers}, "disable_interrupts()", R::Nothing},
    {O::EnableInterrupts, "enable_interrupts", 0, T::Void, {Steers}, "enable_interrupts()", R::Nothing},
    {O::Fence, "fence", 0, T::Void, {Drains}, "fence()", R::Nothing},
    {O::TestAndSet, "test_and_set TS testAndSet TestAndSet", 0, T::Int, kAtomic, "test_and_set(&x)", R::Memory},
    {O::Exchange, "exchange", 1, T::Int, kAtomic, "exchange(&x, value)", R::Memory},
    {O::FetchAdd, "fetch_add", 1, T::Int, kAtomic, "fetch_add(&x, 1)", R::Memory},
    {O::CompareAndSwap, "compare_and_swap CAS", 2, T::Int, kAtomic, "compare_and_swap(&x, expected, value)", R::Memory},
    {O::Initialise, "__initialise init", 1, T::Void, {}, "", R::Object, "initialise"},
    {O::Destroy, "__destroy", 0, T::Void, {}, "", R::Object, "destroy"},
    {O::Malloc, "__allocate", 1, T::Int, {MakesBlock}, "", R::Value},
    {O::Free, "__free", 0, T::Void, {}, "", R::Value},
    {O::ReserveThread, "__reserve_thread", 0, T::Int, {NamesThread, ManagesThreads, Implicit}, "", R::Value},
    {O::Spawn, "__spawn", 1, T::Void, {Drains, NamesThread, ManagesThreads}, "", R::Value},
    {O::Join, "__join", 0, T::Int, {Blocks, Drains, NamesThread, ManagesThreads}, "", R::Value},
    {O::Detach, "__detach", 0, T::Void, {NamesThread, ManagesThreads}, "", R::Value},
    {O::Self, "__self", 0, T::Int, {NamesThread}, "", R::Nothing},
    {O::Finish, "__finish", 0, T::Void, {Drains, ManagesThreads}, "", R::Value},
    {O::Exit, "__exit", 0, T::Void, {Drains, NamesThread, ManagesThreads}, "", R::Value},
    {O::Pick, "__pick", 0, T::Int, {}, "", R::Value},
    internal(O::Call, {Branches, MakesBlock}),
    internal(O::Return),
    internal(O::Allocate, {Implicit, MakesBlock}),
    internal(O::Release, {Implicit}),
    internal(O::OwnBlock, {Implicit, MakesBlock}),
    internal(O::Expose, {Observes, RollsBack}),
    internal(O::Service),
    internal(O::Refuse),
    internal(O::Undefined),
    internal(O::BadCall),
    internal(O::Convert, kPrivate),
    internal(O::Index, kPrivate),
    internal(O::Math, kPrivate),
    internal(O::Compute, kPrivate),
    internal(O::Branch, {Private, Observes, RollsBack, Branches}),
    internal(O::Jump, kPrivate),
    internal(O::Repeat, kPrivate),
    internal(O::LocalLoad, kPrivate),
    internal(O::LocalStore, kPrivate),
    internal(O::LocalFill, kPrivate),
    internal(O::Work, kPrivate),
    internal(O::AtomicBegin, {Drains}),
    internal(O::AssertBegin, {Observes, RollsBack}),
    internal(O::Load, {Reads, Observes}),
    internal(O::Store, {Writes}),
    internal(O::TransactionBegin, {Drains, Transacts}),
    internal(O::TransactionLoad, {Reads, Branches, RollsBack, Transacts}),
    internal(O::TransactionStore, {Writes, RollsBack, Transacts}),
    internal(O::TransactionCommit, {Branches, RollsBack, Transacts}),
    internal(O::EnterReading),
    internal(O::LeaveSection),
    internal(O::End),
});
// clang-format on

}  // namespace table
}  // namespace interleave::lang
