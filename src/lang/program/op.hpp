#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lang/ids.hpp"
#include "lang/program/operators.hpp"
#include "lang/text/source.hpp"
#include "lang/vocabulary/traits.hpp"

namespace interleave::lang {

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
    Scalar scalar = Scalar::Int;
    LocalId local = kNoLocal;
    /// The constant, or the slot in the thread's frame.
    Word value = 0;

    [[nodiscard]] static Operand constant(Word value, Scalar scalar = Scalar::Int) {
        return {Kind::Constant, scalar, kNoLocal, value};
    }
    [[nodiscard]] bool present() const { return kind != Kind::None; }
    [[nodiscard]] bool is_constant() const { return kind == Kind::Constant; }
    [[nodiscard]] bool in_frame() const { return kind >= Kind::Register; }
    [[nodiscard]] Word read(const Word* frame) const { return in_frame() ? frame[value] : value; }
};

/// A shared variable or object, or one element of an array of them. If the variable is indirect,
/// it is what lies `offset` bytes past the pointer in `index`.
struct Place {
    VariableId variable{};
    std::uint32_t offset = 0;
    Operand index;
};

/// Of a load, a store or a fence.
enum class Order : std::uint8_t { Plain, Relaxed, Release, SequentiallyConsistent };

/// What `Op::extent` may say of an op that has no other use for it.
enum class Variant : std::uint32_t {
    Usual,
    /// Of Self: a small number, as `gettid` gives.
    AsNumber,
    /// Of Spawn: the thread whose first argument is zero acts as its creator, as in OpenMP.
    StandsIn,
    /// Of an op on a lock: the program looks at the code that POSIX gives for a misuse.
    GivesCode,
};

/// One micro-op: at most one access to shared memory or to a synchronisation object.
struct Op {
    OpCode code = OpCode::End;
    /// For Compute, Branch and FetchAdd.
    Operator operation = Operator::None;
    /// What Convert gives, or what the target holds.
    Scalar scalar = Scalar::Int;
    Order order = Order::Plain;
    /// Part of a library call, whose span it has.
    bool in_library = false;
    /// Runs in the same step as the op before it: inside `atomic` or `assert`.
    bool glued = false;
    /// Waits for the thread's store buffer to be empty.
    bool drains = false;
    /// Counts as useful work when telling livelock from starvation.
    bool progress = false;
    /// A load that the optimiser moved out of its loop.
    bool hoisted = false;
    /// A trace need not list it. Format 1 fixes how many steps any code takes, so each op that has
    /// been added to some since is one of these.
    bool is_extra = false;
    /// It clears a local that is declared with no value, or sets a parameter of `main`.
    bool only_prepares = false;
    /// C's signed arithmetic: to overflow is undefined, and `INT_MIN / -1` traps.
    bool must_not_overflow = false;
    /// Of C's `main`: from here it can only sleep, print and end.
    bool winds_down = false;
    /// On every way here, the thread has taken a permit that it is yet to give back.
    bool holds_permit = false;

    Operand result;
    Operand a;
    /// Of Allocate and Malloc: the unwritten word that fills the block, unless zeros do.
    Operand b;
    Place target;
    /// For operations on a condition: the mutex or monitor that goes with it.
    Place guard;
    /// The section entered or left; or the size of what `a` is the start of (a local array, a
    /// thread array, the locals that a transaction saves); or a site, a service, a refusal or a
    /// Variant.
    std::uint32_t extent = 0;

    Pc next = 0;
    /// Where a false Branch goes, where a transaction starts again, or what a Call calls.
    Pc alternative = 0;

    // What holds while a thread stands at this op. All other frame slots are zero, so that equal
    // situations are equal states.
    std::uint64_t live_registers = 0;
    std::uint32_t live_locals = 0;
    LocalId innermost_local = kNoLocal;
    std::uint32_t critical_sections = 0;  // One bit per section name.
    std::uint32_t reading_sections = 0;

    StatementId statement{};
    Span span;
    /// Of Call, Spawn and Service.
    std::vector<Operand> arguments;

    [[nodiscard]] bool is(Variant variant) const { return extent == index_of(variant); }
    /// What a Compute or Branch comes to; empty on division by zero.
    [[nodiscard]] std::optional<Word> calculate(const Word* frame) const {
        return apply(operation, a.read(frame), b.read(frame), a.scalar);
    }
};

}  // namespace interleave::lang
