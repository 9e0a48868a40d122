#pragma once

#include <cstdint>

#include "lang/ids.hpp"
#include "lang/operators.hpp"
#include "lang/source.hpp"

namespace interleave::lang {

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
    // Synchronisation objects.
    Lock,
    TryLock,
    Unlock,
    Relock,
    SemaphoreWait,
    SemaphoreTryWait,
    SemaphoreTimedWait,
    SemaphoreSignal,
    ConditionWait,
    ConditionSignal,
    ConditionBroadcast,
    HasWaiters,
    MonitorEnter,
    MonitorLeave,
    ReadLock,
    ReadUnlock,
    WriteLock,
    WriteUnlock,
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

[[nodiscard]] constexpr bool is_private(OpCode code) {
    return code <= OpCode::Work;
}
[[nodiscard]] constexpr bool is_atomic_update(OpCode code) {
    return code >= OpCode::TestAndSet && code <= OpCode::CompareAndSwap;
}
[[nodiscard]] constexpr bool uses_object(OpCode code) {
    return code >= OpCode::Lock && code < OpCode::End;
}
[[nodiscard]] constexpr bool reads_memory(OpCode code) {
    return code == OpCode::Load || code == OpCode::TransactionLoad || is_atomic_update(code);
}
[[nodiscard]] constexpr bool writes_memory(OpCode code) {
    return code == OpCode::Store || code == OpCode::TransactionStore || is_atomic_update(code);
}
/// Whether `Op::target` names a shared variable or object.
[[nodiscard]] constexpr bool has_target(OpCode code) {
    return reads_memory(code) || writes_memory(code) || uses_object(code);
}
[[nodiscard]] constexpr bool enters_section(OpCode code) {
    return code == OpCode::EnterCritical || code == OpCode::EnterReading;
}
/// Whether `Op::alternative` is a second way on.
[[nodiscard]] constexpr bool has_alternative(OpCode code) {
    return code == OpCode::Branch || code == OpCode::TransactionLoad ||
           code == OpCode::TransactionCommit;
}
/// Changes nothing that another thread could see.
[[nodiscard]] constexpr bool only_observes(OpCode code) {
    return is_private(code) || code == OpCode::Load || code == OpCode::HasWaiters ||
           code == OpCode::QueueSize || code == OpCode::AssertBegin || code == OpCode::Check;
}

/// The position of a micro-op in its routine.
using Pc = std::uint32_t;
enum class LocalId : std::uint32_t {};
enum class StatementId : std::uint32_t {};
enum class CallId : std::uint32_t {};
constexpr auto kNoLocal = id_at<LocalId>(UINT32_MAX);
constexpr auto kNoCall = id_at<CallId>(UINT32_MAX);

struct Operand {
    enum class Kind : std::uint8_t { None, Constant, Register, Local };

    Kind kind = Kind::None;
    bool is_bool = false;
    /// The constant, or the slot in the thread's frame.
    Word value = 0;
    LocalId local = kNoLocal;

    [[nodiscard]] static Operand constant(Word value, bool is_bool = false) {
        return {Kind::Constant, is_bool, value, kNoLocal};
    }
    [[nodiscard]] bool present() const { return kind != Kind::None; }
    [[nodiscard]] bool is_constant() const { return kind == Kind::Constant; }
    [[nodiscard]] bool in_frame() const { return kind >= Kind::Register; }
    [[nodiscard]] Word read(const Word* frame) const { return in_frame() ? frame[value] : value; }
};

/// A shared variable or object, or one element of an array of them.
struct Place {
    VariableId variable{};
    Operand index;
};

/// One micro-op: at most one access to shared memory or to a synchronisation object.
struct Op {
    OpCode code = OpCode::End;
    /// For Compute and Branch.
    Operator operation = Operator::None;
    /// Runs in the same step as the op before it: inside `atomic` or `assert`.
    bool glued = false;
    /// Waits for the thread's store buffer to be empty.
    bool drains = false;
    /// Counts as useful work when telling livelock from starvation.
    bool progress = false;
    /// A load that the optimiser moved out of its loop.
    bool hoisted = false;

    Operand result;
    Operand a;
    Operand b;
    Place target;
    /// For operations on a condition: the mutex or monitor that goes with it.
    Place guard;
    /// The section entered or left; or the size of what `a` is the start of (a local array, a
    /// thread array, the locals that a transaction saves).
    std::uint32_t extent = 0;

    Pc next = 0;
    /// Where a false Branch goes, or where a transaction starts again.
    Pc alternative = 0;

    // What holds while a thread stands at this op. All other frame slots are zero, so that equal
    // situations are equal states.
    std::uint64_t live_registers = 0;
    std::uint32_t live_locals = 0;
    LocalId innermost_local = kNoLocal;
    std::uint32_t critical_sections = 0;  // One bit per section name.
    std::uint32_t reading_sections = 0;

    /// Bits by which a repair's checker follows what a thread runs; zero in any other program.
    std::uint32_t marks = 0;

    StatementId statement{};
    Span span;
};

}  // namespace interleave::lang
